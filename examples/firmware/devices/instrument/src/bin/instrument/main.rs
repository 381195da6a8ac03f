//! A hand-held synth with a display, encoders, a ribbon, MIDI, a console and profiles.

#![no_std]
#![no_main]

mod esp_board;
#[cfg(feature = "esp32s3")]
mod usb_host;

use esp_hal::analog::adc::{Adc, AdcCalBasic, AdcConfig, Attenuation};
use esp_hal::delay::Delay;
use esp_hal::gpio::{Input, InputConfig, Pin, Pull};
use esp_hal::i2c::master::{self as i2c, I2c};
use esp_hal::uart::{self, Uart};
#[cfg(feature = "esp32s3")]
use esp_hal::usb::otg::Usb;
use firmware::{board, i2s, i2s_to_dac, midi::MidiIn};
use instrument::panel::{Controls, Display};
use instrument::{Instrument, Outbox, engine::HZ};

use esp_board::EspBoard;

/// The pins of an ESP32-C6-DevKitC-1, beside those of `board!`.
#[cfg(feature = "esp32c6")]
#[rustfmt::skip]
macro_rules! panel {
    ($p:ident.console) => { ($p.GPIO16, $p.GPIO17) };
    ($p:ident.display) => { ($p.GPIO6, $p.GPIO7) };
    ($p:ident.ribbon) => { $p.GPIO3 };
    ($p:ident.buttons) => { [$p.GPIO9.degrade(), $p.GPIO23.degrade()] };
    ($p:ident.encoders) => { [
        [$p.GPIO0.degrade(), $p.GPIO1.degrade()],
        [$p.GPIO4.degrade(), $p.GPIO5.degrade()],
        [$p.GPIO10.degrade(), $p.GPIO11.degrade()],
        [$p.GPIO21.degrade(), $p.GPIO22.degrade()],
    ] };
}

/// The same for an ESP32-S3-DevKitC-1.
#[cfg(feature = "esp32s3")]
#[rustfmt::skip]
macro_rules! panel {
    ($p:ident.console) => { ($p.GPIO43, $p.GPIO44) };
    ($p:ident.display) => { ($p.GPIO8, $p.GPIO9) };
    ($p:ident.ribbon) => { $p.GPIO1 };
    ($p:ident.buttons) => { [$p.GPIO18.degrade(), $p.GPIO21.degrade()] };
    ($p:ident.encoders) => { [
        [$p.GPIO10.degrade(), $p.GPIO11.degrade()],
        [$p.GPIO12.degrade(), $p.GPIO13.degrade()],
        [$p.GPIO14.degrade(), $p.GPIO15.degrade()],
        [$p.GPIO16.degrade(), $p.GPIO17.degrade()],
    ] };
}

#[esp_hal::main]
fn main() -> ! {
    let p = firmware::start();

    let (sda, scl) = panel!(p.display);
    let i2c = I2c::new(p.I2C0, i2c::Config::default()).expect("I2C").with_sda(sda).with_scl(scl);
    let display = Display::new(i2c, Delay::new());

    let contact = |pin| Input::new(pin, InputConfig::default().with_pull(Pull::Up));
    let encoders = panel!(p.encoders).map(|pins| pins.map(contact));
    let controls = Controls::new(encoders, panel!(p.buttons).map(contact));

    let mut config = AdcConfig::new();
    let mut wiper =
        config.enable_pin_with_cal::<_, AdcCalBasic<_>>(panel!(p.ribbon), Attenuation::_11dB);
    let mut adc = Adc::new(p.ADC1, config);

    #[cfg(feature = "esp32s3")]
    let host = usb_host::Host::new();
    #[cfg(feature = "esp32s3")]
    let task = core::pin::pin!(host.run(Usb::new_fs(p.USB_FS, p.GPIO20, p.GPIO19)));
    #[cfg(feature = "esp32s3")]
    let usb = host.reader(task);
    #[cfg(feature = "esp32c6")]
    let usb = || None;

    let (tx, rx) = panel!(p.console);
    let console = Uart::new(p.UART0, uart::Config::default()).expect("UART");
    let dac = i2s_to_dac!(p, HZ);
    let board = EspBoard {
        output: i2s::Output::start(dac, 0),
        midi: MidiIn::new(p.UART1, board!(p.midi_in)).into_uart(),
        console: console.with_tx(tx).with_rx(rx),
        ribbon: || adc.read_oneshot(&mut wiper).ok(),
        usb,
    };

    let outbox = Outbox::default();
    let profiles = esp_board::profiles(p.FLASH);
    let mut instrument = Instrument::new(board, controls, display, profiles, &outbox);
    loop {
        instrument.step();
    }
}
