//! An I2S microphone drives a WS2812 strip: bands as colours and a flash on each beat, while music
//! plays.

#![no_std]
#![no_main]

use esp_hal::{rmt::Rmt, time::Rate};
use esp_hal_smartled::{RmtSmartLeds, WS2812B_TIMING, buffer_size, color_order::Grb};
use esp_println::println;
use firmware::listener::{HZ, Listener, STRIP_TIME};
use firmware::{board, i2s, i2s_from_microphone, lights::LEDS};
use smart_leds_trait::{RGB8, SmartLedsWrite};
use static_cell::ConstStaticCell;

const RMT_CLOCK: Rate = Rate::from_mhz(80);

// The DMA goes on recording while the strip is written, and the loop catches up before the next
// reading is due, 8 ms later.
const _: () = assert!(STRIP_TIME.to_millis() < 4, "the strip is too long for this frame rate");

type Strip = RmtSmartLeds<'static, { buffer_size::<RGB8>(LEDS) }, esp_hal::Blocking, RGB8, Grb>;

static LISTENER: ConstStaticCell<Listener> = ConstStaticCell::new(Listener::new());

#[esp_hal::main]
fn main() -> ! {
    let p = firmware::start();
    let rmt = Rmt::new(p.RMT, RMT_CLOCK).expect("RMT clock");
    let mut strip = Strip::new(WS2812B_TIMING, rmt.channel0, board!(p.led_strip), RMT_CLOCK)
        .expect("LED timing");
    let listener = LISTENER.take();
    let rx = i2s_from_microphone!(p, HZ);
    let mut input = i2s::Input::start(rx);

    let mut overruns = 0;
    loop {
        let Some(bytes) = input.read() else { continue };
        if overruns != input.overruns() {
            overruns = input.overruns();
            listener.resume();
        }
        listener.hear(&bytes, |scene| {
            if let Err(error) = strip.write(scene.colours) {
                println!("LED strip: {error:?}");
            }
            if let Some(bpm) = scene.bpm {
                println!("{bpm} BPM");
            }
        });
    }
}
