//! The volume control.

use core::marker::PhantomData;

use super::{Frame, Gain, Processor, Sample};
use crate::arithmetic::{Ramp, mul_wide_unsigned, unrolled};

/// A volume control.
///
/// ```
/// use fixtone::{Gain, Processor, Sample, signal::Amplify};
///
/// let mut volume = Amplify::new(Gain::percent(50));
/// assert_eq!(volume.process(Sample::ONE).to_f32(), 0.5);
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Amplify<F = Sample> {
    gain: Ramp,
    frame: PhantomData<F>,
}

impl<F> Amplify<F> {
    /// Starts at `gain`.
    pub const fn new(gain: Gain) -> Self {
        Self { gain: Ramp::new(gain.to_bits()), frame: PhantomData }
    }

    /// Moves to a new gain over 256 samples.
    pub fn set_gain(&mut self, gain: impl Into<Gain>) {
        self.gain.set(gain.into().to_bits(), 256);
    }

    /// The gain that it has or is moving to.
    #[must_use]
    pub const fn gain(&self) -> Gain {
        Gain::from_bits(self.gain.target())
    }
}

impl<F: Frame> Processor<F> for Amplify<F> {
    #[inline]
    fn process(&mut self, input: F) -> F {
        input * Gain::from_bits(self.gain.advance())
    }

    #[inline]
    fn process_block(&mut self, mut block: &mut [F]) {
        while self.gain.remaining() != 0 {
            let Some(frame) = block.split_off_first_mut() else { return };
            *frame = self.process(*frame);
        }
        let gain = Gain::from_bits(self.gain.value());
        if (Gain::ZERO..Gain::ONE).contains(&gain) {
            // A cut cannot clip, and in Q32 it leaves the result in the product's high word.
            let q32 = (gain.to_bits() as u32) << 8;
            let cut =
                |x: Sample| Sample::from_bits((mul_wide_unsigned(x.to_bits(), q32) >> 32) as i32);
            unrolled(block, |frame| *frame = frame.map(cut));
        } else if gain != Gain::ONE {
            block.iter_mut().for_each(|frame| *frame = *frame * gain);
        }
    }

    fn reset(&mut self) {
        self.gain.finish();
    }
}
