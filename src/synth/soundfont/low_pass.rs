//! The voice's resonant two-pole filter.
//!
//! Its response is that of the bilinear low-pass, in a form with two short multiplies: the input
//! passes two zeros at half the rate, and then pulls on a damped mass whose place is the output.
//! The mass's speed is kept scaled up by a power of two, so low cutoffs lose no precision.

use super::units::{CENTIBEL, Clock, OCTAVE, power};
use crate::arithmetic::{clamp, clip, mul_high_16, quotient};
use crate::math::sine;

/// The highest cutoff, 20 kHz. With no resonance it is no filter at all.
const OPEN: i32 = 13_500;
/// 20 Hz.
const LOWEST: i32 = 1500;
const NOT_TUNED: i16 = 0;

/// Input is in Q23 and under 2²⁵; output is in Q25.
///
/// At each control step the output and the speed are clipped to 8 times full scale, of the 64 that
/// there is room for. A tame filter, with at most 9 dB of resonance and a cutoff under a third of the
/// rate, cannot use up the rest in 64 samples. Any other clips its speed in each sample, and its
/// output then overshoots by at most 2.6 times that.
#[derive(Clone, Copy)]
pub(super) struct LowPass {
    last: i32,
    last_pair: i32,
    /// In Q22, times 2^`shift`.
    speed: i32,
    output: i32,
    // In Q13. A stiffness of zero means that the filter has been open all along.
    stiffness: i16,
    friction: i16,
    /// 1 / 2Q, in Q15.
    damping: i16,
    /// The cents that the coefficients were worked out for.
    cutoff: i16,
    shift: u8,
    is_tame: bool,
}

impl LowPass {
    const LEAST_RESONANT: i16 = power(29 * OCTAVE / 2) as i16;

    pub(super) const NEW: Self = Self {
        last: 0,
        last_pair: 0,
        speed: 0,
        output: 0,
        stiffness: 0,
        friction: 0,
        damping: Self::LEAST_RESONANT,
        cutoff: NOT_TUNED,
        shift: 0,
        is_tame: true,
    };

    /// Sets the peak's height above the Butterworth response. Returns the gain in octaves that the
    /// format asks for with it: down by half of Q.
    pub(super) fn set_resonance(&mut self, centibels: i32) -> i32 {
        let q = clamp(centibels, 0, 960) * CENTIBEL - OCTAVE / 2;
        let damping = power(14 * OCTAVE - q) as i16;
        if damping != self.damping {
            (self.damping, self.cutoff) = (damping, NOT_TUNED);
        }
        -q / 2
    }

    /// Call it at each control step.
    #[inline]
    pub(super) fn set_cutoff(&mut self, cents: i32, clock: Clock) {
        (self.output, self.speed) = (clip(self.output, 29), clip(self.speed, 26));
        // Steps of 8 cents save most of the work in a slow sweep.
        let cents = OPEN - (clamp(OPEN + 4 - cents, 0, OPEN - LOWEST) & !7);
        if cents != i32::from(self.cutoff) {
            self.cutoff = cents as i16;
            self.tune(clock);
        }
    }

    #[inline(never)]
    fn tune(&mut self, clock: Clock) {
        const HIGHEST: u32 = (0.45 * (1u64 << 32) as f64) as u32;
        if self.is_open() {
            if self.cutoff == OPEN as i16 && self.damping == Self::LEAST_RESONANT {
                return;
            }
            (self.last_pair, self.output) = (2 * self.last, 4 * self.last);
        }
        // With w = 2 sin(ω / 2) and α = sin ω / 2Q, the stiffness is w² / (1 + α) and the friction
        // 2α / (1 + α). The shift brings one w to between 1 and 2.
        let angle = clock.phase_step(self.cutoff.into()).min(HIGHEST);
        let w_q26 = sine(angle / 2).to_bits() | 1;
        let alpha_q15 = mul_high_16(sine(angle).to_bits(), self.damping) >> 11;
        let scale_q15 = quotient(1 << 30, (1 << 15) + alpha_q15 as u32) as i32;
        let shift = w_q26.leading_zeros().saturating_sub(5);
        let factor_q14 = (((w_q26 << shift) >> 12) * scale_q15) >> 15;
        self.stiffness = ((mul_high_16(w_q26, factor_q14 as i16) + (1 << 10)) >> 11).max(1) as i16;
        self.friction = ((alpha_q15 * scale_q15 + (1 << 15)) >> 16).max(1) as i16;
        // The true speed is kept, but for a sudden fall of cutoff, where that would be a thump.
        self.speed = match (shift as u8).checked_sub(self.shift) {
            Some(0) => self.speed,
            Some(_) => clip(2 * self.speed, 26),
            None => self.speed >> ((self.shift - shift as u8) & 31),
        };
        self.shift = shift as u8;
        self.is_tame = self.damping >= 1 << 13 && angle < u32::MAX / 3;
    }

    #[inline(always)]
    pub(super) fn is_open(&self) -> bool {
        self.stiffness == 0
    }

    #[inline(always)]
    pub(super) fn is_tame(&self) -> bool {
        self.is_tame
    }

    /// Takes note of what went by while it was open, so that it can close with no click.
    #[inline(always)]
    pub(super) fn skip_to(&mut self, output: i32) {
        self.last = output >> 2;
    }

    #[inline(always)]
    pub(super) fn process<const IS_TAME: bool>(&mut self, input: i32) -> i32 {
        let pair = input + self.last;
        let pull = mul_high_16(pair + self.last_pair - self.output, self.stiffness);
        (self.last, self.last_pair) = (input, pair);
        let speed = self.speed + pull - mul_high_16(self.speed << 3, self.friction);
        self.speed = if IS_TAME { speed } else { clip(speed, 26) };
        self.output += (self.speed << 3) >> (self.shift & 31);
        self.output
    }
}
