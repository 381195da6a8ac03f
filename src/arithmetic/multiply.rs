//! Multiplies, divides and clamps that cannot panic, in the form each core does best.

use super::processor::SHORT_MULTIPLIER;

/// `(a · b) >> 32`, exactly.
#[inline(always)]
pub(crate) const fn mul_high(a: i32, b: i32) -> i32 {
    if SHORT_MULTIPLIER { mul_high_by_halves(a, b) } else { ((a as i64 * b as i64) >> 32) as i32 }
}

/// `(a · b) >> 16`, exactly. On Cortex-M0 it takes a third of the work of [`mul_high`].
#[inline(always)]
pub(crate) const fn mul_high_16(a: i32, b: i16) -> i32 {
    if SHORT_MULTIPLIER { mul_high_16_by_halves(a, b) } else { mul_high(a, (b as i32) << 16) }
}

/// The whole product.
#[inline(always)]
pub(crate) const fn mul_wide(a: i32, b: i32) -> i64 {
    if SHORT_MULTIPLIER {
        ((mul_high_by_halves(a, b) as i64) << 32) | a.wrapping_mul(b) as u32 as i64
    } else {
        a as i64 * b as i64
    }
}

/// The whole product with a factor that has no sign.
#[inline(always)]
pub(crate) const fn mul_wide_unsigned(a: i32, b: u32) -> i64 {
    if SHORT_MULTIPLIER { mul_wide_unsigned_by_halves(a, b) } else { a as i64 * b as i64 }
}

#[inline(always)]
const fn mul_wide_unsigned_by_halves(a: i32, b: u32) -> i64 {
    // Read as signed, a factor with its top bit set is 2³² too small.
    let high = mul_high_by_halves(a, b as i32) + (a & (b as i32 >> 31));
    ((high as i64) << 32) | a.wrapping_mul(b as i32) as u32 as i64
}

#[inline(always)]
const fn mul_high_by_halves(a: i32, b: i32) -> i32 {
    let (a_high, a_low, b_high, b_low) = (a >> 16, a & 0xffff, b >> 16, b & 0xffff);
    let first = a_high * b_low + ((a_low as u32 * b_low as u32) >> 16) as i32;
    let second = a_low * b_high + (first & 0xffff);
    a_high * b_high + (first >> 16) + (second >> 16)
}

#[inline(always)]
const fn mul_high_16_by_halves(a: i32, b: i16) -> i32 {
    (a >> 16) * b as i32 + (((a & 0xffff) * b as i32) >> 16)
}

/// The nearest `i32`.
#[inline(always)]
pub(crate) const fn saturate(value: i64) -> i32 {
    if value as i32 as i64 == value { value as i32 } else { (value >> 63) as i32 ^ i32::MAX }
}

/// Like `Ord::clamp`, but `const` and without its assertion.
#[inline(always)]
pub(crate) const fn clamp(value: i32, min: i32, max: i32) -> i32 {
    let value = if value < min { min } else { value };
    if value > max { max } else { value }
}

/// The quotient rounded down; dividing by zero gives `u64::MAX`.
#[inline]
pub(crate) const fn divide(dividend: u64, divisor: u64) -> u64 {
    match dividend.checked_div(divisor) {
        Some(quotient) => quotient,
        None => u64::MAX,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::Random;

    #[test]
    fn multiplying_by_halves_gives_the_bits_of_a_long_multiply() {
        let mut random = Random::new(1);
        let corners = [i32::MIN, i32::MIN + 1, -65_536, -1, 0, 1, 65_535, 0x7fff_0000, i32::MAX];
        let corner_pairs = corners.iter().flat_map(|&a| corners.map(|b| (a, b)));
        let random_pairs =
            (0..100_000).map(|_| (random.next_u32() as i32, random.next_u32() as i32));
        for (a, b) in corner_pairs.chain(random_pairs) {
            assert_eq!(i64::from(mul_high_by_halves(a, b)), (i64::from(a) * i64::from(b)) >> 32);
            let unsigned = b as u32;
            assert_eq!(
                mul_wide_unsigned_by_halves(a, unsigned),
                i64::from(a) * i64::from(unsigned)
            );
            let short = (b >> 16) as i16;
            let expected = (i64::from(a) * i64::from(short)) >> 16;
            assert_eq!(i64::from(mul_high_16_by_halves(a, short)), expected);
        }
    }
}
