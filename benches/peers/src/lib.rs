//! fixtone and other libraries doing the same work, judged for speed and accuracy.
//!
//! The entries here run on every target. `benches/host` adds those that need `std`, and
//! `../mcu` adds CMSIS-DSP. Each library gets its own number format and its fastest entry point,
//! with settings that are only known at run time. Set-up is not counted.

#![no_std]

mod accuracy;
mod effect;
mod envelope;
pub mod fft;
pub mod filter;
mod loops;
mod meter;
pub mod oscillator;
mod output;
mod resample;
mod stroke;
mod voice;
pub mod wave;
mod word;

use core::fmt;

use fixtone::SampleRate;

pub use word::Word;

/// The name under which this crate's own blocks are entered.
pub const OURS: &str = "fixtone";
/// The sample rate in hertz.
pub const RATE_HZ: u32 = 48_000;
pub const RATE: f64 = RATE_HZ as f64;
pub const SAMPLE_RATE: SampleRate = SampleRate::hz::<RATE_HZ>();

/// One library doing one kind of work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    pub work: &'static str,
    /// A peer's name ends in its number format, such as `_i32`.
    pub library: &'static str,
}

/// `peer_LIBRARY_WORK` for another library, and `fixtone_WORK` for this one.
impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let prefix = if self.library == OURS { "" } else { "peer_" };
        write!(f, "{prefix}{}_{}", self.library, self.work)
    }
}

/// A clock or an instruction counter.
pub trait Judge {
    /// Reports the cost of `work` divided by `units`. Each call gets a fresh copy of `input`, which
    /// is not counted.
    fn time<T: Clone>(&mut self, entry: Entry, units: u32, input: &T, work: &mut dyn FnMut(&mut T));

    /// Reports a ratio of signal to error, so more is better. The measure is one word.
    fn accuracy(&mut self, entry: Entry, measure: &'static str, decibels: f64);

    /// Reports a tone's fundamental over the strongest component that is not a harmonic. That takes
    /// a long transform, so only the host does it.
    fn spurs(&mut self, _entry: Entry, _hertz: f64, _signal: impl Iterator<Item = f64>) {}

    /// Reports a tone over all else up to 20 kHz, A-weighted, in a signal at any rate. Likewise.
    fn audible_noise(
        &mut self,
        _entry: Entry,
        _hertz: f64,
        _rate: f64,
        _signal: impl Iterator<Item = f64>,
    ) {
    }
}

/// Runs the entries that need neither `std` nor C.
pub fn run(judge: &mut impl Judge) {
    fft::run(judge);
    filter::run(judge);
    oscillator::run(judge);
    wave::run(judge);
    envelope::run(judge);
    voice::run(judge);
    stroke::run(judge);
    effect::run(judge);
    resample::run(judge);
    output::run(judge);
    meter::run(judge);
}
