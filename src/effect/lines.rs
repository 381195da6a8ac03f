//! The one or two delay lines of an effect, in a buffer that it borrows or owns.

use core::fmt;
use core::marker::PhantomData;

use super::storage::{check_length, clear};
use super::{DelayLine, Storage};
use crate::ConfigError;
use crate::signal::check::ensure;

/// What an effect needs of its buffer.
#[derive(Clone, Copy)]
pub(super) struct Needs {
    /// What an error calls the buffer's length, in mono and in stereo.
    pub(super) names: [&'static str; 2],
    pub(super) channels: usize,
    /// For each channel.
    pub(super) length: usize,
}

impl Needs {
    const fn check(self, available: usize) -> Result<(), ConfigError> {
        let name = self.names[(self.channels > 1) as usize];
        check_length(name, available, self.length.saturating_mul(self.channels))
    }
}

/// In stereo each line has half of the buffer, and the two move together.
pub(super) struct Lines<'a, T, B> {
    buffer: B,
    newest: usize,
    borrow: PhantomData<&'a mut [T]>,
}

impl<'a, T: Storage> Lines<'a, T, &'a mut [T]> {
    pub(super) const fn borrowed(buffer: &'a mut [T], needs: Needs) -> Result<Self, ConfigError> {
        ensure!(needs.check(buffer.len()));
        clear(buffer, T::EMPTY);
        Ok(Self { buffer, newest: 0, borrow: PhantomData })
    }
}

impl<T: Storage, const LENGTH: usize> Lines<'_, T, [T; LENGTH]> {
    pub(super) const fn owned(needs: Needs) -> Result<Self, ConfigError> {
        ensure!(needs.check(LENGTH));
        Ok(Self { buffer: [T::EMPTY; LENGTH], newest: 0, borrow: PhantomData })
    }
}

impl<T: Storage, B: AsMut<[T]>> Lines<'_, T, B> {
    /// Lends the lines of 1 or 2 `channels`. In mono the second is empty.
    #[inline(always)]
    pub(super) fn with<R>(
        &mut self,
        channels: usize,
        work: impl FnOnce(&mut [DelayLine<'_, T>; 2]) -> R,
    ) -> R {
        let buffer = self.buffer.as_mut();
        let length = buffer.len() / channels;
        let used = buffer.get_mut(..length * channels);
        let (first, second) =
            used.and_then(|used| used.split_at_mut_checked(length)).unwrap_or_default();
        let mut lines =
            [DelayLine::resume(first, self.newest), DelayLine::resume(second, self.newest)];
        let result = work(&mut lines);
        self.newest = lines[0].newest();
        result
    }

    /// The longest delay of each line, in samples.
    #[inline(always)]
    pub(super) fn max_delay(&mut self, channels: usize) -> usize {
        self.with(channels, |[line, _]| line.max_delay())
    }

    pub(super) fn reset(&mut self) {
        self.buffer.as_mut().fill(T::EMPTY);
    }
}

impl<T, B> fmt::Debug for Lines<'_, T, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lines").finish_non_exhaustive()
    }
}
