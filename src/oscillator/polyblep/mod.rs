//! The classic shapes without tables.

mod correction;

use correction::Correction;
pub(super) use correction::triangle_q30;

use super::Phase;
use crate::arithmetic::Ramp;
use crate::{Fraction, Hertz, Sample, SampleRate, Source, Time};

const HALF_CYCLE: u32 = 1 << 31;

/// A phase, and the corrections that go with its speed.
#[derive(Clone, Copy, Debug)]
struct Sweep {
    phase: Phase,
    correction: Correction,
    frequency: Hertz,
    rate: SampleRate,
}

impl Sweep {
    const fn new(rate: SampleRate, frequency: Hertz) -> Self {
        let step = rate.phase_step(frequency);
        Self { phase: Phase::new(step), correction: Correction::new(step), frequency, rate }
    }
}

macro_rules! tuning {
    () => {
        /// Changes the frequency, keeping the phase.
        pub fn set_frequency(&mut self, frequency: impl Into<Hertz>) {
            self.sweep.frequency = frequency.into();
            self.sweep.phase.step = self.sweep.rate.phase_step(self.sweep.frequency);
            self.sweep.correction = Correction::new(self.sweep.phase.step);
        }

        /// The frequency that was last set.
        #[must_use]
        pub const fn frequency(&self) -> Hertz {
            self.sweep.frequency
        }

        /// Jumps to a point in the cycle.
        pub fn set_phase(&mut self, phase: Fraction) {
            self.sweep.phase.jump(phase);
        }

        /// The point in the cycle of the next sample.
        #[must_use]
        pub const fn phase(&self) -> Fraction {
            self.sweep.phase.position()
        }
    };
}

/// A saw from −1 to 1 that needs no table. It starts at zero, rising.
///
/// Its edge is smoothed over four samples. That aliases more than a
/// [`WavetableOscillator`](super::WavetableOscillator), and softens the top octave of harmonics.
/// The fundamental keeps its level at every pitch, so very high notes peak at up to 1.5.
///
/// ```
/// use fixtone::{Hertz, Sample, SampleRate, Source, oscillator::PolyBlepSaw};
///
/// let mut saw = PolyBlepSaw::new(SampleRate::hz::<48_000>(), Hertz::new(120));
/// let mut block = [Sample::ZERO; 400];
/// saw.fill(&mut block);
/// assert!((block[100].to_f32() - 0.5).abs() < 0.001);
/// ```
#[derive(Clone, Debug)]
pub struct PolyBlepSaw {
    sweep: Sweep,
}

impl PolyBlepSaw {
    /// A saw at a frequency.
    #[must_use]
    pub const fn new(rate: SampleRate, frequency: Hertz) -> Self {
        Self { sweep: Sweep::new(rate, frequency) }
    }

    super::from_pitch!(() -> Self);

    tuning!();
}

impl Source for PolyBlepSaw {
    #[inline]
    fn next_sample(&mut self) -> Sample {
        Sample::from_bits(self.sweep.correction.saw(self.sweep.phase.advance() ^ HALF_CYCLE))
    }

    fn fill(&mut self, block: &mut [Sample]) {
        let mut saw = self.clone();
        for sample in block {
            *sample = saw.next_sample();
        }
        self.sweep.phase = saw.sweep.phase;
    }

    fn reset(&mut self) {
        self.sweep.phase.now = 0;
    }
}

/// A pulse of any width that needs no table: 1 for the first part of the cycle, then −1.
///
/// Both edges are smoothed as a [`PolyBlepSaw`]'s is. Any width but a half has an offset.
///
/// ```
/// use fixtone::{Fraction, Hertz, Sample, SampleRate, Source, oscillator::PolyBlepPulse};
///
/// let rate = SampleRate::hz::<48_000>();
/// let mut pulse = PolyBlepPulse::new(rate, Hertz::new(120), Fraction::percent(25));
/// let mut block = [Sample::ZERO; 400];
/// pulse.fill(&mut block);
/// assert!(block[95].to_f32() > 0.99 && block[105].to_f32() < -0.99);
/// ```
#[derive(Clone, Debug)]
pub struct PolyBlepPulse {
    sweep: Sweep,
    /// In Q30.
    width: Ramp,
}

impl PolyBlepPulse {
    /// A pulse at a frequency. A `width` of [`Fraction::HALF`] gives a square.
    #[must_use]
    pub const fn new(rate: SampleRate, frequency: Hertz, width: Fraction) -> Self {
        Self { sweep: Sweep::new(rate, frequency), width: Ramp::new(width.to_bits()) }
    }

    super::from_pitch!((width: Fraction) -> Self);

    tuning!();

    /// Moves to another width over 10 ms. At 0 or 1 the output is constant.
    pub fn set_width(&mut self, width: Fraction) {
        self.width.set(width.to_bits(), self.sweep.rate.samples(Time::millis(10)));
    }

    /// The width that it is at or moving to.
    #[must_use]
    pub const fn width(&self) -> Fraction {
        Fraction::from_bits(self.width.target())
    }
}

impl Source for PolyBlepPulse {
    #[inline]
    fn next_sample(&mut self) -> Sample {
        let (phase, width) = (self.sweep.phase.advance(), self.width.advance());
        Sample::from_bits(self.sweep.correction.pulse(phase, width))
    }

    fn fill(&mut self, block: &mut [Sample]) {
        let mut pulse = self.clone();
        if pulse.width.remaining() == 0 {
            let (Sweep { phase, correction, .. }, width) = (&mut pulse.sweep, pulse.width.value());
            block.fill_with(|| Sample::from_bits(correction.pulse(phase.advance(), width)));
        } else {
            block.fill_with(|| pulse.next_sample());
        }
        (self.sweep.phase, self.width) = (pulse.sweep.phase, pulse.width);
    }

    fn reset(&mut self) {
        self.sweep.phase.now = 0;
        self.width.finish();
    }
}

/// A triangle from −1 to 1 with smoothed corners, which needs no table. It starts at zero, rising.
///
/// ```
/// use fixtone::{Hertz, Sample, SampleRate, Source, oscillator::PolyBlepTriangle};
///
/// let mut triangle = PolyBlepTriangle::new(SampleRate::hz::<48_000>(), Hertz::new(120));
/// let mut block = [Sample::ZERO; 400];
/// triangle.fill(&mut block);
/// assert!((block[50].to_f32() - 0.5).abs() < 0.001);
/// ```
#[derive(Clone, Debug)]
pub struct PolyBlepTriangle {
    sweep: Sweep,
}

impl PolyBlepTriangle {
    /// A triangle at a frequency.
    #[must_use]
    pub const fn new(rate: SampleRate, frequency: Hertz) -> Self {
        Self { sweep: Sweep::new(rate, frequency) }
    }

    super::from_pitch!(() -> Self);

    tuning!();
}

impl Source for PolyBlepTriangle {
    #[inline]
    fn next_sample(&mut self) -> Sample {
        Sample::from_bits(self.sweep.correction.triangle(self.sweep.phase.advance()))
    }

    fn fill(&mut self, block: &mut [Sample]) {
        let mut triangle = self.clone();
        for sample in block {
            *sample = triangle.next_sample();
        }
        self.sweep.phase = triangle.sweep.phase;
    }

    fn reset(&mut self) {
        self.sweep.phase.now = 0;
    }
}
