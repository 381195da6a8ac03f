//! What every block shares: the sample type, units, traits, adaptors and the error type.

mod adaptor;
mod error;
mod frame;
mod level;
mod pitch;
mod rate;
mod sample;
mod time;
mod traits;
mod unit;

pub use adaptor::{Amplify, Chain, Mix, Multiply, ToStereo};
pub use error::ConfigError;
pub use frame::{Frame, Stereo};
pub use level::{Decibels, Fraction, Gain, Ratio};
pub use pitch::{Hertz, Interval, Pitch};
pub use rate::SampleRate;
pub use sample::Sample;
pub use time::Time;
pub use traits::{Analyzer, Processor, Source};
