//! The sample rate, and conversions between physical units and samples.

use core::fmt;

use super::text::Thousandths;
use super::{ConfigError, Hertz, Time};
use crate::arithmetic::{divide, mul_wide, saturate};

const MIN_MILLIHERTZ: u32 = 1000;
const MAX_MILLIHERTZ: u32 = 4_000_000_000;

/// Samples per second, from 1 Hz to 4 MHz in steps of 0.001 Hz.
///
/// Give blocks the rate that the hardware achieves, not the one that was asked for: a 45 µs timer
/// taken for 22,050 Hz plays 13.5 cents sharp.
///
/// ```
/// use fixtone::SampleRate;
///
/// const CODEC: SampleRate = SampleRate::hz::<48_000>();
/// let timer = SampleRate::from_ratio(1_000_000, 45)?;
/// assert_eq!(timer.to_millihertz(), 22_222_222);
/// assert!(SampleRate::new(0).is_err());
/// # Ok::<(), fixtone::ConfigError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SampleRate {
    millihertz: u32,
    // `reciprocal >> shift` is the phase step per raw unit of `Hertz`, so tuning needs no division.
    reciprocal: i32,
    shift: u8,
}

impl SampleRate {
    /// A rate known at compile time. One out of range does not compile.
    #[must_use]
    pub const fn hz<const HZ: u32>() -> Self {
        crate::const_ok!(Self::new(HZ))
    }

    /// A whole number of samples per second.
    ///
    /// # Errors
    /// If the rate is not between 1 Hz and 4 MHz.
    pub const fn new(hz: u32) -> Result<Self, ConfigError> {
        Self::from_millihertz(hz as u64 * 1000)
    }

    /// The rate of a clock in hertz after a divider.
    ///
    /// # Errors
    /// If the divider is zero, or the rate is not between 1 Hz and 4 MHz.
    pub const fn from_ratio(clock_hz: u32, divider: u32) -> Result<Self, ConfigError> {
        if divider == 0 {
            return Err(ConfigError::count("clock divider", 0, 1, u32::MAX as i64));
        }
        Self::from_millihertz(divide(clock_hz as u64 * 1000 + divider as u64 / 2, divider as u64))
    }

    /// A rate in thousandths of a hertz.
    ///
    /// # Errors
    /// If the rate is not between 1 Hz and 4 MHz.
    pub const fn from_millihertz(millihertz: u64) -> Result<Self, ConfigError> {
        if millihertz < MIN_MILLIHERTZ as u64 || millihertz > MAX_MILLIHERTZ as u64 {
            let value = if millihertz > i64::MAX as u64 { i64::MAX } else { millihertz as i64 };
            let (min, max) = (MIN_MILLIHERTZ as i64, MAX_MILLIHERTZ as i64);
            return Err(ConfigError::thousandths("sample rate", " Hz", value, min, max));
        }
        // The dividend is just under 2^27, so this shift leaves a quotient of 29 to 31 bits.
        let shift = 66 - millihertz.leading_zeros();
        let reciprocal = divide(((1000 << 17) << shift) + millihertz / 2, millihertz) as i32;
        Ok(Self { millihertz: millihertz as u32, reciprocal, shift: shift as u8 })
    }

    /// A whole multiple of the rate, as for a block that runs
    /// [`Oversampled`](crate::resample::Oversampled).
    ///
    /// # Errors
    /// If the product is not between 1 Hz and 4 MHz.
    pub const fn times(self, factor: u32) -> Result<Self, ConfigError> {
        Self::from_millihertz(self.millihertz as u64 * factor as u64)
    }

    /// The rate rounded to whole hertz.
    #[must_use]
    pub const fn to_hz(self) -> u32 {
        (self.millihertz + 500) / 1000
    }

    /// The rate in thousandths of a hertz.
    #[must_use]
    pub const fn to_millihertz(self) -> u32 {
        self.millihertz
    }

    /// Half the rate: the highest frequency that it can carry. Saturates at [`Hertz::MAX`].
    #[must_use]
    pub const fn nyquist(self) -> Hertz {
        Hertz::saturate(((self.millihertz as u64 * (1 << 14)) / 1000) as i64)
    }

    /// The nearest number of samples to a time, saturating.
    #[must_use]
    pub const fn samples(self, time: Time) -> u32 {
        // 10⁹ is 2⁹ × 1,953,125. The reciprocal gives the exact quotient with no 64-bit division.
        const RECIPROCAL_Q84: u128 = (1u128 << 84).div_ceil(1_953_125);
        let billionths = time.to_micros() as u64 * self.millihertz as u64 + 500_000_000;
        let samples = (((billionths >> 9) as u128 * RECIPROCAL_Q84) >> 84) as u64;
        if samples > u32::MAX as u64 { u32::MAX } else { samples as u32 }
    }

    /// The time that a number of samples lasts, saturating.
    #[must_use]
    pub const fn time(self, samples: u32) -> Time {
        let rate = self.millihertz as u64;
        let micros = divide(samples as u64 * 1_000_000_000 + rate / 2, rate);
        if micros > u32::MAX as u64 { Time::MAX } else { Time::micros(micros as u32) }
    }

    /// How far a frequency turns in one sample, where 2³² is a whole cycle.
    /// Frequencies beyond ±half the rate are held there.
    #[inline]
    #[must_use]
    pub const fn phase_step(self, frequency: Hertz) -> i32 {
        saturate(mul_wide(frequency.to_bits(), self.reciprocal) >> (self.shift & 63))
    }
}

impl fmt::Display for SampleRate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} Hz", Thousandths(self.millihertz.into()))
    }
}

impl fmt::Debug for SampleRate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for SampleRate {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "{=u32}.{=u32:03} Hz", self.millihertz / 1000, self.millihertz % 1000);
    }
}

/// Stored in millihertz.
#[cfg(feature = "serde")]
impl serde::Serialize for SampleRate {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.millihertz.serialize(serializer)
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for SampleRate {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        super::serde_unit::raw_or_text(deserializer, |raw: u32| Self::from_millihertz(raw.into()))
    }
}

#[cfg(test)]
mod tests {
    use super::SampleRate;
    use crate::Time;
    use crate::math::Random;

    #[test]
    fn the_reciprocal_gives_the_samples_of_a_division() {
        let mut random = Random::new(1);
        let any = (0..100_000).map(|n| (random.next_u32() >> (n % 20), random.next_u32()));
        // Either side of half a sample, and the greatest product.
        let edges = [(1, 499_999_999), (1, 500_000_000), (u32::MAX, u32::MAX)];
        for (millihertz, micros) in any.chain(edges) {
            let rate = SampleRate { millihertz, ..SampleRate::hz::<1000>() };
            let exact = (u64::from(millihertz) * u64::from(micros) + 500_000_000) / 1_000_000_000;
            assert_eq!(u64::from(rate.samples(Time::micros(micros))), exact.min(u32::MAX.into()));
        }
    }
}
