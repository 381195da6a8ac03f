//! A wet/dry mix for any processor.

use super::control::Mix;
use super::zip::zip_unrolled;
use crate::signal::Frame;
use crate::{Fraction, Processor, SampleRate};

/// Frames of stack that hold the dry signal while the processor takes a block.
const SCRATCH: usize = 32;

/// Blends the output of any processor with its input, by a linear crossfade.
///
/// The processor runs at every mix. The input is not delayed to match it, so one with a delay of
/// its own, such as a [`Limiter`](super::Limiter), makes a comb.
///
/// ```
/// use fixtone::effect::{SoftClipper, WetDry};
/// use fixtone::{Decibels, Fraction, Processor, Sample, SampleRate};
///
/// let rate = SampleRate::hz::<48_000>();
/// let fuzz = SoftClipper::new(rate, Decibels::new(40))?;
/// let mut blend = WetDry::new(rate, fuzz, Fraction::HALF);
/// assert_eq!(blend.process(Sample::from_f32(0.25)).to_i16(), 20_480); // between 0.25 and 1
/// blend.inner_mut().set_drive(Decibels::new(20));
/// # Ok::<(), fixtone::ConfigError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct WetDry<P> {
    inner: P,
    mix: Mix,
    rate: SampleRate,
}

impl<P> WetDry<P> {
    /// `mix` is the share of the output that comes from the processor.
    pub const fn new(rate: SampleRate, processor: P, mix: Fraction) -> Self {
        Self { inner: processor, mix: Mix::new(mix), rate }
    }

    /// Changes the share of the output that comes from the processor.
    pub const fn set_mix(&mut self, mix: Fraction) {
        self.mix.set(mix, self.rate);
    }

    /// The share of the output that comes from the processor.
    #[must_use]
    pub const fn mix(&self) -> Fraction {
        self.mix.target()
    }

    super::control::inner_access!();
}

impl<F: Frame, P: Processor<F>> Processor<F> for WetDry<P> {
    #[inline]
    fn process(&mut self, input: F) -> F {
        self.mix.advance().of_frames(input, self.inner.process(input))
    }

    fn process_block(&mut self, mut block: &mut [F]) {
        while !self.mix.is_steady() {
            let Some(frame) = block.split_off_first_mut() else { return };
            *frame = self.process(*frame);
        }
        let (mix, mut dry) = (self.mix.blend(), [F::SILENCE; SCRATCH]);
        for frames in block.chunks_mut(SCRATCH) {
            zip_unrolled(frames, &mut dry, |frame, dry| *dry = *frame);
            self.inner.process_block(frames);
            zip_unrolled(frames, &mut dry, |wet, dry| *wet = mix.of_frames(*dry, *wet));
        }
    }

    fn reset(&mut self) {
        self.inner.reset();
        self.mix.finish();
    }
}
