//! An I2S microphone drives 300 LEDs and a beat pin, and a web page shows what it hears.

#![no_std]
#![no_main]

extern crate alloc;

mod credentials;
mod dma_bus;
mod network;
mod thread;

use embassy_executor::Spawner;
use esp_hal::gpio::{Level, Output, OutputConfig};
use esp_hal::spi::master::{Config, Spi};
use esp_hal::time::{Duration, Instant, Rate};
use esp_hal::{ram, timer::timg::TimerGroup};
use esp_rtos::CurrentThreadHandle;
use firmware::{board, i2s, i2s_from_microphone, listener::HZ};
use static_cell::ConstStaticCell;
use web_lights::show::{Ears, Show};
use web_lights::status::Status;
use web_lights::strip::{FRAME_BYTES, SPI_HZ, Strip};

use dma_bus::DmaBus;

static EARS: ConstStaticCell<Ears> = ConstStaticCell::new(Ears::new());
static FRAME: ConstStaticCell<[u8; FRAME_BYTES]> = ConstStaticCell::new([0; FRAME_BYTES]);
static STATUS: Status = Status::new();

#[esp_rtos::main]
async fn main(_spawner: Spawner) -> ! {
    let p = firmware::start();
    // For the radio's buffers and the threads' stacks.
    esp_alloc::heap_allocator!(#[ram(reclaimed)] size: 64 * 1024);
    esp_alloc::heap_allocator!(size: 64 * 1024);
    esp_rtos::start(TimerGroup::new(p.TIMG0).timer0, p.FROM_CPU_INTR0);
    let radio = network::start_radio(p.WIFI);

    #[cfg(feature = "esp32c6")]
    let beat_pin = p.GPIO23;
    #[cfg(feature = "esp32s3")]
    let beat_pin = p.GPIO17;
    let beat_pin = Output::new(beat_pin, Level::Low, OutputConfig::default());
    let spi = Spi::new(p.SPI2, Config::default().with_frequency(Rate::from_hz(SPI_HZ)))
        .expect("SPI clock")
        .with_mosi(board!(p.led_strip))
        .with_dma(p.DMA_CH1);
    let microphone = i2s_from_microphone!(p, HZ);

    thread::spawn_above_main("show", move || {
        let strip = Strip::new(DmaBus::new(spi), FRAME.take());
        let clock = || Instant::now().duration_since_epoch().as_micros();
        let mut show = Show::new(EARS.take(), strip, beat_pin, &STATUS, clock);
        let mut input = i2s::Input::start(microphone);
        loop {
            let block = input.read();
            show.set_overruns(input.overruns());
            match block {
                Some(bytes) => show.hear(&bytes),
                None => CurrentThreadHandle::get().delay(Duration::from_millis(1)),
            }
            show.draw();
        }
    });
    network::run(radio, &STATUS).await
}
