//! The synth through one pin and an RC filter: 11-bit PWM at 78.125 kHz, which stops when idle.

#![no_std]
#![no_main]

use core::cell::RefCell;

use critical_section::Mutex;
use esp_hal::delay::Delay;
use esp_hal::interrupt::{self, Priority};
use esp_hal::mcpwm::operator::{PwmPin, PwmPinConfig};
use esp_hal::mcpwm::{McPwm, PeripheralClockConfig, timer::PwmWorkingMode};
use esp_hal::peripherals::{Interrupt, MCPWM0, PCR};
use esp_println::println;
use firmware::ring::{self, Reader, Ring};
use firmware::{BLOCK, board, midi::MidiIn, player::Player};
use fixtone::{Sample, SampleRate, const_ok, pcm::Pwm};
use static_cell::ConstStaticCell;

const COUNTS: u32 = 2048;
const FACTOR: usize = 2;
const RATE: SampleRate = const_ok!(SampleRate::from_ratio(160_000_000, COUNTS * FACTOR as u32));
const BLOCK_MICROS: u32 = RATE.time(BLOCK as u32).to_micros();
/// After this many idle blocks, the last pulse has left the ring and the timer.
const BLOCKS_TO_DRAIN: usize = ring::CAPACITY / (BLOCK * FACTOR) + 3;

type Pin = PwmPin<'static, MCPWM0<'static>, 0, true>;

static RING: ConstStaticCell<Ring> = ConstStaticCell::new(Ring::new());
static CARRIER: Mutex<RefCell<Option<(Pin, Reader)>>> = Mutex::new(RefCell::new(None));

/// Runs as each period starts. The timer takes the new width at the start of the next.
#[esp_hal::ram]
#[esp_hal::handler(priority = Priority::max())]
fn on_period() {
    MCPWM0::regs().int_clr().write(|w| w.timer0_tez().clear_bit_by_one());
    critical_section::with(|cs| {
        if let Some((pin, widths)) = CARRIER.borrow_ref_mut(cs).as_mut() {
            pin.set_timestamp(widths.read());
        }
    });
}

#[esp_hal::main]
fn main() -> ! {
    let p = firmware::start();
    let mut midi = MidiIn::new(p.UART1, board!(p.midi_in));
    let mut storage = [Sample::ZERO; BLOCK];
    let mut player = Player::new(RATE, &mut storage);
    let mut pwm = const_ok!(Pwm::<FACTOR>::new(RATE, COUNTS));
    let (mut widths, reader) = RING.take().split(0);

    let clock = PeripheralClockConfig::with_prescaler(0);
    let period = clock.timer_clock_with_prescaler(COUNTS as u16 - 1, PwmWorkingMode::Increase, 0);
    let mut mcpwm = McPwm::new(p.MCPWM0, clock);
    // SAFETY: any divider is valid. esp-hal counts on 160 MHz, but leaves this one dividing by 5.
    PCR::regs().pwm_clk_conf().modify(|_, w| unsafe { w.pwm_div_num().bits(0) });
    mcpwm.operator0.set_timer(&mcpwm.timer0);
    let pin = mcpwm.operator0.with_pin_a(board!(p.audio_out), PwmPinConfig::UP_ACTIVE_HIGH);
    critical_section::with(|cs| CARRIER.replace(cs, Some((pin, reader))));
    interrupt::bind_handler(Interrupt::MCPWM0, on_period);

    // The driver has no interrupts, so they are switched in the register.
    let mut run_carrier = |run: bool| {
        MCPWM0::regs().int_ena().write(|w| w.timer0_tez().bit(run));
        if run { mcpwm.timer0.start(period) } else { mcpwm.timer0.stop() }
    };
    let (mut idle_blocks, mut running) = (BLOCKS_TO_DRAIN, false);
    loop {
        midi.poll(&mut player);
        let pulses = player.render().map(|sample| pwm.convert(sample));
        idle_blocks = if pwm.is_idle() { BLOCKS_TO_DRAIN.min(idle_blocks + 1) } else { 0 };
        if running != (idle_blocks < BLOCKS_TO_DRAIN) {
            running = !running;
            run_carrier(running);
        }
        if running {
            pulses.as_flattened().iter().for_each(|&width| widths.write(width));
        } else {
            Delay::new().delay_micros(BLOCK_MICROS);
        }
        if let Some(count) = widths.new_underruns() {
            println!("underruns: {count}");
        }
    }
}
