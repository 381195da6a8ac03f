//! Fixed-point audio for microcontrollers.

#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs, missing_debug_implementations, unreachable_pub, unnameable_types)]

pub mod analysis;
pub mod effect;
pub mod envelope;
pub mod filter;
pub mod math;
pub mod midi;
pub mod oscillator;
pub mod pcm;
pub mod resample;
pub mod signal;
pub mod spectrum;
pub mod synth;

pub use fixed;
#[doc(inline)]
pub use signal::{
    Analyzer, ConfigError, Decibels, Fraction, Gain, Hertz, Interval, Pitch, Processor, Ratio,
    Sample, SampleRate, Source, Stereo, Time,
};
