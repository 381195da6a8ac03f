//! The FM operator.

use super::Phase;
use crate::arithmetic::{Ramp, mul_high_16, mul_wide};
use crate::math::sine;
use crate::{Fraction, Hertz, Processor, Ratio, Sample, SampleRate, Time};

/// A sine that can modulate its own phase.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FeedbackSine {
    pub(crate) phase: Phase,
    /// The last two outputs in Q15. Their mean is fed back, which stops a ringing at half the rate.
    recent: [i32; 2],
}

impl FeedbackSine {
    pub(crate) const fn new(step: i32) -> Self {
        Self { phase: Phase::new(step), recent: [0; 2] }
    }

    /// Feedback from 0 to 1.5 radians, as cycles in Q16.
    pub(crate) const fn feedback(amount: Fraction) -> i32 {
        mul_high_16(amount.to_bits() >> 14, 15_646)
    }

    /// The next output, `offset` further round the cycle.
    #[inline(always)]
    pub(crate) const fn next(&mut self, offset: u32, feedback: i32) -> Sample {
        let fed_back = (self.recent[0] + self.recent[1]) * feedback;
        let output = sine(self.phase.advance().wrapping_add(offset).wrapping_add_signed(fed_back));
        self.recent = [output.to_bits() >> 12, self.recent[0]];
        output
    }
}

/// A full-scale sine whose phase is moved by its input and by its own output.
///
/// Chain operators to stack them. Any source can modulate the first, or
/// [`Silence`](crate::signal::Silence) if nothing should. Sidebands beyond half the sample rate
/// alias, so lower the index for high notes.
///
/// ```
/// use fixtone::{Hertz, Ratio, Sample, SampleRate, Source, oscillator::FmOperator, signal::Silence};
///
/// let (rate, note) = (SampleRate::hz::<48_000>(), Hertz::new(220));
/// let modulator = FmOperator::new(rate, note).with_ratio(Ratio::from_ratio(7, 2));
/// let carrier = FmOperator::new(rate, note).with_index(Ratio::new(3));
/// let mut bell = Silence.chain(modulator).chain(carrier);
/// let mut block = [Sample::ZERO; 64];
/// bell.fill(&mut block);
/// assert!(block[1].to_f32() > 0.3);
/// ```
#[derive(Clone, Debug)]
pub struct FmOperator {
    sine: FeedbackSine,
    /// Cycles for a full-scale input, in Q24.
    cycles: Ramp,
    index: Ratio,
    /// In Q30.
    feedback: Ramp,
    frequency: Hertz,
    ratio: Ratio,
    rate: SampleRate,
}

const GREATEST_INDEX: Ratio = Ratio::new(256);

const fn clamp_index(index: Ratio) -> Ratio {
    if index.to_bits() > GREATEST_INDEX.to_bits() { GREATEST_INDEX } else { index }
}

const fn cycles_q24(radians: Ratio) -> i32 {
    const CYCLES_PER_RADIAN_Q32: i32 = 683_565_276;
    (mul_wide(clamp_index(radians).to_bits() as i32, CYCLES_PER_RADIAN_Q32) >> 24) as i32
}

impl FmOperator {
    /// An operator with a ratio and an index of 1, and no feedback.
    #[must_use]
    pub const fn new(rate: SampleRate, frequency: Hertz) -> Self {
        let sine = FeedbackSine::new(rate.phase_step(frequency));
        let (cycles, feedback) = (Ramp::new(cycles_q24(Ratio::ONE)), Ramp::new(0));
        Self { sine, cycles, index: Ratio::ONE, feedback, frequency, ratio: Ratio::ONE, rate }
    }

    super::from_pitch!(() -> Self);

    /// Runs at this multiple of the frequency.
    #[must_use]
    pub const fn with_ratio(mut self, ratio: Ratio) -> Self {
        self.set_ratio(ratio);
        self
    }

    /// The radians by which a full-scale input moves the phase, clamped to 256.
    #[must_use]
    pub const fn with_index(mut self, index: Ratio) -> Self {
        (self.cycles, self.index) = (Ramp::new(cycles_q24(index)), index);
        self
    }

    /// How far the output moves its own phase: up to 1.5 radians, which is nearly a saw.
    #[must_use]
    pub const fn with_feedback(mut self, feedback: Fraction) -> Self {
        self.feedback = Ramp::new(feedback.to_bits());
        self
    }

    /// Changes the frequency that the ratio multiplies, keeping the phase.
    pub fn set_frequency(&mut self, frequency: impl Into<Hertz>) {
        self.frequency = frequency.into();
        self.set_ratio(self.ratio);
    }

    /// The frequency that the ratio multiplies.
    #[must_use]
    pub const fn frequency(&self) -> Hertz {
        self.frequency
    }

    /// Changes the ratio, keeping the phase.
    pub const fn set_ratio(&mut self, ratio: Ratio) {
        let product = (self.frequency.to_bits() as i64 * ratio.to_bits() as i64) >> 16;
        self.sine.phase.step = self.rate.phase_step(Hertz::saturate(product));
        self.ratio = ratio;
    }

    /// The multiple of the frequency that it runs at.
    #[must_use]
    pub const fn ratio(&self) -> Ratio {
        self.ratio
    }

    /// Moves to another index over 10 ms.
    pub fn set_index(&mut self, index: Ratio) {
        self.index = index;
        self.cycles.set(cycles_q24(index), self.rate.samples(Time::millis(10)));
    }

    /// The index in radians that it is at or moving to.
    #[must_use]
    pub const fn index(&self) -> Ratio {
        clamp_index(self.index)
    }

    /// Moves to another feedback over 10 ms.
    pub fn set_feedback(&mut self, feedback: Fraction) {
        self.feedback.set(feedback.to_bits(), self.rate.samples(Time::millis(10)));
    }

    /// The feedback that it is at or moving to.
    #[must_use]
    pub const fn feedback(&self) -> Fraction {
        Fraction::from_bits(self.feedback.target())
    }

    /// One sample, at these values of the two ramps.
    #[inline(always)]
    const fn modulate(&mut self, input: Sample, cycles: i32, feedback: i32) -> Sample {
        let offset = (mul_wide(input.to_bits(), cycles) >> 19) as u32;
        self.sine.next(offset, FeedbackSine::feedback(Fraction::from_bits(feedback)))
    }
}

impl Processor for FmOperator {
    #[inline]
    fn process(&mut self, input: Sample) -> Sample {
        let (cycles, feedback) = (self.cycles.advance(), self.feedback.advance());
        self.modulate(input, cycles, feedback)
    }

    fn process_block(&mut self, block: &mut [Sample]) {
        let moving = self.cycles.remaining().max(self.feedback.remaining()) as usize;
        let (moving, steady) = block.split_at_mut(block.len().min(moving));
        for sample in moving {
            *sample = self.process(*sample);
        }
        let (cycles, feedback) = (self.cycles.value(), self.feedback.value());
        for sample in steady {
            *sample = self.modulate(*sample, cycles, feedback);
        }
    }

    fn reset(&mut self) {
        self.sine = FeedbackSine::new(self.sine.phase.step);
        self.cycles.finish();
        self.feedback.finish();
    }
}
