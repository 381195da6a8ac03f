//! The low-frequency oscillator.

use super::Phase;
use crate::math::{Random, sine};
use crate::{Fraction, Hertz, Sample, SampleRate, Source};

/// The waveform of an [`Lfo`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum LfoShape {
    /// Starts at zero, rising.
    #[default]
    Sine,
    /// Starts at zero, rising.
    Triangle,
    /// From −1 up to 1.
    RampUp,
    /// From 1 down to −1.
    RampDown,
    /// 1 for the first half of the cycle, then −1.
    Square,
    /// A new random value each cycle.
    SampleAndHold,
}

/// A modulation source from −1 to 1. It is not band-limited, so it is not for listening to.
///
/// To run it once per block, give it the rate of the blocks.
///
/// ```
/// use fixtone::oscillator::{Lfo, LfoShape, Sine};
/// use fixtone::{Hertz, Interval, Pitch, Sample, SampleRate, Source};
///
/// let mut tone = Sine::new(SampleRate::hz::<48_000>(), Hertz::new(440));
/// let mut vibrato = Lfo::new(SampleRate::from_ratio(48_000, 64)?, Hertz::new(6), LfoShape::Sine);
/// let mut block = [Sample::ZERO; 64];
/// for _ in 0..100 {
///     tone.set_frequency(Pitch::note(69) + Interval::cents(30) * vibrato.next_sample());
///     tone.fill(&mut block);
/// }
/// # Ok::<(), fixtone::ConfigError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Lfo {
    phase: Phase,
    shape: LfoShape,
    random: Random,
    seed: u32,
    frequency: Hertz,
    rate: SampleRate,
}

impl Lfo {
    /// An LFO at the start of its cycle.
    #[must_use]
    pub const fn new(rate: SampleRate, frequency: Hertz, shape: LfoShape) -> Self {
        let phase = Phase::new(rate.phase_step(frequency));
        Self { phase, shape, random: Random::new(0), seed: 0, frequency, rate }
    }

    /// Chooses another sequence for [`LfoShape::SampleAndHold`].
    #[must_use]
    pub const fn with_seed(mut self, seed: u32) -> Self {
        (self.random, self.seed) = (Random::new(seed), seed);
        self
    }

    /// Changes the frequency, keeping the phase.
    pub fn set_frequency(&mut self, frequency: impl Into<Hertz>) {
        self.frequency = frequency.into();
        self.phase.step = self.rate.phase_step(self.frequency);
    }

    /// The frequency that was last set.
    #[must_use]
    pub const fn frequency(&self) -> Hertz {
        self.frequency
    }

    /// Changes the waveform at once, keeping the phase.
    pub fn set_shape(&mut self, shape: LfoShape) {
        self.shape = shape;
    }

    /// The waveform.
    #[must_use]
    pub const fn shape(&self) -> LfoShape {
        self.shape
    }

    /// Jumps to a point in the cycle.
    pub fn set_phase(&mut self, phase: Fraction) {
        self.phase.jump(phase);
    }

    /// The point in the cycle of the next sample.
    #[must_use]
    pub const fn phase(&self) -> Fraction {
        self.phase.position()
    }
}

impl Source for Lfo {
    #[inline]
    fn next_sample(&mut self) -> Sample {
        let phase = self.phase.advance();
        let ramp = (phase >> 4) as i32 - Sample::ONE.to_bits();
        match self.shape {
            LfoShape::Sine => sine(phase),
            LfoShape::Triangle => Sample::from_bits(super::polyblep::triangle_q30(phase) >> 3),
            LfoShape::RampUp => Sample::from_bits(ramp),
            LfoShape::RampDown => Sample::from_bits(-ramp),
            LfoShape::Square if ramp < 0 => Sample::ONE,
            LfoShape::Square => -Sample::ONE,
            LfoShape::SampleAndHold => {
                let held = self.random.clone().next_sample();
                if phase.checked_add_signed(self.phase.step).is_none() {
                    self.random.next_u32();
                }
                held
            }
        }
    }

    fn fill(&mut self, block: &mut [Sample]) {
        // With a copy, the compiler chooses the shape outside the loop.
        let mut lfo = self.clone();
        block.fill_with(|| lfo.next_sample());
        (self.phase, self.random) = (lfo.phase, lfo.random);
    }

    fn reset(&mut self) {
        self.phase.now = 0;
        self.random = Random::new(self.seed);
    }
}
