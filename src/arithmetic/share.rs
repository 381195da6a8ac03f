//! A coefficient that every core multiplies quickly, to the same bits.

use super::processor::SHORT_MULTIPLIER;
use super::{leading_zeros, mul_high, mul_high_16};

/// A factor from 0 to just under ½, with 15 significant bits.
///
/// A core with a long multiply stores it whole. Cortex-M0 stores the mantissa in the upper half and
/// a shift in the lower, and needs two short multiplies instead of four.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Share(i32);

impl Share {
    /// From a value in Q32, rounded down.
    #[inline(always)]
    pub(crate) const fn new(q32: u32) -> Self {
        let value = if q32 > i32::MAX as u32 { i32::MAX } else { q32 as i32 };
        let shift = leading_zeros(value as u32 | 0x4000) - 1;
        Self::from_parts(((value << shift) >> 16) as i16, shift)
    }

    /// A mantissa in Q16 that is not negative, halved up to 16 times.
    #[inline(always)]
    pub(crate) const fn from_parts(mantissa: i16, shift: u32) -> Self {
        let upper = (mantissa as i32) << 16;
        Self(if SHORT_MULTIPLIER { upper | shift as i32 } else { upper >> shift })
    }

    /// This share of a value, rounded down.
    #[inline(always)]
    pub(crate) const fn of(self, value: i32) -> i32 {
        if SHORT_MULTIPLIER {
            mul_high_16(value, (self.0 >> 16) as i16) >> (self.0 & 31)
        } else {
            mul_high(value, self.0)
        }
    }
}
