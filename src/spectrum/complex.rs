//! A bin's value, and its magnitude, power and level.

use core::ops::{Add, Mul, Neg, Sub};

use fixed::types::U10F54;

use crate::arithmetic::{leading_zeros, log2_q24, mul_wide};
use crate::{Decibels, Gain, Sample};

/// A complex number made of two [`Sample`]s. All arithmetic saturates.
///
/// ```
/// use fixtone::{Sample, spectrum::Complex};
///
/// let bin = Complex::new(Sample::from_f32(0.375), Sample::from_f32(-0.5));
/// assert_eq!(bin.magnitude().to_i16(), 20_480);
/// assert_eq!(bin.power(), 0.390_625);
/// assert!((bin.to_decibels().to_f32() + 4.082).abs() < 0.001);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Complex {
    /// The real part.
    pub re: Sample,
    /// The imaginary part.
    pub im: Sample,
}

/// √(1 + r²) − 1 in Q17 for r = i/64, with a spare entry so that r = 1 has a neighbour.
static EXCESS: [u16; 66] = {
    let mut table = [0; 66];
    let mut i = 0;
    while i < 66 {
        table[i] = (((4096 + (i * i) as u64) << 24).isqrt().div_ceil(2) - (1 << 17)) as u16;
        i += 1;
    }
    table
};

impl Complex {
    /// Zero.
    pub const ZERO: Self = Self::new(Sample::ZERO, Sample::ZERO);

    /// From the real and imaginary parts.
    #[inline]
    #[must_use]
    pub const fn new(re: Sample, im: Sample) -> Self {
        Self { re, im }
    }

    /// The distance from zero, within one step plus 0.005% (0.0005 dB), saturating.
    #[inline]
    #[must_use]
    pub const fn magnitude(self) -> Sample {
        let (re, im) = (self.re.to_bits().unsigned_abs(), self.im.to_bits().unsigned_abs());
        let (long, short) = if re > im { (re, im) } else { (im, re) };
        if long == 0 {
            return Sample::ZERO;
        }
        // Raised to the top of the word, the sides give their ratio in Q16 by one short division.
        let zeros = leading_zeros(long);
        let (long, short) = (long << zeros, short << zeros);
        let divisor = (long >> 16) | (1 << 15);
        let ratio = short / divisor;
        let index = if ratio >> 10 < 64 { (ratio >> 10) as usize } else { 64 };
        let (from, to) = (EXCESS[index] as u32, EXCESS[index + 1] as u32);
        let excess = from + (((to - from) * (ratio & 1023)) >> 10);
        let half = (long >> 1) + ((divisor * excess) >> 2);
        let magnitude = if zeros < 2 {
            if zeros == 0 || half >> 31 != 0 { i32::MAX as u32 } else { half }
        } else {
            ((half >> (zeros - 2)) + 1) >> 1
        };
        Sample::from_bits(magnitude as i32)
    }

    /// The square of the magnitude, exactly.
    #[inline]
    #[must_use]
    pub const fn power(self) -> U10F54 {
        let (re, im) = (self.re.to_bits(), self.im.to_bits());
        U10F54::from_bits(mul_wide(re, re) as u64 + mul_wide(im, im) as u64)
    }

    /// The level of the magnitude relative to 1, within 0.0001 dB. Zero gives [`Decibels::MIN`].
    #[inline(always)] // so that a loop over bins loads the constants once
    #[must_use]
    pub const fn to_decibels(self) -> Decibels {
        match self.power().to_bits() {
            0 => Decibels::MIN,
            power => Decibels::from_octaves_q24((log2_q24(power) >> 1) - (27 << 24)),
        }
    }

    /// With the imaginary part negated.
    #[inline]
    #[must_use]
    pub const fn conjugate(self) -> Self {
        Self::new(self.re, Sample::from_bits(self.im.to_bits().saturating_neg()))
    }
}

impl From<Sample> for Complex {
    #[inline]
    fn from(re: Sample) -> Self {
        Self::new(re, Sample::ZERO)
    }
}

impl Add for Complex {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self::new(self.re + other.re, self.im + other.im)
    }
}

impl Sub for Complex {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::new(self.re - other.re, self.im - other.im)
    }
}

impl Neg for Complex {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::new(-self.re, -self.im)
    }
}

impl Mul for Complex {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        // Halved, so that two of the greatest products can be added.
        let half = |a: Sample, b: Sample| mul_wide(a.to_bits(), b.to_bits()) >> 1;
        Self::new(
            Sample::saturate((half(self.re, other.re) - half(self.im, other.im)) >> 26),
            Sample::saturate((half(self.re, other.im) + half(self.im, other.re)) >> 26),
        )
    }
}

impl Mul<Gain> for Complex {
    type Output = Self;

    #[inline]
    fn mul(self, gain: Gain) -> Self {
        Self::new(self.re * gain, self.im * gain)
    }
}
