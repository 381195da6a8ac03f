//! The ring of past samples that the delay effects are built on.

use core::cell::Cell;
use core::fmt;

use fixed::types::U32F32;

use super::storage::{Storage, clear};
use crate::arithmetic::rarely;
use crate::math::Interpolator;
use crate::{ConfigError, Sample};

/// The latest samples of a signal, in a borrowed buffer of any length, readable at any delay.
///
/// A delay of zero is the sample pushed last, and the longest is one less than the buffer's length.
///
/// ```
/// use fixtone::{Sample, effect::DelayLine, fixed::types::U32F32, math::Linear};
///
/// let mut buffer = [0i16; 100];
/// let mut line = DelayLine::new(&mut buffer)?;
/// line.push(Sample::ONE);
/// line.push(Sample::ZERO);
/// assert_eq!(line.tap(1), Sample::ONE);
/// assert_eq!(line.interpolate::<Linear>(U32F32::lit("0.25")).to_f32(), 0.25);
/// # Ok::<(), fixtone::ConfigError>(())
/// ```
pub struct DelayLine<'a, T = i16> {
    /// Older samples lie at higher indices than the newest, and then wrap round.
    buffer: &'a mut [T],
    newest: usize,
}

impl<'a, T: Storage> DelayLine<'a, T> {
    /// A silent line. It clears the buffer.
    ///
    /// # Errors
    /// If the buffer is empty.
    pub const fn new(buffer: &'a mut [T]) -> Result<Self, ConfigError> {
        if buffer.is_empty() {
            return Err(ConfigError::too_short("buffer length", 0, 1));
        }
        clear(buffer, T::EMPTY);
        Ok(Self::resume(buffer, 0))
    }

    /// A line over samples that are already there. An empty buffer reads as silence.
    #[inline(always)]
    pub(super) const fn resume(buffer: &'a mut [T], newest: usize) -> Self {
        Self { buffer, newest }
    }

    /// What [`resume`](Self::resume) needs to carry on from here.
    #[inline(always)]
    pub(super) const fn newest(&self) -> usize {
        self.newest
    }

    /// The longest delay, in samples.
    #[must_use]
    pub const fn max_delay(&self) -> usize {
        self.buffer.len().saturating_sub(1)
    }

    /// Stores a sample in place of the oldest.
    #[inline]
    pub fn push(&mut self, sample: Sample) {
        self.push_packed(T::pack(sample));
    }

    #[inline(always)]
    pub(super) fn push_packed(&mut self, value: T) {
        self.newest = self.newest.wrapping_sub(1);
        if let Some(slot) = self.buffer.get_mut(self.newest) {
            *slot = value;
        } else if let Some((last, others)) = self.buffer.split_last_mut() {
            rarely();
            (*last, self.newest) = (value, others.len());
        }
    }

    /// The sample from `delay` pushes ago. A delay beyond the longest is clamped.
    #[inline]
    #[must_use]
    pub fn tap(&self, delay: usize) -> Sample {
        self.packed(delay).unpack()
    }

    /// Reads between samples with [`Linear`](crate::math::Linear),
    /// [`Hermite`](crate::math::Hermite) or your own curve. A delay beyond the longest is clamped.
    #[inline(always)]
    #[must_use]
    pub fn interpolate<I: Interpolator>(&self, delay: U32F32) -> Sample {
        let (whole, position) = ((delay.to_bits() >> 32) as usize, delay.to_bits() as u32);
        let first = whole.wrapping_sub(1);
        if first < self.buffer.len().saturating_sub(3) {
            self.interpolate_from::<I>(first, position)
        } else {
            near_an_end::<T, I>(self.buffer, self.newest, whole, position)
        }
    }

    /// Interpolates between four taps that the line holds, the newest of them at a delay of `first`.
    #[inline(always)]
    pub(super) fn interpolate_from<I: Interpolator>(&self, first: usize, position: u32) -> Sample {
        match self.four_at(self.index(first)) {
            Some(taps) => T::interpolate::<I>(taps, position),
            None => near_an_end::<T, I>(self.buffer, self.newest, first + 1, position),
        }
    }

    /// Fills the line with silence.
    pub fn reset(&mut self) {
        self.buffer.fill(T::EMPTY);
    }

    /// For a delay below the buffer's length.
    #[inline(always)]
    fn index(&self, delay: usize) -> usize {
        let index = self.newest + delay;
        index.min(index.wrapping_sub(self.buffer.len()))
    }

    /// Finding the last first lets one bounds check serve for all.
    #[inline(always)]
    fn four_at(&self, index: usize) -> Option<[T; 4]> {
        let last = *self.buffer.get(3..)?.get(index)?;
        let at = |offset| self.buffer.get(index + offset).copied();
        Some([at(0)?, at(1)?, at(2)?, last])
    }

    #[inline(always)]
    fn packed(&self, delay: usize) -> T {
        self.buffer.get(self.index(delay.min(self.max_delay()))).copied().unwrap_or(T::EMPTY)
    }

    /// Moves on by up to `most` samples, as far as neither the tap at `delay` nor the newest sample
    /// wraps. Returns the cells to tap and then to push to; the first sample has the last of each.
    #[inline(always)]
    pub(super) fn advance(&mut self, delay: usize, most: usize) -> [&[Cell<T>]; 2] {
        let read = self.index(delay.min(self.max_delay())) + 1;
        let write = if self.newest == 0 { self.buffer.len() } else { self.newest };
        let length = most.min(read).min(write);
        self.newest = write - length;
        let cells = Cell::from_mut(&mut *self.buffer).as_slice_of_cells();
        match (cells.get(read - length..read), cells.get(write - length..write)) {
            (Some(taps), Some(slots)) => [taps, slots],
            _ => [&[], &[]],
        }
    }
}

/// Interpolates where the four taps straddle an end of the buffer or of the line.
#[cold]
#[inline(never)]
fn near_an_end<T: Storage, I: Interpolator>(
    buffer: &[T],
    newest: usize,
    whole: usize,
    position: u32,
) -> Sample {
    let longest = buffer.len().saturating_sub(1);
    let tap = |delay: usize| {
        let index = newest + delay.min(longest);
        let wrapped = || buffer.get(index.wrapping_sub(buffer.len()));
        buffer.get(index).or_else(wrapped).copied().unwrap_or(T::EMPTY)
    };
    if whole >= longest {
        return tap(whole).unpack();
    }
    T::interpolate::<I>([whole.saturating_sub(1), whole, whole + 1, whole + 2].map(tap), position)
}

impl<T> fmt::Debug for DelayLine<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DelayLine").field("length", &self.buffer.len()).finish_non_exhaustive()
    }
}
