//! One instant of audio, on one channel or two.

use core::fmt::Debug;
use core::ops::{Add, Mul, Neg, Sub};

use super::{Gain, Sample};

mod sealed {
    #[expect(unnameable_types, reason = "keeps other crates from implementing `Frame`")]
    pub trait Sealed {}
    impl Sealed for super::Sample {}
    impl Sealed for super::Stereo {}
}

/// One instant of audio: a [`Sample`] or a [`Stereo`] pair. It cannot be implemented elsewhere.
pub trait Frame:
    sealed::Sealed
    + Copy
    + Debug
    + Default
    + PartialEq
    + From<Sample>
    + Add<Output = Self>
    + Mul<Sample, Output = Self>
    + Mul<Gain, Output = Self>
{
    /// Silence.
    const SILENCE: Self;

    /// Applies a function to each channel, left first.
    #[must_use]
    fn map(self, function: impl FnMut(Sample) -> Sample) -> Self;

    /// The level of the louder channel.
    fn peak(self) -> Sample;
}

impl Frame for Sample {
    const SILENCE: Self = Self::ZERO;

    #[inline]
    fn map(self, mut function: impl FnMut(Sample) -> Sample) -> Self {
        function(self)
    }

    #[inline]
    fn peak(self) -> Sample {
        self.abs()
    }
}

/// A pair of samples.
///
/// ```
/// use fixtone::{Sample, Stereo};
///
/// let frame = Stereo::new(Sample::ONE, Sample::ZERO);
/// assert_eq!(frame.to_mono().to_f32(), 0.5);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[repr(C)]
pub struct Stereo {
    /// The left channel.
    pub left: Sample,
    /// The right channel.
    pub right: Sample,
}

impl Stereo {
    /// Silence.
    pub const ZERO: Self = Self::new(Sample::ZERO, Sample::ZERO);

    /// A frame from its two channels.
    #[inline]
    #[must_use]
    pub const fn new(left: Sample, right: Sample) -> Self {
        Self { left, right }
    }

    /// The mean of the two channels.
    #[inline]
    #[must_use]
    pub const fn to_mono(self) -> Sample {
        Sample::from_bits(self.left.to_bits().midpoint(self.right.to_bits()))
    }
}

impl Frame for Stereo {
    const SILENCE: Self = Self::ZERO;

    #[inline]
    fn map(self, mut function: impl FnMut(Sample) -> Sample) -> Self {
        Self::new(function(self.left), function(self.right))
    }

    #[inline]
    fn peak(self) -> Sample {
        self.left.abs().max(self.right.abs())
    }
}

impl From<Sample> for Stereo {
    /// The same sample on both channels.
    #[inline]
    fn from(sample: Sample) -> Self {
        Self::new(sample, sample)
    }
}

impl Add for Stereo {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self::new(self.left + other.left, self.right + other.right)
    }
}

impl Sub for Stereo {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::new(self.left - other.left, self.right - other.right)
    }
}

impl Neg for Stereo {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::new(-self.left, -self.right)
    }
}

impl<T: Copy> Mul<T> for Stereo
where
    Sample: Mul<T, Output = Sample>,
{
    type Output = Self;

    #[inline]
    fn mul(self, factor: T) -> Self {
        Self::new(self.left * factor, self.right * factor)
    }
}
