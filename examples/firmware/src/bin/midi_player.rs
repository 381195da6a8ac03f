//! Loops a MIDI file from flash on the General MIDI band, through an I2S DAC.

#![no_std]
#![no_main]

use esp_hal::dma_tx_stream_buffer;
use firmware::jukebox::{HZ, Jukebox, SONG, Storage};
use firmware::{i2s, i2s::BLOCK_BYTES, i2s_to_dac};
use fixtone::pcm::{I2sFormat, I2sSlots, I2sWord};
use static_cell::ConstStaticCell;

const FORMAT: I2sFormat = I2sFormat::new(I2sWord::Bits32, I2sSlots::Stereo);
/// Nobody plays along, so a long buffer can ride out the song's busiest moments: 32 ms.
const BLOCKS: usize = 32;

static STORAGE: ConstStaticCell<Storage> = ConstStaticCell::new(Storage::new());

#[esp_hal::main]
fn main() -> ! {
    let p = firmware::start();
    let mut jukebox =
        Jukebox::new(SONG, STORAGE.take()).unwrap_or_else(|error| panic!("song.mid: {error}"));

    let tx = i2s_to_dac!(p, HZ);
    let buffer = dma_tx_stream_buffer!(BLOCKS * BLOCK_BYTES, BLOCK_BYTES);
    let mut output = i2s::Output::with_buffer(tx, buffer, BLOCK_BYTES, [0; 8]);

    loop {
        output.write(|bytes| FORMAT.encode(&jukebox.render(), bytes));
    }
}
