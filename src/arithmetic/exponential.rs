//! Powers and logarithms.

use core::f64::consts::{LN_2, LOG2_E};

use super::{divide, leading_zeros, mul_high};

const Q30: f64 = (1 << 30) as f64;

/// 2 to the power x, for x from 0 to 1. Only evaluated at compile time.
const fn power_of_two(x: f64) -> f64 {
    let (mut sum, mut term, mut n) = (0.0, 1.0, 1.0);
    while n < 24.0 {
        sum += term;
        term *= x * LN_2 / n;
        n += 1.0;
    }
    sum
}

/// The base-2 logarithm of x from 1 to 2. Only evaluated at compile time.
const fn logarithm(x: f64) -> f64 {
    let z = (x - 1.0) / (x + 1.0);
    let (mut sum, mut power, mut n) = (0.0, z, 1.0);
    while n < 40.0 {
        sum += power / n;
        power *= z * z;
        n += 2.0;
    }
    2.0 * sum * LOG2_E
}

/// 2^(i/32) in Q30.
static POWERS: [i32; 32] = {
    let mut table = [0; 32];
    let mut i = 0;
    while i < 32 {
        table[i] = (power_of_two(i as f64 / 32.0) * Q30 + 0.5) as i32;
        i += 1;
    }
    table
};

/// For x = 1 + i/32: 1/x and log₂ x, both in Q30.
static LOGARITHMS: [(i32, i32); 32] = {
    let mut table = [(0, 0); 32];
    let mut i = 0;
    while i < 32 {
        let x = 1.0 + i as f64 / 32.0;
        table[i] = ((Q30 / x + 0.5) as i32, (logarithm(x) * Q30 + 0.5) as i32);
        i += 1;
    }
    table
};

/// 2^(fraction / 2³²) in Q30, within 2 parts in 10⁸.
#[inline]
pub(crate) const fn exp2_fraction_q30(fraction: u32) -> u32 {
    const LN_2_Q31: i32 = (LN_2 * 2.0 * Q30) as i32;
    let base = POWERS[(fraction >> 27) as usize];
    // The rest, as a natural exponent in Q32, is under 0.022: a cubic series is enough.
    let x = mul_high(((fraction & 0x07ff_ffff) << 1) as i32, LN_2_Q31);
    let square = mul_high(x, x);
    let growth = x + (square >> 1) + mul_high(square, mul_high(x, 715_827_883));
    base as u32 + mul_high(base, growth) as u32
}

/// `value · 2^(octaves / 2²⁴)`, rounded and saturating.
#[inline]
pub(crate) const fn scale_by_octaves(value: u32, octaves: i32) -> u32 {
    let product = value as u64 * exp2_fraction_q30((octaves as u32) << 8) as u64;
    let shift = 30 - (octaves >> 24);
    let scaled = if shift > 63 {
        0
    } else if shift > 0 {
        ((product >> (shift - 1)) + 1) >> 1
    } else if product >> 32 == 0 && shift > -32 {
        product << -shift
    } else {
        u64::MAX
    };
    if scaled > u32::MAX as u64 { u32::MAX } else { scaled as u32 }
}

/// log₂ of an integer in Q24, within 4 steps. Zero gives `i32::MIN`.
#[inline]
pub(crate) const fn log2_q24(value: u64) -> i32 {
    const LOG2_E_Q30: i32 = (LOG2_E * Q30) as i32;
    if value == 0 {
        return i32::MIN;
    }
    let (high, low) = ((value >> 32) as u32, value as u32);
    let (high, low, top) = if high == 0 { (low, 0, 31) } else { (high, low, 63) };
    let zeros = leading_zeros(high) & 31;
    let fraction = high << zeros << 1 | low >> (31 - zeros);
    let (reciprocal, base) = LOGARITHMS[(fraction >> 27) as usize];
    // The rest is a factor 1 + x with x under 1/32, in Q32.
    let x = mul_high(((fraction & 0x07ff_ffff) << 2) as i32, reciprocal);
    let square = mul_high(x, x);
    let natural = x - (square >> 1) + mul_high(square, mul_high(x, 1_431_655_765) - (square >> 2));
    (((top - zeros) as i32) << 24) + ((base + mul_high(natural, LOG2_E_Q30) + 32) >> 6)
}

/// 1 − e^(−1/τ) in Q32: the share of its distance that a one-pole lag covers in a sample, for a
/// time constant of `samples_q16 / 2¹⁶` samples. It is never zero.
pub(crate) const fn decay_q32(samples_q16: u64) -> u32 {
    const LOG2_E_Q24: u64 = (LOG2_E * 16_777_216.0) as u64;
    let x = divide(1 << 48, samples_q16);
    if x >= 22 << 32 {
        u32::MAX
    } else if x < 1 << 26 {
        // The series keeps the precision that a subtraction from 1 would lose.
        let square = (x * x) >> 32;
        let share = (x - square / 2 + ((square * x) >> 32) / 6) as u32;
        if share == 0 { 1 } else { share }
    } else {
        !scale_by_octaves(u32::MAX, -(((x * LOG2_E_Q24) >> 32) as i32))
    }
}
