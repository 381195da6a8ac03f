//! From samples to what a pin needs, and back.

mod dither;
mod shaping;

pub use dither::Ditherer;
pub use shaping::NoiseShaping;
