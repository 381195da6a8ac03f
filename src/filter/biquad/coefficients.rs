//! A design in the fixed-point formats that a [`State`](super::state::State) is stepped with.

use super::design::{Design, UNITY};
use crate::arithmetic::{Factor, mul_high, mul_wide};

/// Bits of headroom that the state has over a sample: the fewest that suit the coefficients.
pub(in crate::filter) const LEAST_HEADROOM: u32 = 4;
const MOST_HEADROOM: u32 = 9;
/// Extra bits of precision in the sum when the poles are slow, and the sum therefore small.
pub(in crate::filter) const SLOW_BITS: u32 = 4;
/// Extra bits in the error when the poles are fast, which let the stiffness reach 4.
pub(in crate::filter) const FAST_BITS: u32 = 3;

#[derive(Clone, Copy, Debug)]
pub(in crate::filter) struct Coefficients {
    /// These three have 32 − `headroom` fraction bits, and their sizes sum to under 2³¹.
    pub(in crate::filter) direct: Factor,
    pub(in crate::filter) delayed: Factor,
    pub(in crate::filter) feedback: Factor,
    /// Negated, in Q36 if the poles are slow and Q29 if not.
    pub(in crate::filter) stiffness: Factor,
    /// Negated, and scaled to give the format of the error.
    pub(in crate::filter) dc_gain: i16,
    headroom: u8,
    pub(in crate::filter) slow: bool,
}

/// `value` over 2^`bits` to the nearest, for 1 to 16 bits and a result under 2³⁰ in size.
#[inline(always)]
const fn rounded(value: i64, bits: u32) -> i32 {
    ((value >> ((bits - 1) & 15)) as i32 + 1) >> 1
}

impl Coefficients {
    #[inline(never)]
    pub(in crate::filter) const fn new(
        &Design { speed, loss, gains: [low, band, high] }: &Design,
    ) -> Self {
        let stiffness_q60 = mul_wide(speed, speed);
        let band_size = if band > UNITY { band } else { UNITY };
        let slow = (speed >> 6) + mul_high(loss, band_size) < 1 << 21;
        let error_bits = if slow { 0 } else { FAST_BITS };

        // The weights of the three numerators, (1, 2, 1), (1, 0, −1) and (1, −2, 1), in Q30.
        let low_weight = ((stiffness_q60 + (1 << 31)) >> 32) as i32;
        let band_weight = loss >> 1;
        let high_weight = (1 << 30) - band_weight - low_weight;
        let band_part = mul_wide(band, band_weight);
        let upper_parts = band_part + mul_wide(high, high_weight);

        // In Q24. No gain exceeds 16, so `size` is at most 64 and the loop ends by `MOST_HEADROOM`.
        let low_part = mul_high(low, low_weight);
        let direct = low_part + (upper_parts >> 32) as i32;
        let size = direct.abs() + (4 * low_part + 2 * (band_part >> 32) as i32 - direct).abs();
        let mut headroom = LEAST_HEADROOM;
        while size >> headroom >= 63 << 16 || (low - 1) >> headroom >= UNITY >> (1 + error_bits) {
            headroom += 1;
        }

        // The zeros stay in place only if the other coefficients use the rounded gain too.
        let dc_shift = 10 + headroom - error_bits;
        let dc_gain = ((low >> (dc_shift - 1)) + 1) >> 1;
        let low_part = mul_wide(dc_gain << dc_shift, low_weight);

        // Rounding the sum of the two, and not each, keeps a notch's zeros on the unit circle.
        let direct = rounded((low_part + upper_parts) >> 24, headroom);
        let both = rounded((2 * low_part + band_part) >> 23, headroom);
        let feedback = (1 << 32) - 8 * band_weight as i64 - (stiffness_q60 >> 28);
        let stiffness = if slow { stiffness_q60 >> 23 } else { stiffness_q60 >> 30 } as u32;
        Self {
            direct: Factor::new(direct),
            delayed: Factor::new(both - direct),
            feedback: Factor::new(rounded(feedback, headroom)),
            stiffness: Factor::new(-(stiffness.div_ceil(2) as i32)),
            dc_gain: -dc_gain as i16,
            headroom: headroom as u8,
            slow,
        }
    }

    #[inline(always)]
    pub(in crate::filter) const fn headroom(&self) -> u32 {
        // The mask only tells the compiler that shifts by it are in range.
        self.headroom as u32 & 15
    }

    /// The direct term and the sum of the other two for an input and an output, in Q50.
    #[inline(never)]
    pub(in crate::filter) fn terms(&self, input: i32, output: i32) -> (i64, i64) {
        // Every format drops the same bits, so that their loss cancels between two sets of terms.
        let aligned = |sample: i32| {
            sample >> (MOST_HEADROOM - LEAST_HEADROOM) << (self.headroom() - LEAST_HEADROOM)
        };
        let (input, output) = (aligned(input), aligned(output));
        (self.direct.wide(input), self.delayed.wide(input) + self.feedback.wide(output))
    }

    /// The fraction bits beyond 50 of `next`, taken as a high word, and of the sum.
    pub(in crate::filter) const fn extra_bits(&self) -> (u32, u32) {
        let next = MOST_HEADROOM - self.headroom();
        (next, next + self.slow_bits())
    }

    /// How many more fraction bits than `next` the sum's high word has.
    pub(in crate::filter) const fn slow_bits(&self) -> u32 {
        SLOW_BITS * self.slow as u32
    }
}
