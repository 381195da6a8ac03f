//! Range checks for the `const` constructors of filters and effects.

use crate::{ConfigError, Decibels, Hertz, Ratio, Time};

/// The `?` operator, for a `const fn`.
macro_rules! ensure {
    ($result:expr) => {
        match $result {
            Ok(value) => value,
            Err(error) => return Err(error),
        }
    };
}

pub(crate) use ensure;

type Checked = Result<(), ConfigError>;

/// For a value and limits with `fraction_bits`.
pub(crate) const fn check_fixed(
    setting: &'static str,
    unit: &'static str,
    [value, min, max]: [i64; 3],
    fraction_bits: u32,
) -> Checked {
    const fn thousandths(bits: i64, fraction_bits: u32) -> i64 {
        (((bits * 2000) >> fraction_bits) + 1) >> 1
    }
    if min <= value && value <= max {
        return Ok(());
    }
    let (min, max) = (thousandths(min, fraction_bits), thousandths(max, fraction_bits));
    Err(ConfigError::thousandths(setting, unit, thousandths(value, fraction_bits), min, max))
}

pub(crate) const fn check_hertz(
    name: &'static str,
    value: Hertz,
    min: Hertz,
    max: Hertz,
) -> Checked {
    if min.to_bits() <= value.to_bits() && value.to_bits() <= max.to_bits() {
        return Ok(());
    }
    Err(ConfigError::hertz(name, value, min, max))
}

pub(crate) const fn check_time(name: &'static str, value: Time, min: Time, max: Time) -> Checked {
    if min.to_micros() <= value.to_micros() && value.to_micros() <= max.to_micros() {
        return Ok(());
    }
    Err(ConfigError::time(name, value, min, max))
}

pub(crate) const fn check_ratio(
    name: &'static str,
    value: Ratio,
    min: Ratio,
    max: Ratio,
) -> Checked {
    check_fixed(name, "", [value.to_bits() as i64, min.to_bits() as i64, max.to_bits() as i64], 16)
}

/// For limits in whole decibels.
pub(crate) const fn check_decibels(
    name: &'static str,
    value: Decibels,
    min: i32,
    max: i32,
) -> Checked {
    check_fixed(name, " dB", [value.to_bits() as i64, (min as i64) << 16, (max as i64) << 16], 16)
}
