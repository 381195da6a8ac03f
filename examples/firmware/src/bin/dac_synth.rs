//! The synth through the ESP32's 8-bit DAC, which a timer interrupt updates at 83.3 kHz.

#![no_std]
#![no_main]

use core::cell::RefCell;

use critical_section::Mutex;
use esp_hal::timer::{PeriodicTimer, timg::TimerGroup};
use esp_hal::{Blocking, analog::dac, interrupt::Priority, peripherals::DAC1, time::Duration};
use esp_println::println;
use firmware::ring::{Reader, Ring};
use firmware::{BLOCK, board, midi::MidiIn, player::Player};
use fixtone::{Sample, SampleRate, const_ok, pcm::Dac};
use static_cell::ConstStaticCell;

/// A tick of 8 µs with a factor of 4 is cleaner, but leaves the synth much less time.
const TICK_MICROS: u32 = 12;
const FACTOR: usize = 3;
const RATE: SampleRate = const_ok!(SampleRate::from_ratio(1_000_000, TICK_MICROS * FACTOR as u32));

struct Output {
    timer: PeriodicTimer<'static, Blocking>,
    pin: dac::Dac<'static, DAC1<'static>>,
    codes: Reader<'static>,
}

static RING: ConstStaticCell<Ring> = ConstStaticCell::new(Ring::new());
static OUTPUT: Mutex<RefCell<Option<Output>>> = Mutex::new(RefCell::new(None));

#[esp_hal::ram]
#[esp_hal::handler(priority = Priority::max())]
fn on_tick() {
    critical_section::with(|cs| {
        if let Some(output) = OUTPUT.borrow_ref_mut(cs).as_mut() {
            output.pin.write(output.codes.read() as u8);
            output.timer.clear_interrupt();
        }
    });
}

#[esp_hal::main]
fn main() -> ! {
    let p = firmware::start();
    let mut midi = MidiIn::new(p.UART1, board!(p.midi_in));
    let mut storage = [Sample::ZERO; BLOCK];
    let mut player = Player::new(RATE, &mut storage);
    let mut dac = const_ok!(Dac::<FACTOR>::new(RATE, 8));
    let (mut codes, reader) = RING.take().split(128);

    let pin = dac::Dac::new(p.DAC1, board!(p.dac_a));
    let mut timer = PeriodicTimer::new(TimerGroup::new(p.TIMG0).timer0);
    timer.set_interrupt_handler(on_tick);
    critical_section::with(|cs| {
        timer.start(Duration::from_micros(TICK_MICROS.into())).expect("timer period");
        timer.listen();
        OUTPUT.replace(cs, Some(Output { timer, pin, codes: reader }));
    });

    loop {
        midi.poll(&mut player);
        for sample in player.render() {
            dac.convert(sample).into_iter().for_each(|code| codes.write(code));
        }
        if let Some(count) = codes.new_underruns() {
            println!("underruns: {count}");
        }
    }
}
