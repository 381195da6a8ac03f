//! From samples to what a pin needs, and back.
//!
//! | Hardware | Block | Gives |
//! |---|---|---|
//! | A file, or any integer format | [`Ditherer`] | Signed codes of 4 to 24 bits |
//! | An I2S DAC or codec | [`I2sFormat`] | The bytes of a DMA buffer, both ways |
//! | An I2S microphone | [`I2sMicrophone`] | Samples without DC |
//! | A PDM microphone | [`PdmDecimator`] | Samples |
//! | A low-resolution DAC playing audio | [`Dac`] | Oversampled, noise-shaped codes |
//! | A DAC giving a control voltage | [`DacScale`] | Steady codes |
//! | A PWM timer and an RC filter | [`Pwm`] | One pulse width per period |
//! | A fast serial output and an RC filter | [`SigmaDelta`] | A 1-bit stream, packed in words |
//!
//! [`Dac`], [`Pwm`] and [`SigmaDelta`] upsample on the way. Their filter delays the signal by 12
//! samples. Up to 0.4 of the sample rate it is flat within 0.01 dB, with images at least 70 dB
//! down. A factor of 1 leaves the filter out.

mod a_weighted;
mod dac;
mod dither;
mod i2s;
mod idle_gate;
mod microphone;
mod pdm;
mod precorrection;
mod pwm;
mod quantizer;
mod shaping;
mod sigma_delta;
mod triangle;

pub use dac::{Dac, DacScale};
pub use dither::Ditherer;
pub use i2s::{I2sFormat, I2sSlots, I2sWord};
pub use microphone::I2sMicrophone;
pub use pdm::PdmDecimator;
pub use pwm::Pwm;
pub use shaping::NoiseShaping;
pub use sigma_delta::SigmaDelta;
