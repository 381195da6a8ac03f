//! Effects: delays, modulation, reverb, dynamics, distortion and panning.
//!
//! Live controls move to a new value without a click, in 20 ms unless their docs say otherwise.
//! Each has a getter, which returns the latest setting after clamping. After the input stops, every
//! effect ends in exact silence.
//!
//! | Effect | Frames | Buffer |
//! |---|---|---|
//! | [`Echo`], [`StereoEcho`] | mono, stereo | any [`Storage`] |
//! | [`Chorus`], [`Flanger`] | either | any [`Storage`] |
//! | [`Reverb`] | stereo | `i16` |
//! | [`Limiter`] | either | frames |
//! | [`Phaser`], [`Tremolo`] | either | none |
//! | [`Compressor`], [`NoiseGate`], [`SoftClipper`], [`Bitcrusher`] | either | none |
//! | [`Pan`] | stereo | none |
//!
//! [`Bypass`] switches any processor in and out, and [`WetDry`] blends it with its input.
//! [`DelayLine`] is for building effects of your own.
//!
//! # Buffers
//!
//! An effect that remembers audio needs a buffer, and its configuration's `buffer_len` says how
//! long. With `new` it borrows one. With `owned` it holds an array, so that it can be built in a
//! `static` or be a field beside other blocks:
//!
//! ```
//! use fixtone::effect::{Echo, EchoConfig, OwnedEcho};
//! use fixtone::{Processor, Sample, SampleRate, const_ok};
//! use static_cell::ConstStaticCell;
//!
//! const RATE: SampleRate = SampleRate::hz::<16_000>();
//! const SLAP: EchoConfig = EchoConfig::new();
//! static ECHO: ConstStaticCell<OwnedEcho<{ SLAP.buffer_len(RATE) }>> =
//!     ConstStaticCell::new(const_ok!(Echo::owned(RATE, SLAP)));
//!
//! assert!(ECHO.take().process(Sample::ONE) < Sample::ONE);
//! ```
//!
//! The two forms give the same bits. An effect's settings are not all zeros, so start-up code copies
//! such a `static` from flash, silent buffer and all: it takes as much flash as RAM. Called at run
//! time, `owned` may build the buffer on the stack. To avoid both, make only the buffer a `static`,
//! which as zeros takes no flash, and lend it to `new`:
//!
//! ```
//! # use fixtone::effect::{Echo, EchoConfig};
//! # use fixtone::{Processor, Sample, SampleRate};
//! # use static_cell::ConstStaticCell;
//! # const RATE: SampleRate = SampleRate::hz::<16_000>();
//! # const SLAP: EchoConfig = EchoConfig::new();
//! const LENGTH: usize = SLAP.buffer_len(RATE);
//! static BUFFER: ConstStaticCell<[i16; LENGTH]> = ConstStaticCell::new([0; LENGTH]);
//!
//! let mut echo: Echo<'static> = Echo::new(RATE, BUFFER.take(), SLAP)?;
//! assert!(echo.process(Sample::ONE) < Sample::ONE);
//! # Ok::<(), fixtone::ConfigError>(())
//! ```

mod bitcrusher;
mod bypass;
mod chorus;
mod compressor;
mod control;
mod delay_line;
mod echo;
mod flanger;
mod limiter;
mod lines;
mod noise_gate;
mod pan;
mod phaser;
mod repeats;
mod reverb;
mod soft_clipper;
mod storage;
mod sweep;
mod tremolo;
mod wet_dry;
mod zip;

pub use bitcrusher::Bitcrusher;
pub use bypass::Bypass;
pub use chorus::{Chorus, ChorusConfig, OwnedChorus};
pub use compressor::{Compressor, CompressorConfig};
pub use delay_line::DelayLine;
pub use echo::{Echo, EchoConfig, OwnedEcho, OwnedStereoEcho, StereoEcho};
pub use flanger::{Flanger, FlangerConfig, OwnedFlanger};
pub use limiter::{Limiter, LimiterConfig, OwnedLimiter};
pub use noise_gate::{NoiseGate, NoiseGateConfig};
pub use pan::Pan;
pub use phaser::{Phaser, PhaserConfig};
pub use reverb::{OwnedReverb, Reverb, ReverbConfig};
pub use soft_clipper::SoftClipper;
pub use storage::Storage;
pub use tremolo::{Tremolo, TremoloConfig};
pub use wet_dry::WetDry;
