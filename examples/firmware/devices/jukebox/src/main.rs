//! Loops the files of an SD card, or else those in flash, through an I2S DAC.

#![no_std]
#![no_main]

use core::fmt;

use embedded_hal_bus::spi::ExclusiveDevice;
use embedded_sdmmc::SdCard;
use esp_hal::gpio::{Input, InputConfig, Level, Output, OutputConfig, Pull};
use esp_hal::spi::master::{Config, Spi};
use esp_hal::{delay::Delay, dma_tx_stream_buffer, time::Rate};
use esp_println::println;
use firmware::{i2s, i2s_to_dac};
use fixtone::pcm::{I2sFormat, I2sSlots, I2sWord};
use fixtone::{Decibels, Stereo};
use jukebox::shelf::{card, card::Card, flash};
use jukebox::{BLOCK, HZ, Outlet, Player, Storage, Tone};
use static_cell::ConstStaticCell;

const TONE: Tone = Tone { bass: Decibels::ZERO, middle: Decibels::ZERO, treble: Decibels::ZERO };

const FORMAT: I2sFormat = I2sFormat::new(I2sWord::Bits32, I2sSlots::Stereo);
const BLOCK_BYTES: usize = 8 * BLOCK;
/// 116 ms, which outlasts reading and decoding a whole FLAC frame.
const BLOCKS: usize = 40;

static STORAGE: ConstStaticCell<Storage> = ConstStaticCell::new(Storage::new());

struct Board(i2s::Output);

impl Outlet for Board {
    fn play(&mut self, block: &[Stereo; BLOCK]) {
        self.0.write(|bytes| FORMAT.encode(block, bytes));
    }

    fn say(&mut self, line: fmt::Arguments<'_>) {
        println!("{line}");
    }
}

#[esp_hal::main]
fn main() -> ! {
    let p = firmware::start();
    #[cfg(feature = "esp32c6")]
    let (sck, mosi, miso, cs) = (p.GPIO21, p.GPIO22, p.GPIO23, p.GPIO3);
    #[cfg(feature = "esp32s3")]
    let (sck, mosi, miso, cs) = (p.GPIO12, p.GPIO11, p.GPIO13, p.GPIO10);
    #[cfg(feature = "esp32")]
    let (sck, mosi, miso, cs) = (p.GPIO18, p.GPIO23, p.GPIO19, p.GPIO21);

    let speed = |khz| Config::default().with_frequency(Rate::from_khz(khz));
    let cs = Output::new(cs, Level::High, OutputConfig::default());
    let miso = Input::new(miso, InputConfig::default().with_pull(Pull::Up));
    let spi = Spi::new(p.SPI2, speed(400)).expect("SPI");
    let mut spi = spi.with_sck(sck).with_mosi(mosi).with_miso(miso);
    // A card wakes after 74 clocks while it is not selected.
    spi.write(&[0xFF; 10]).expect("SPI");
    let Ok(mut slot) = ExclusiveDevice::new(spi, cs, Delay::new());

    // A card can take a second to start, so it does that before I2S does.
    let card = card::is_present(&mut slot).then(|| {
        let card = SdCard::new(slot, Delay::new());
        card.num_bytes()?;
        card.spi(|slot| slot.bus_mut().apply_config(&speed(20_000))).expect("SPI");
        Card::mount(card)
    });

    let tx = i2s_to_dac!(p, HZ);
    let buffer = dma_tx_stream_buffer!(BLOCKS * BLOCK_BYTES, BLOCK_BYTES);
    let output = i2s::Output::with_buffer(tx, buffer, BLOCK_BYTES, [0; 8]);
    let mut player = Player::new(STORAGE.take(), TONE, Board(output));

    match card.map(|card| card?.repeat(&mut player)) {
        None => println!("card: none"),
        Some(Ok(())) => println!("card: nothing to play"),
        Some(Err(error)) => println!("card: {error}"),
    }
    loop {
        flash::play(&mut player);
    }
}
