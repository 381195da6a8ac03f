//! Integer mathematics, for writing blocks of your own.
//!
//! A phase is a `u32` in which 2³² is a whole cycle, so it wraps as an angle does.

mod arithmetic;
mod clip;
mod exponential;
mod interpolate;
mod ramp;
mod random;
mod share;
mod trigonometry;
mod unroll;

pub(crate) use arithmetic::{clamp, divide, mul_high, mul_high_16, mul_wide, saturate};
pub(crate) use clip::{SATURATES_IN_HARDWARE, clip, rarely};
pub(crate) use exponential::{decay_q32, exp2_fraction_q30, log2_q24, scale_by_octaves};
pub use exponential::{exp2, log2, sqrt};
pub use interpolate::{Hermite, Interpolator, Linear};
pub(crate) use ramp::Ramp;
pub use random::Random;
pub(crate) use share::Share;
pub(crate) use trigonometry::sin_cos;
pub use trigonometry::sine;
pub(crate) use unroll::unrolled;
