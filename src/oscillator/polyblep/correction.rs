//! What turns a sharp edge or corner into one smoothed by a cubic B-spline, four samples wide.

use crate::arithmetic::{clamp, mul_high_16};

/// The corrections for one frequency. Phases are measured from the edge or corner.
#[derive(Clone, Copy, Debug)]
pub(super) struct Correction {
    /// Two samples of phase.
    reach: u32,
    /// Twice that, up to the whole cycle.
    span: u32,
    /// A phase shifted left by `shift`, times this, is a distance in samples.
    reciprocal: u16,
    shift: u8,
    /// Undoes the spline's droop at the fundamental, in Q12.
    gain: i16,
}

impl Correction {
    pub(super) const fn new(step: i32) -> Self {
        let step = step.saturating_abs() as u32;
        let shift = (step | 1).leading_zeros() - 1;
        // The or-ed bit is already set unless the step is zero.
        let reciprocal = (1 << 29) / (((step << shift) >> 16) | (1 << 14));
        Self {
            reach: 2 * step,
            span: step.saturating_mul(4),
            reciprocal: reciprocal as u16,
            shift: shift as u8,
            gain: gain(step),
        }
    }

    /// Two samples less the distance, in Q14.
    #[inline(always)]
    const fn nearness(self, distance: u32) -> i32 {
        let samples = ((distance << (self.shift & 31)) >> 16) * self.reciprocal as u32;
        clamp((2 << 14) - (samples >> 15) as i32, 0, 2 << 14)
    }

    /// Whether a phase may need correcting. Above a quarter of the rate, all do.
    #[inline(always)]
    const fn is_near(self, phase: u32) -> bool {
        phase.wrapping_add(self.reach) <= self.span
    }

    /// What the spline takes from a unit step at a distance, in Q31.
    #[inline(always)]
    const fn step_loss(self, distance: u32) -> i32 {
        if distance >= self.reach {
            return 0;
        }
        let (outer, inner) = fourth_powers(self.nearness(distance));
        // 1/24, and Q26 to Q31. A negative factor compiles to fewer multiplies.
        mul_high_16(4 * inner - outer, -21_845) << 2
    }

    /// What the spline adds to a unit drop at phase zero, in Q31.
    #[inline(always)]
    const fn edge(self, phase: u32) -> i32 {
        self.step_loss(phase) - self.step_loss(!phase)
    }

    /// What the spline adds to a corner whose slope grows by one per sample, in Q26.
    #[inline(always)]
    const fn corner_gain(self, distance: u32) -> i32 {
        if distance >= self.reach {
            return 0;
        }
        let nearness = self.nearness(distance);
        let (outer, inner) = fourth_powers(nearness);
        let past_one = if nearness > 1 << 14 { nearness - (1 << 14) } else { 0 };
        // Multiplying by Q13 leaves Q23; then 1/120, and Q23 to Q26.
        let fifth = mul_high_16(outer, (nearness >> 1) as i16)
            - mul_high_16(4 * inner, (past_one >> 1) as i16);
        mul_high_16(-fifth, -4369)
    }

    /// A rising saw from −1 to 1 that drops at phase zero, in Q27.
    #[inline(always)]
    pub(super) const fn saw(self, phase: u32) -> i32 {
        let mut value = (phase ^ (1 << 31)) as i32;
        if self.is_near(phase) {
            // The drop is two high. The sum stays in range, though its parts need not.
            let loss = self.edge(phase);
            value = value.wrapping_add(loss).wrapping_add(loss);
        }
        mul_high_16(value, self.gain)
    }

    /// A pulse that is 1 from phase zero for a `width` in Q30 and then −1, in Q27.
    #[inline(always)]
    pub(super) const fn pulse(self, phase: u32, width: i32) -> i32 {
        let from_fall = phase.wrapping_sub((width as u32) << 2);
        // In Q29, and without its offset, which must not be scaled.
        let mut value = if ((phase >> 2) as i32) < width { (1 << 30) - width } else { -width };
        if self.is_near(phase) {
            value -= self.edge(phase) >> 1;
        }
        if self.is_near(from_fall) {
            value += self.edge(from_fall) >> 1;
        }
        (mul_high_16(value, self.gain) << 2) + ((width >> 2) - (1 << 27))
    }

    /// The rounding of a triangle's corner at phase zero, in Q30.
    #[inline(always)]
    const fn rounding(self, phase: u32) -> i32 {
        if !self.is_near(phase) {
            return 0;
        }
        // The slope changes by eight times the step.
        let sum = self.corner_gain(phase) + self.corner_gain(!phase);
        crate::arithmetic::mul_high(sum << 6, (self.reach >> 1) as i32) << 1
    }

    /// A triangle from −1 to 1 that rises through zero at phase zero, in Q27.
    #[inline(always)]
    pub(super) const fn triangle(self, phase: u32) -> i32 {
        let (from_peak, mut value) = (phase.wrapping_sub(1 << 30), triangle_q30(phase));
        // The corners are half a cycle apart, so one test finds both.
        if from_peak.wrapping_add(self.reach) % (1 << 31) <= self.span {
            value += self.rounding(from_peak ^ (1 << 31)) - self.rounding(from_peak);
        }
        mul_high_16(value, self.gain) << 1
    }
}

/// A triangle with sharp corners that rises through zero at phase zero.
#[inline(always)]
pub(in crate::oscillator) const fn triangle_q30(phase: u32) -> i32 {
    let from_peak = phase.wrapping_sub(1 << 30) as i32;
    (1i32 << 30).wrapping_sub_unsigned(from_peak.unsigned_abs())
}

/// x⁴ and max(x − 1, 0)⁴ in Q26, for x up to 2 in Q14.
#[inline(always)]
const fn fourth_powers(x: i32) -> (i32, i32) {
    let past_one = if x > 1 << 14 { x - (1 << 14) } else { 0 };
    let (outer, inner) = ((x * x) >> 15, (past_one * past_one) >> 15);
    (outer * outer, inner * inner)
}

/// (θ / sin θ)⁴ in Q12, where θ is half the angle of a step.
const fn gain(step: u32) -> i16 {
    // The series of θ / sin θ in (2θ/π)², in Q15; the last term stands for all the rest.
    let square = ((step >> 16) * (step >> 16)) >> 15;
    let mut ratio = 338;
    ratio = 1009 + ((ratio * square) >> 15);
    ratio = 3879 + ((ratio * square) >> 15);
    ratio = 13_475 + ((ratio * square) >> 15);
    ratio = 32_768 + ((ratio * square) >> 15);
    let squared = (ratio * ratio) >> 16;
    ((squared * squared) >> 16) as i16
}
