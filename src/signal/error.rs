//! The crate's one error type.

use core::fmt;

use super::text::Text;
use super::{Hertz, Time};

/// A setting that lies outside its allowed range.
///
/// ```
/// let error = fixtone::SampleRate::new(0).unwrap_err();
/// assert_eq!(error.to_string(), "sample rate is 0 Hz, but must be from 1 to 4000000 Hz");
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ConfigError {
    setting: &'static str,
    unit: &'static str,
    // In thousandths of the unit.
    value: i64,
    min: i64,
    max: i64,
}

impl ConfigError {
    /// The name of the setting at fault.
    #[must_use]
    pub const fn setting(&self) -> &'static str {
        self.setting
    }

    /// What `Display` writes, for `const_ok!`.
    #[doc(hidden)]
    #[must_use]
    pub const fn __message(&self) -> Text {
        let mut text = Text::EMPTY;
        text.push(self.setting).push(" is ").push_thousandths(self.value).push(self.unit);
        text.push(", but must be ");
        if self.max == i64::MAX {
            text.push("at least ").push_thousandths(self.min);
        } else if self.min == self.max {
            text.push_thousandths(self.min);
        } else {
            text.push("from ").push_thousandths(self.min).push(" to ").push_thousandths(self.max);
        }
        text.push(self.unit);
        text
    }

    /// For values in thousandths of `unit`, which starts with a space. A `max` of `i64::MAX` reads
    /// as no upper limit.
    pub(crate) const fn thousandths(
        setting: &'static str,
        unit: &'static str,
        value: i64,
        min: i64,
        max: i64,
    ) -> Self {
        Self { setting, unit, value, min, max }
    }

    /// For whole numbers.
    pub(crate) const fn count(setting: &'static str, value: i64, min: i64, max: i64) -> Self {
        let (value, min) = (value.saturating_mul(1000), min.saturating_mul(1000));
        Self::thousandths(setting, "", value, min, max.saturating_mul(1000))
    }

    /// For storage that is too short.
    pub(crate) const fn too_short(setting: &'static str, length: usize, needed: usize) -> Self {
        Self::count(setting, length as i64, needed as i64, i64::MAX)
    }

    /// For frequencies.
    pub(crate) const fn hertz(setting: &'static str, value: Hertz, min: Hertz, max: Hertz) -> Self {
        const fn millihertz(frequency: Hertz) -> i64 {
            (frequency.to_bits() as i64 * 1000 + (1 << 14)) >> 15
        }
        Self::thousandths(setting, " Hz", millihertz(value), millihertz(min), millihertz(max))
    }

    /// For times.
    pub(crate) const fn time(setting: &'static str, value: Time, min: Time, max: Time) -> Self {
        let (min, max) = (min.to_micros() as i64, max.to_micros() as i64);
        Self::thousandths(setting, " ms", value.to_micros() as i64, min, max)
    }
}

impl fmt::Display for ConfigError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.__message().as_str())
    }
}

// `unwrap` prints this form, so it too says what to do.
impl fmt::Debug for ConfigError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ConfigError({self})")
    }
}

impl core::error::Error for ConfigError {}

#[cfg(feature = "defmt")]
impl defmt::Format for ConfigError {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "{}", defmt::Display2Format(self));
    }
}

/// Unwraps a `Result<_, ConfigError>` at compile time, as for a `const` or a `static`.
///
/// ```
/// use fixtone::{SampleRate, const_ok};
///
/// const RATE: SampleRate = const_ok!(SampleRate::from_ratio(80_000_000, 3628));
/// assert_eq!(RATE.to_hz(), 22_051);
/// ```
///
/// A bad configuration stops the build with the error's message:
///
/// ```compile_fail,E0080
/// # use fixtone::{SampleRate, const_ok};
/// const RATE: SampleRate = const_ok!(SampleRate::from_ratio(80_000_000, 0));
/// ```
#[macro_export]
macro_rules! const_ok {
    ($result:expr) => {
        const {
            match $result {
                ::core::result::Result::Ok(value) => value,
                ::core::result::Result::Err(error) => {
                    ::core::panic!("{}", $crate::ConfigError::__message(&error).as_str())
                }
            }
        }
    };
}
