//! An I2S microphone drives a WS2812 strip: bands as colours, and a flash on each beat.

#![no_std]
#![no_main]

use esp_hal::{i2s::master::I2s, rmt::Rmt, time::Rate};
use esp_hal_smartled::{RmtSmartLeds, WS2812B_TIMING, buffer_size, color_order::Grb};
use esp_println::println;
use firmware::lights::{BARS, LEDS, Lights};
use firmware::{BLOCK, board, clock, i2s};
use fixtone::analysis::{MusicAnalyzer, MusicConfig};
use fixtone::pcm::{I2sFormat, I2sMicrophone, I2sSlots, I2sWord};
use fixtone::{Analyzer, Decibels, Sample, SampleRate, Time, const_ok};
use smart_leds_trait::{RGB8, SmartLedsWrite};
use static_cell::ConstStaticCell;

const HZ: u32 = 16_000;
const RATE: SampleRate = clock::i2s_rate(HZ);
const FORMAT: I2sFormat = I2sFormat::new(I2sWord::Bits24In32, I2sSlots::Left);
/// About 45 dB SPL at an INMP441. Raise it if the strip glows in a quiet room.
const GATE: Decibels = Decibels::new(-75);
const RMT_CLOCK: Rate = Rate::from_mhz(80);
const STRIP_TIME: Time = Time::micros(30 * LEDS as u32 + 300);

// The DMA goes on recording while the strip is written, and the loop catches up before the next
// reading is due, 8 ms later.
const _: () = assert!(STRIP_TIME.to_millis() < 4, "the strip is too long for this frame rate");

type Strip = RmtSmartLeds<'static, { buffer_size::<RGB8>(LEDS) }, esp_hal::Blocking, RGB8, Grb>;

static ANALYZER: ConstStaticCell<MusicAnalyzer<BARS>> =
    ConstStaticCell::new(const_ok!(MusicAnalyzer::new(RATE, MusicConfig::new())));

#[esp_hal::main]
fn main() -> ! {
    let p = firmware::start();
    let rmt = Rmt::new(p.RMT, RMT_CLOCK).expect("RMT clock");
    let mut strip = Strip::new(WS2812B_TIMING, rmt.channel0, board!(p.led_strip), RMT_CLOCK)
        .expect("LED timing");
    let mut lights = Lights::default();

    let analyzer = ANALYZER.take();
    analyzer.set_gate(GATE);
    analyzer.set_lead(STRIP_TIME);
    let mut microphone = I2sMicrophone::new(RATE, FORMAT);
    let rx = I2s::new(p.I2S0, board!(p.i2s_dma), i2s::config(HZ))
        .expect("I2S configuration")
        .i2s_rx
        .with_bclk(board!(p.i2s_bclk))
        .with_ws(board!(p.i2s_ws))
        .with_din(board!(p.i2s_in))
        .build();
    let mut input = i2s::Input::start(rx);

    loop {
        let Some(bytes) = input.read() else { continue };
        let mut block = [Sample::ZERO; BLOCK];
        microphone.decode(&bytes, &mut block);
        analyzer.push_block(&block, &mut |music| {
            let is_beat = music.rhythm.beat_in.is_some();
            if let Err(error) = strip.write(lights.paint(music.bars, is_beat)) {
                println!("LED strip: {error:?}");
            }
            if let Some(tempo) = music.rhythm.tempo.filter(|_| is_beat) {
                println!("{} BPM", tempo.to_bpm());
            }
        });
    }
}
