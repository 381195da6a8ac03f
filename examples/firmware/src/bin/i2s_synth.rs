//! A polyphonic synth on an I2S DAC. It plays the demo tune until MIDI arrives.

#![no_std]
#![no_main]

use firmware::{BLOCK, board, clock, i2s, i2s_to_dac, midi::MidiIn, player::Player};
use fixtone::pcm::{I2sFormat, I2sSlots, I2sWord};
use fixtone::{SampleRate, Stereo};

const HZ: u32 = 48_000;
const RATE: SampleRate = clock::i2s_rate(HZ);
const FORMAT: I2sFormat = I2sFormat::new(I2sWord::Bits32, I2sSlots::Stereo);

// The DMA buffer, the limiter's block and the peripheral's FIFO of 32 frames.
const _: () = assert!(RATE.time(((i2s::OUTPUT_BLOCKS + 1) * BLOCK + 32) as u32).to_millis() < 10);

#[esp_hal::main]
fn main() -> ! {
    let p = firmware::start();
    let mut midi = MidiIn::new(p.UART1, board!(p.midi_in));
    let mut storage = [Stereo::ZERO; BLOCK];
    let mut player = Player::new(RATE, &mut storage);

    let tx = i2s_to_dac!(p, HZ);
    let mut output = i2s::Output::start(tx, 0);

    loop {
        output.write(|bytes| {
            midi.poll(&mut player);
            FORMAT.encode(&player.render(), bytes)
        });
    }
}
