//! Running a block at a multiple of the sample rate.

use super::{Downsampler, Upsampler};
use crate::signal::Frame;
use crate::{Processor, Sample, Source};

/// Runs a [`Source`] or a [`Processor`] `FACTOR` (2 to 32) times faster than its surroundings, so
/// that the harmonics it makes are filtered off instead of aliasing.
///
/// Build the inner block for `FACTOR` times the sample rate, which
/// [`SampleRate::times`](crate::SampleRate::times) gives. A processor is delayed by exactly 47
/// frames, and a source by about 23. `F` is [`Sample`] or [`Stereo`](crate::Stereo).
///
/// ```
/// use fixtone::{Processor, Sample, resample::Oversampled};
///
/// struct Rectifier;
///
/// impl Processor for Rectifier {
///     fn process(&mut self, input: Sample) -> Sample {
///         input.abs()
///     }
/// }
///
/// let mut fuzz = Oversampled::<_, 4>::new(Rectifier);
/// let mut block = [Sample::from_i16(-1000); 100];
/// fuzz.process_block(&mut block);
/// assert_eq!(block[99].to_i16(), 1000);
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Oversampled<B, const FACTOR: usize, F = Sample> {
    inner: B,
    upsampler: Upsampler<FACTOR, F>,
    downsampler: Downsampler<FACTOR, F>,
}

impl<B, const FACTOR: usize, F: Frame> Oversampled<B, FACTOR, F> {
    /// Wraps a block.
    pub const fn new(inner: B) -> Self {
        Self { inner, upsampler: Upsampler::new(), downsampler: Downsampler::new() }
    }

    /// The block, to read its state.
    pub const fn inner(&self) -> &B {
        &self.inner
    }

    /// The block, to change its settings.
    pub const fn inner_mut(&mut self) -> &mut B {
        &mut self.inner
    }

    /// Gives the block back.
    pub fn into_inner(self) -> B {
        self.inner
    }
}

impl<B: Source<F>, const FACTOR: usize, F: Frame> Source<F> for Oversampled<B, FACTOR, F> {
    #[inline]
    fn next_sample(&mut self) -> F {
        let mut fast = [F::SILENCE; FACTOR];
        self.inner.fill(&mut fast);
        self.downsampler.downsample(fast)
    }

    fn reset(&mut self) {
        self.inner.reset();
        self.downsampler.reset();
    }
}

impl<B: Processor<F>, const FACTOR: usize, F: Frame> Processor<F> for Oversampled<B, FACTOR, F> {
    #[inline]
    fn process(&mut self, input: F) -> F {
        let mut fast = self.upsampler.upsample(input);
        self.inner.process_block(&mut fast);
        self.downsampler.downsample(fast)
    }

    fn reset(&mut self) {
        self.inner.reset();
        self.upsampler.reset();
        self.downsampler.reset();
    }
}
