//! Effects: delays, reverb, dynamics, distortion and panning.
//!
//! An effect that remembers audio borrows its buffer, and its configuration's `buffer_len` says how
//! long that must be. Live controls move to a new value without a click, in 20 ms unless their docs
//! say otherwise. After the input stops, every effect ends in exact silence.
//!
//! | Effect | Frames | Buffer |
//! |---|---|---|
//! | [`Echo`], [`StereoEcho`] | mono, stereo | any [`Storage`] |
//! | [`Chorus`], [`Flanger`] | either | any [`Storage`] |
//! | [`Reverb`] | stereo | `i16` |
//! | [`Limiter`] | either | frames |
//! | [`Compressor`], [`SoftClipper`], [`Bitcrusher`] | either | none |
//! | [`Pan`] | stereo | none |
//!
//! [`DelayLine`] is for building effects of your own.

mod bitcrusher;
mod chorus;
mod compressor;
mod control;
mod delay_line;
mod echo;
mod flanger;
mod limiter;
mod pan;
mod repeats;
mod reverb;
mod soft_clipper;
mod storage;
mod sweep;

pub use bitcrusher::Bitcrusher;
pub use chorus::{Chorus, ChorusConfig};
pub use compressor::{Compressor, CompressorConfig};
pub use delay_line::DelayLine;
pub use echo::{Echo, EchoConfig, StereoEcho};
pub use flanger::{Flanger, FlangerConfig};
pub use limiter::{Limiter, LimiterConfig};
pub use pan::Pan;
pub use reverb::{Reverb, ReverbConfig};
pub use soft_clipper::SoftClipper;
pub use storage::Storage;
