//! Rounding to an output's coarse steps, with dither and noise shaping.

use super::NoiseShaping;
use super::triangle::Triangle;
use crate::ConfigError;

/// Levels and weights are both Q12, so their products need no long multiply.
pub(super) const FRACTION_BITS: u32 = 12;

/// Rounds to whole steps with TPDF dither, and feeds each error into the next `ORDER` roundings.
///
/// The caller clips afterwards. Clipping therefore never enters the loop, which stays bounded and
/// has nothing to recover from.
#[derive(Clone, Debug)]
pub(super) struct Quantizer<const ORDER: usize> {
    /// The terms of the noise's transfer function after the first, which is 1.
    weights: [i32; ORDER],
    /// What past errors add to each of the next inputs, in Q24 steps.
    owed: [i32; ORDER],
    triangle: Triangle,
}

impl<const ORDER: usize> Quantizer<ORDER> {
    /// An error is at most 1.5 steps, so the weights' sizes must add up to less than 85.
    pub(super) const fn new(weights: [i32; ORDER]) -> Self {
        Self { weights, owed: [0; ORDER], triangle: Triangle::new(0) }
    }

    pub(super) const fn plain(shaping: NoiseShaping) -> Self {
        let (terms, mut weights, mut age) = (shaping.weights(), [0; ORDER], 0);
        while age < terms.len() {
            weights[age] = terms[age] << FRACTION_BITS;
            age += 1;
        }
        Self::new(weights)
    }

    /// The most steps by which a code strays from the signal, rounded up.
    pub(super) const fn swing(&self) -> u32 {
        let (mut total, mut age) = (1 << FRACTION_BITS, 0);
        while age < ORDER {
            total += self.weights[age].unsigned_abs();
            age += 1;
        }
        (3 * total).div_ceil(2 << FRACTION_BITS)
    }

    /// Turns Q12 steps into whole ones, earliest first.
    #[inline(always)]
    pub(super) fn round<const N: usize>(&mut self, levels: &mut [i32; N]) {
        for level in levels {
            let wanted = *level + (self.owed[0] >> FRACTION_BITS);
            *level = (wanted + self.triangle.next(FRACTION_BITS)) >> FRACTION_BITS;
            let error = (*level << FRACTION_BITS) - wanted;
            for age in 0..ORDER {
                self.owed[age] = self.owed.get(age + 1).unwrap_or(&0) + self.weights[age] * error;
            }
        }
    }

    pub(super) const fn reset(&mut self) {
        *self = Self::new(self.weights);
    }
}

/// Adds an offset to each level, and clamps it to the range from zero to `top`.
#[inline(always)]
pub(super) fn clip_codes<const N: usize>(levels: [i32; N], offset: i32, top: i32) -> [u16; N] {
    let mut codes = [0; N];
    for (code, level) in codes.iter_mut().zip(levels) {
        *code = clip_to(level + offset, top) as u16;
    }
    codes
}

/// Clamps to the range from zero to `top`, with one comparison if the value is within it.
#[inline(always)]
pub(super) const fn clip_to(value: i32, top: i32) -> i32 {
    if value as u32 <= top as u32 {
        return value;
    }
    crate::arithmetic::rarely();
    top & !(value >> 31)
}

/// Checks a bit depth against the range from 4 to `most`.
pub(super) const fn check_depth(bits: u32, most: u32) -> Result<(), ConfigError> {
    if bits < 4 || bits > most {
        return Err(ConfigError::count("bit depth", bits as i64, 4, most as i64));
    }
    Ok(())
}
