//! Changing the sample rate.
//!
//! [`RateConverter`] and [`Resampled`] take any ratio.
//!
//! [`Upsampler`], [`Downsampler`] and [`Oversampled`] take a whole factor from 2 to 32. They
//! use one linear-phase low-pass filter. It is flat within 0.01 dB up to 0.4 of the
//! lower rate, and from half that rate on it holds every image and alias at least 70 dB down. It takes
//! 24 multiplies per fast sample, or 20 at a factor of 2.

mod converter;
mod down;
mod history;
mod kernel;
mod oversampled;
mod sinc;
mod up;

pub(crate) use converter::Halver;
pub use converter::{RateConverter, Resampled};
pub use down::Downsampler;
pub use oversampled::Oversampled;
pub(crate) use up::StageUpsampler;
pub use up::Upsampler;
