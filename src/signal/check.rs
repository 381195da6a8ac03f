//! Range checks for the `const` constructors.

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

/// For a value and limits in thousandths of `unit`.
pub(crate) const fn check_thousandths(
    name: &'static str,
    unit: &'static str,
    [value, min, max]: [i64; 3],
) -> Checked {
    if min <= value && value <= max {
        return Ok(());
    }
    Err(ConfigError::thousandths(name, unit, value, min, max))
}

const UNLIMITED: i64 = i64::MAX;

/// For a value and limits with `fraction_bits`. A `max` of [`UNLIMITED`] goes unmentioned.
const fn check(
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
    let (value, min) = (thousandths(value, fraction_bits), thousandths(min, fraction_bits));
    let max = if max == UNLIMITED { max } else { thousandths(max, fraction_bits) };
    Err(ConfigError::thousandths(setting, unit, value, min, max))
}

/// The greatest value of a unit is no limit worth naming.
const fn limit(max: i64, greatest: i64) -> i64 {
    if max == greatest { UNLIMITED } else { max }
}

pub(crate) const fn check_hertz(
    name: &'static str,
    value: Hertz,
    min: Hertz,
    max: Hertz,
) -> Checked {
    let max = limit(max.to_bits() as i64, i32::MAX as i64);
    check(name, " Hz", [value.to_bits() as i64, min.to_bits() as i64, max], 15)
}

pub(crate) const fn check_time(name: &'static str, value: Time, min: Time, max: Time) -> Checked {
    let (value, min) = (value.to_micros() as i64, min.to_micros() as i64);
    let max = limit(max.to_micros() as i64, u32::MAX as i64);
    check_thousandths(name, " ms", [value, min, max])
}

pub(crate) const fn check_ratio(
    name: &'static str,
    value: Ratio,
    min: Ratio,
    max: Ratio,
) -> Checked {
    let max = limit(max.to_bits() as i64, u32::MAX as i64);
    check(name, "", [value.to_bits() as i64, min.to_bits() as i64, max], 16)
}

/// For the raw bits of a share and its limits, which are named in percent.
pub(crate) const fn check_percent(
    name: &'static str,
    [value, min, max]: [i32; 3],
    fraction_bits: u32,
) -> Checked {
    check(name, "%", [value as i64 * 100, min as i64 * 100, max as i64 * 100], fraction_bits)
}

/// For limits in whole decibels.
pub(crate) const fn check_decibels(
    name: &'static str,
    value: Decibels,
    min: i32,
    max: i32,
) -> Checked {
    check(name, " dB", [value.to_bits() as i64, (min as i64) << 16, (max as i64) << 16], 16)
}
