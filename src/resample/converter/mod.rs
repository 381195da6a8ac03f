//! Changing the sample rate by any ratio.

mod half_band;
mod kernels;
mod resampled;
mod stages;

pub(crate) use half_band::Halver;
pub use resampled::Resampled;
use stages::{Down, Up};

use crate::arithmetic::{clamp, divide};
use crate::signal::Frame;
use crate::signal::check::{check_thousandths, ensure};
use crate::{ConfigError, Sample, SampleRate};

const GREATEST_RATIO: u64 = 256;
const MOST_TRIM: i32 = 20_000;
const MILLION: i64 = 1_000_000;

/// Converts a stream between any two rates up to 256 times apart, and can be
/// [trimmed](Self::set_trim) to follow another clock.
///
/// Up to 0.375 of the lower rate it is flat within 0.01 dB and linear in phase, and images and aliases
/// are at least 70 dB down. The delay is 11.5 samples of the lower rate going up, and 12 going down. To convert a
/// [`Source`](crate::Source), see [`Resampled`].
///
/// ```
/// use fixtone::resample::RateConverter;
/// use fixtone::{Sample, SampleRate};
///
/// let mut converter = RateConverter::new(SampleRate::hz::<16_000>(), SampleRate::hz::<44_100>())?;
/// let mut output = [Sample::ZERO; 512];
/// let (taken, given) = converter.convert(&[Sample::ONE; 160], &mut output);
/// assert!(taken == 160 && given.abs_diff(441) <= 1);
/// assert_eq!(output[400].to_i16(), i16::MAX);
/// # Ok::<(), fixtone::ConfigError>(())
/// ```
#[derive(Clone, Debug)]
pub struct RateConverter<F: Frame = Sample> {
    stages: Stages<F>,
    place: Place,
    /// A sample of the higher rate in Q32 samples of the lower, trimmed and not.
    step: u64,
    nominal_step: u64,
    trim: i32,
}

/// Where the next sample of the higher rate lies, in samples of the lower.
#[derive(Clone, Copy, Debug)]
struct Place {
    /// The whole ones that must be taken or given first.
    due: u32,
    /// The part of one, in Q32.
    phase: u32,
}

impl Place {
    const START: Self = Self { due: 1, phase: 0 };

    #[inline(always)]
    const fn after(phase: u32, step: u64) -> Self {
        let sum = phase as u64 + step;
        Self { due: (sum >> 32) as u32, phase: sum as u32 }
    }
}

#[derive(Clone, Debug)]
enum Stages<F> {
    Up(Up<F>),
    Down(Down<F>),
}

impl<F: Frame> RateConverter<F> {
    /// A converter whose past input is silence.
    ///
    /// # Errors
    /// If one rate is over 256 times the other.
    pub const fn new(from: SampleRate, to: SampleRate) -> Result<Self, ConfigError> {
        let (from, to) = (from.to_millihertz() as u64, to.to_millihertz() as u64);
        let (least, most) = (to.div_ceil(GREATEST_RATIO), to * GREATEST_RATIO);
        ensure!(check_thousandths("input rate", " Hz", [from as i64, least as i64, most as i64]));
        let (stages, lower, higher) = if from <= to {
            (Stages::Up(Up::NEW), from, to)
        } else {
            (Stages::Down(Down::NEW), to, from)
        };
        let step = divide((lower << 32) + higher / 2, higher);
        Ok(Self { stages, place: Place::START, step, nominal_step: step, trim: 0 })
    }

    /// Takes the input's clock to be this many parts in a million faster than was said, clamped to
    /// ±20,000. It acts at once and without a click. To follow another clock, raise it while the
    /// buffer before the converter fills, and lower it while that drains.
    pub const fn set_trim(&mut self, parts_per_million: i32) {
        self.trim = clamp(parts_per_million, -MOST_TRIM, MOST_TRIM);
        let (nominal, trimmed) = (MILLION as u64, (MILLION + self.trim as i64) as u64);
        self.step = match self.stages {
            Stages::Up(_) => divide(self.nominal_step * trimmed, nominal),
            Stages::Down(_) => divide(self.nominal_step * nominal, trimmed),
        };
    }

    /// The trim in parts per million.
    #[must_use]
    pub const fn trim(&self) -> i32 {
        self.trim
    }

    /// Converts until the input is used up or the output is full, and returns how many frames it has
    /// taken from the one and given to the other. Pass the rest of the input next time.
    pub fn convert(&mut self, input: &[F], output: &mut [F]) -> (usize, usize) {
        let lengths = (input.len(), output.len());
        let (mut inputs, mut outputs) = (input.iter(), output.iter_mut());
        let (Place { mut due, mut phase }, step) = (self.place, self.step);
        match &mut self.stages {
            Stages::Up(up) => loop {
                if due > 0 {
                    let Some(&frame) = inputs.next() else { break };
                    up.take(frame);
                    due -= 1;
                } else {
                    let Some(frame) = outputs.next() else { break };
                    *frame = up.give(phase);
                    Place { due, phase } = Place::after(phase, step);
                }
            },
            Stages::Down(down) => loop {
                if due > 0 {
                    let Some(frame) = outputs.next() else { break };
                    *frame = down.give();
                    due -= 1;
                } else {
                    let Some(&frame) = inputs.next() else { break };
                    down.take(frame, phase, step);
                    Place { due, phase } = Place::after(phase, step);
                }
            },
        }
        self.place = Place { due, phase };
        (lengths.0 - inputs.len(), lengths.1 - outputs.len())
    }

    /// Forgets all past input, keeping the trim.
    pub fn reset(&mut self) {
        self.place = Place::START;
        self.stages = match self.stages {
            Stages::Up(_) => Stages::Up(Up::NEW),
            Stages::Down(_) => Stages::Down(Down::NEW),
        };
    }
}
