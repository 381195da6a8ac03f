//! Saturation for inner loops.

use super::processor::SATURATES_IN_HARDWARE;

/// Marks a branch as seldom taken.
#[cold]
#[inline]
pub(crate) const fn rarely() {}

/// Saturates to a signed number of 1 to 31 bits, at the least cost when the value already fits.
#[inline(always)]
pub(crate) const fn clip(value: i32, bits: u32) -> i32 {
    let half = 1 << (bits - 1);
    if SATURATES_IN_HARDWARE {
        super::clamp(value, -half, half - 1)
    } else if (value.wrapping_add(half) as u32) < 2 * half as u32 {
        value
    } else {
        rarely();
        (value >> 31) ^ (half - 1)
    }
}

/// Whether two values surely fit a signed number of 1 to 31 bits. A few pairs that fit fail too: a
/// limit that is no power of two is tested without a shift.
#[inline(always)]
pub(crate) const fn both_inside([a, b]: [i32; 2], bits: u32) -> bool {
    let half = 1 << (bits - 1);
    ((a.wrapping_add(half) | b.wrapping_add(half)) as u32) < 2 * half as u32 - 1
}

/// Saturates the high word to a signed number of 1 to 31 bits, and keeps the low word.
#[inline(always)]
pub(crate) const fn clip_high_word(value: i64, bits: u32) -> i64 {
    ((clip((value >> 32) as i32, bits) as i64) << 32) | value as u32 as i64
}

/// The 1 to 31 spare bits that a value has above the range of the result that it will become.
#[derive(Clone, Copy)]
pub(crate) struct SpareBits {
    count: u32,
    is_constant: bool,
}

impl SpareBits {
    #[inline(always)]
    pub(crate) const fn new(count: u32) -> Self {
        Self { count, is_constant: false }
    }

    /// Runs a loop. Where a constant width clips faster, the `USUAL` count gets a copy of its own.
    #[inline(always)]
    pub(crate) fn favouring<const USUAL: u32, R>(self, work: impl FnOnce(Self) -> R) -> R {
        if SATURATES_IN_HARDWARE && self.count == USUAL {
            work(Self { count: USUAL, is_constant: true })
        } else {
            work(self)
        }
    }

    /// The value saturated so that the spare bits are unused, and that shifted up over them.
    #[inline(always)]
    pub(crate) const fn remove(self, value: i32) -> (i32, i32) {
        // Shifting back needs no register for a limit that varies, and Cortex-M has none to spare.
        let value = if self.is_constant || !SATURATES_IN_HARDWARE {
            clip(value, 32 - self.count)
        } else if (value << self.count) >> self.count == value {
            value
        } else {
            rarely();
            (value >> 31) ^ (i32::MAX >> self.count)
        };
        (value, value << self.count)
    }
}
