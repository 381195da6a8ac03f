//! The formats in which a delay keeps audio.

use crate::arithmetic::clip;
use crate::math::Interpolator;
use crate::{ConfigError, Sample};

/// The format of a delay's buffer. It cannot be implemented elsewhere.
///
/// - [`Sample`] keeps the whole range and precision.
/// - `i16` takes half the RAM. It clips at ±2, which leaves 6 dB for feedback to build up in, and
///   its noise is 90 dB below a full-scale sine, whatever the level. Wherever there may be feedback
///   it rounds towards zero, so that the feedback dies away.
pub trait Storage: Format {}

impl Storage for Sample {}
impl Storage for i16 {}

#[doc(hidden)]
#[expect(unnameable_types, reason = "keeps other crates from implementing `Storage`")]
pub trait Format: Copy {
    const EMPTY: Self;
    /// The most that interpolation errs by, in Q26.
    const INTERPOLATION_ERROR: i32;

    fn pack(sample: Sample) -> Self;

    /// For a line with no feedback.
    fn pack_nearest(sample: Sample) -> Self;

    /// From a value in Q26, which has room for the sum of two samples.
    fn pack_sum(sum: i32) -> Self;

    fn unpack(self) -> Sample;

    fn interpolate<I: Interpolator>(taps: [Self; 4], position: u32) -> Sample;
}

impl Format for Sample {
    const EMPTY: Self = Self::ZERO;
    const INTERPOLATION_ERROR: i32 = 64;

    #[inline(always)]
    fn pack(sample: Sample) -> Self {
        sample
    }

    #[inline(always)]
    fn pack_nearest(sample: Sample) -> Self {
        sample
    }

    #[inline(always)]
    fn pack_sum(sum: i32) -> Self {
        Self::from_bits(clip(sum, 31) << 1)
    }

    #[inline(always)]
    fn unpack(self) -> Sample {
        self
    }

    #[inline(always)]
    fn interpolate<I: Interpolator>(taps: [Self; 4], position: u32) -> Sample {
        I::interpolate(taps, position)
    }
}

impl Format for i16 {
    const EMPTY: Self = 0;
    const INTERPOLATION_ERROR: i32 = 1 << 12;

    #[inline(always)]
    fn pack(sample: Sample) -> Self {
        clip(sample.to_bits() / (1 << 13), 16) as i16
    }

    #[inline(always)]
    fn pack_nearest(sample: Sample) -> Self {
        clip(((sample.to_bits() >> 12) + 1) >> 1, 16) as i16
    }

    #[inline(always)]
    fn pack_sum(sum: i32) -> Self {
        clip(sum / (1 << 12), 16) as i16
    }

    #[inline(always)]
    fn unpack(self) -> Sample {
        Sample::from_bits(i32::from(self) << 13)
    }

    #[inline(always)]
    fn interpolate<I: Interpolator>(taps: [Self; 4], position: u32) -> Sample {
        I::interpolate_q14(taps, position)
    }
}

/// Overwrites a buffer with one value, in a `const fn`.
pub(super) const fn clear<T: Copy>(buffer: &mut [T], silence: T) {
    let mut index = 0;
    while index < buffer.len() {
        buffer[index] = silence;
        index += 1;
    }
}

/// Whether a buffer has room for `length` items.
pub(super) const fn check_length(
    name: &'static str,
    available: usize,
    length: usize,
) -> Result<(), ConfigError> {
    if available < length { Err(ConfigError::too_short(name, available, length)) } else { Ok(()) }
}

/// The first `length` items of a buffer, cleared.
pub(super) const fn claim<T: Copy>(buffer: &mut [T], length: usize, silence: T) -> &mut [T] {
    let length = if length < buffer.len() { length } else { buffer.len() };
    let (used, _) = buffer.split_at_mut(length);
    clear(used, silence);
    used
}
