//! Cutting a stream into overlapping frames.

use crate::{ConfigError, Sample};

/// Keeps the last `N` samples of a stream, and shows them once every hop.
///
/// It starts full of silence, so the first frame comes after one hop. A hop longer than `N` skips
/// the samples between frames. The frames do not depend on how the stream is cut into blocks.
///
/// ```
/// use fixtone::{Sample, spectrum::Framer};
///
/// let mut framer = Framer::<4>::new(3)?;
/// let mut input = &[1, 2, 3, 4, 5, 6, 7].map(Sample::from_i16)[..];
/// let mut frames = Vec::new();
/// while let Some(frame) = framer.feed(&mut input) {
///     frames.push(frame.samples().map(Sample::to_i16).collect::<Vec<_>>());
/// }
/// assert_eq!(frames, [[0, 1, 2, 3], [3, 4, 5, 6]]);
/// # Ok::<(), fixtone::ConfigError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Framer<const N: usize> {
    ring: [Sample; N],
    oldest: usize,
    hop: u32,
    until_frame: u32,
}

impl<const N: usize> Framer<N> {
    /// A framer that yields a frame every `hop` samples.
    ///
    /// # Errors
    /// If the hop is zero.
    pub const fn new(hop: u32) -> Result<Self, ConfigError> {
        const { assert!(N > 0, "a frame must hold at least one sample") };
        if hop == 0 {
            return Err(ConfigError::count("hop", 0, 1, i64::MAX));
        }
        Ok(Self { ring: [Sample::ZERO; N], oldest: 0, hop, until_frame: hop })
    }

    /// The samples from one frame to the next.
    #[must_use]
    pub const fn hop(&self) -> u32 {
        self.hop
    }

    /// Takes one sample, and returns the frame if that sample completes one.
    #[inline]
    pub fn push(&mut self, input: Sample) -> Option<FrameView<'_, N>> {
        if let Some(slot) = self.ring.get_mut(self.oldest) {
            *slot = input;
        }
        self.advance(1);
        self.take_frame()
    }

    /// Takes samples off the front of `input` until they complete a frame, and returns that frame.
    /// Returns `None` once `input` is used up.
    #[inline]
    pub fn feed(&mut self, input: &mut &[Sample]) -> Option<FrameView<'_, N>> {
        while self.until_frame > 0 && !input.is_empty() {
            let space = self.ring.get_mut(self.oldest..).unwrap_or_default();
            let wanted = usize::try_from(self.until_frame).unwrap_or(usize::MAX);
            let count = wanted.min(space.len()).min(input.len());
            let (taken, rest) = input.split_at_checked(count).unwrap_or_default();
            for (slot, &sample) in space.iter_mut().zip(taken) {
                *slot = sample;
            }
            *input = rest;
            self.advance(count);
        }
        self.take_frame()
    }

    /// Returns to silence at the start of a hop.
    pub fn reset(&mut self) {
        self.ring.fill(Sample::ZERO);
        self.oldest = 0;
        self.until_frame = self.hop;
    }

    /// `count` passes neither the end of the ring nor the end of the hop.
    #[inline(always)]
    fn advance(&mut self, count: usize) {
        self.oldest = if self.oldest + count < N { self.oldest + count } else { 0 };
        self.until_frame -= count as u32;
    }

    #[inline(always)]
    fn take_frame(&mut self) -> Option<FrameView<'_, N>> {
        if self.until_frame > 0 {
            return None;
        }
        self.until_frame = self.hop;
        Some(FrameView { ring: &self.ring, oldest: self.oldest })
    }
}

/// `N` samples borrowed from a [`Framer`], or from an array.
///
/// ```
/// use fixtone::Sample;
/// use fixtone::spectrum::{Spectrum, Window};
///
/// let block = [Sample::ONE; 64];
/// let mut spectrum = Spectrum::new();
/// spectrum.transform_frame((&block).into(), Window::hann());
/// assert_eq!(spectrum.bin(0).unwrap().re.to_i16(), 16_384);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct FrameView<'a, const N: usize> {
    ring: &'a [Sample; N],
    oldest: usize,
}

impl<'a, const N: usize> FrameView<'a, N> {
    /// The samples, oldest first.
    #[inline]
    pub fn samples(self) -> impl DoubleEndedIterator<Item = Sample> + Clone + 'a {
        let (newer, older) = self.ring.split_at_checked(self.oldest).unwrap_or_default();
        older.iter().chain(newer).copied()
    }

    /// Sample `n`, counted from the oldest.
    #[inline(always)]
    pub(super) const fn sample(self, n: usize) -> Sample {
        self.ring[(self.oldest + n) % N]
    }
}

impl<'a, const N: usize> From<&'a [Sample; N]> for FrameView<'a, N> {
    #[inline]
    fn from(block: &'a [Sample; N]) -> Self {
        Self { ring: block, oldest: 0 }
    }
}
