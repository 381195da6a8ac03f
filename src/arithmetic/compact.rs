//! Division and roots of 64-bit numbers in a known range, in a fraction of the flash that the
//! general routines of `core` and the compiler take.

/// The quotient rounded down, which must fit 32 bits.
#[inline(never)]
pub(crate) const fn short_quotient(dividend: u64, divisor: u32) -> u32 {
    // The quotient's bits enter `low` as the dividend's leave it.
    let (mut rest, mut low, mut round) = ((dividend >> 32) as u32, dividend as u32, 0);
    while round < 32 {
        let carries = rest >> 31 != 0;
        (rest, low) = (rest << 1 | low >> 31, low << 1);
        if carries || rest >= divisor {
            (rest, low) = (rest.wrapping_sub(divisor), low | 1);
        }
        round += 1;
    }
    low
}

/// The square root rounded down, of a value from 2⁵⁰ to under 2⁶².
pub(crate) const fn large_root(value: u64) -> u32 {
    // Newton's method falls to the root of the high word.
    let (high, mut upper) = ((value >> 32) as u32, 1 << 15);
    loop {
        let next = (upper + quotient(high, upper)) / 2;
        if next >= upper {
            break;
        }
        upper = next;
    }
    // One more step of it gives the lower half, too large by 64 at most.
    let rest = (high - upper * upper) << 15 | value as u32 >> 17;
    let mut root = (upper << 16) + quotient(rest, upper);
    while root as u64 * root as u64 > value {
        root -= 1;
    }
    root
}

/// The quotient rounded down; dividing by zero gives zero.
#[inline(always)]
pub(crate) const fn quotient(dividend: u32, divisor: u32) -> u32 {
    match dividend.checked_div(divisor) {
        Some(quotient) => quotient,
        None => 0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::Random;

    #[test]
    fn quotients_are_exact() {
        let mut random = Random::new(1);
        for round in 0..50_000 {
            let divisor = (random.next_u32() >> (round % 32)).max(1);
            let expected = random.next_u32() >> (round % 31);
            for rest in [0, divisor / 2, divisor - 1] {
                let dividend = u64::from(expected) * u64::from(divisor) + u64::from(rest);
                assert_eq!(short_quotient(dividend, divisor), expected);
            }
        }
    }

    #[test]
    fn roots_are_exact() {
        let mut random = Random::new(1);
        let roots = (0..50_000).map(|round| (random.next_u32() | 1 << 31) >> (1 + round % 6));
        for root in roots.chain([1 << 25, (1 << 25) + 0xffff, i32::MAX as u32]) {
            let square = u64::from(root).pow(2);
            for value in [square, square + u64::from(root), square + 2 * u64::from(root)] {
                assert_eq!(large_root(value), root);
            }
        }
    }
}
