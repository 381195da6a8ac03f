//! The equal-power pan.

use super::control::glide_samples;
use crate::arithmetic::{Ramp, mul_high_16, unrolled};
use crate::math::sine;
use crate::{Fraction, Processor, Sample, SampleRate, Stereo};

/// Places a sound between the speakers at a constant loudness.
///
/// The position runs from left at 0 to right at 1. It scales the left channel by a cosine and the
/// right by a sine, so each is 3 dB down in the middle. Give it a mono source on both channels, by
/// [`into_stereo`](crate::Source::into_stereo) or `Stereo::from`.
///
/// ```
/// use fixtone::{Fraction, Processor, Sample, SampleRate, Stereo, effect::Pan};
///
/// let mut pan = Pan::new(SampleRate::hz::<48_000>(), Fraction::from_ratio(1, 3));
/// let frame = pan.process(Stereo::from(Sample::ONE));
/// assert!((frame.left.to_f32() - 0.866).abs() < 0.001);
/// assert!((frame.right.to_f32() - 0.5).abs() < 0.001);
/// ```
#[derive(Clone, Debug)]
pub struct Pan {
    /// A phase from zero to a quarter of a cycle.
    angle: Ramp,
    /// Left and right, in Q14.
    gains: [i16; 2],
    glide: u32,
}

const fn gains(angle: i32) -> [i16; 2] {
    const fn sine_q14(phase: i32) -> i16 {
        ((sine(phase as u32).to_bits() + (1 << 12)) >> 13) as i16
    }
    [sine_q14(Fraction::ONE.to_bits() - angle), sine_q14(angle)]
}

impl Pan {
    /// A pan at a position.
    #[must_use]
    pub const fn new(rate: SampleRate, position: Fraction) -> Self {
        let angle = position.to_bits();
        // A ramp of under two samples would jump, and leave the gains behind.
        let glide = if glide_samples(rate) < 2 { 2 } else { glide_samples(rate) };
        Self { angle: Ramp::new(angle), gains: gains(angle), glide }
    }

    /// Moves to a position.
    pub fn set_position(&mut self, position: Fraction) {
        self.angle.set(position.to_bits(), self.glide);
    }

    /// The position that it is at or moving to.
    #[must_use]
    pub const fn position(&self) -> Fraction {
        Fraction::from_bits(self.angle.target())
    }
}

#[inline(always)]
fn place(input: Stereo, [left, right]: [i16; 2]) -> Stereo {
    let scale = |sample: Sample, gain| Sample::from_bits(mul_high_16(sample.to_bits(), gain) << 2);
    Stereo::new(scale(input.left, left), scale(input.right, right))
}

impl Processor<Stereo> for Pan {
    #[inline]
    fn process(&mut self, input: Stereo) -> Stereo {
        if self.angle.remaining() != 0 {
            self.gains = gains(self.angle.advance());
        }
        place(input, self.gains)
    }

    fn process_block(&mut self, mut block: &mut [Stereo]) {
        while self.angle.remaining() != 0 {
            let Some(frame) = block.split_off_first_mut() else { return };
            *frame = self.process(*frame);
        }
        let gains = self.gains;
        unrolled(block, |frame| *frame = place(*frame, gains));
    }

    fn reset(&mut self) {
        self.angle.finish();
        self.gains = gains(self.angle.value());
    }
}
