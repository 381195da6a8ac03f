//! Scaling that lets the forward passes serve as an inverse.
//!
//! Those passes divide as they go, which an inverse must undo. So the spectrum is first raised as
//! far as it fits, which keeps the precision, and the result is then raised the rest of the way,
//! which is the only place where it can clip.

use super::point::Slot;
use crate::arithmetic::rarely;

#[derive(Clone, Copy)]
pub(super) struct Headroom {
    raise_before: u32,
    lower_before: u32,
    raise_after: u32,
}

impl Headroom {
    /// For an inverse of `N` points whose parts are to fit `bits` bits, the sign included.
    #[inline]
    pub(super) fn measure<const N: usize>(points: &[impl Slot], bits: u32) -> Self {
        let size = |slot: &_| Slot::get(slot).map(|part| part ^ (part >> 31));
        let occupied = points.as_chunks::<2>().0.iter().fold(0, |all, [a, b]| {
            let (a, b) = (size(a), size(b));
            all | a.re | a.im | b.re | b.im
        });
        let total = N.trailing_zeros() as i32 - 2;
        let before = ((occupied.leading_zeros() + bits) as i32 - 33).min(total);
        Self {
            raise_before: before.max(0) as u32,
            lower_before: (-before).max(0) as u32,
            raise_after: (total - before) as u32,
        }
    }

    #[inline(always)]
    pub(super) fn before(self, part: i32) -> i32 {
        (part << self.raise_before) >> self.lower_before
    }

    #[inline(always)]
    pub(super) fn after(self, part: i32) -> i32 {
        let raised = part << self.raise_after;
        if raised >> self.raise_after == part {
            raised
        } else {
            rarely();
            ((part >> 31) ^ (i32::MAX >> self.raise_after)) << self.raise_after
        }
    }
}
