//! Triangular dither.

use crate::math::Random;

/// White noise with a triangular spread of ±1 step.
///
/// Each value is two draws of a multiplicative generator, which takes one instruction a draw. Only its
/// top bits are good, and only they count. It repeats after 2²⁹ values, which is three hours at 48 kHz.
#[derive(Clone, Debug)]
pub(super) struct Triangle {
    state: u32,
    /// As a constant, each of its powers would take a register.
    multiplier: u32,
}

impl Triangle {
    pub(super) const fn new(seed: u32) -> Self {
        // 5 modulo 8 gives the longest period.
        Self { state: Random::new(seed).next_u32() | 1, multiplier: 0x915f_77f5 }
    }

    /// From −½ to 1½ of a step that has `fraction_bits` (1 to 30), so that rounding down after adding it
    /// rounds to the nearest. The mean is half of the last bit too low.
    #[inline(always)]
    pub(super) const fn next(&mut self, fraction_bits: u32) -> i32 {
        let first = self.state.wrapping_mul(self.multiplier);
        self.state = first.wrapping_mul(self.multiplier);
        let shift = 32 - fraction_bits;
        (first as i32 >> shift) + (self.state >> shift) as i32
    }
}
