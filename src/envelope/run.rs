//! Following a curve from one sample to the next.

use core::f64::consts::LN_2;

use super::curve::{Curve, octaves};
use crate::arithmetic::{exp2_fraction_q30, mul_high};

/// Rounding builds up along a run, by two steps of Q30 a sample at most.
const LONGEST: u32 = 256;
/// In a stage of 16 samples or fewer, the series for the share is too coarse.
const FASTEST: u32 = 1 << 28;

/// A stretch of a stage that starts on the curve's formula and goes on by a recurrence.
///
/// The recurrence rounds down what it takes away. So it never passes the end of the stage, and the
/// next run never starts with a step back.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    /// What is left of the stage's span, in Q30.
    pub(super) remaining: i32,
    /// Each sample takes away this share of `remaining`, in Q32, and `fall` too.
    share: i32,
    fall: i32,
    /// Samples to go. The last of a stage is never one of them.
    pub(super) left: u32,
}

impl Run {
    pub(super) const OVER: Self = Self { remaining: 0, share: 0, fall: 0, left: 0 };
    /// For a stage that stands still.
    pub(super) const STILL: Self = Self { left: u32::MAX, ..Self::OVER };

    /// Starts `progress` of 2³² into a stage that moves by `step` a sample, both rounded down.
    #[inline]
    pub(super) fn new(curve: Curve, is_attack: bool, progress: u32, step: u32) -> Self {
        let (step, left) = match !progress {
            _ if step >= FASTEST => (0, 0),
            // Spares all but the last run a division.
            room if room / LONGEST > step => (step, LONGEST),
            room => (step, room / (step + 1)),
        };
        match curve {
            Curve::Linear => {
                let remaining = curve.remaining(is_attack, progress);
                Self { remaining, share: 0, fall: (step >> 2) as i32, left }
            }
            Curve::Exponential => {
                let octaves = octaves(is_attack);
                let beyond =
                    if is_attack { const { beyond(true) } } else { const { beyond(false) } };
                let gap = falling(octaves, progress) - (1 << (30 - octaves));
                let share = loss(step * octaves);
                // The 4 outweighs the error of the power, which could take the last samples too far.
                let remaining = (gap + mul_high(gap, beyond) + 4).min(1 << 30);
                Self { remaining, share, fall: mul_high(beyond >> 2, share), left }
            }
        }
    }

    #[inline(always)]
    pub(super) const fn is_still(&self) -> bool {
        self.remaining == 0
    }

    /// Moves on by a sample, which the caller counts off.
    #[inline(always)]
    pub(super) const fn advance(&mut self) -> i32 {
        self.remaining -= mul_high(self.remaining, self.share) + self.fall;
        self.remaining
    }
}

/// 2^−(octaves · progress / 2³²) in Q30.
#[inline]
const fn falling(octaves: u32, progress: u32) -> i32 {
    let to_go = !progress as u64 * octaves as u64;
    (exp2_fraction_q30(to_go as u32) >> (octaves - (to_go >> 32) as u32)) as i32
}

/// An exponential stage heads for a level beyond its end, by this share of its span in Q32.
const fn beyond(is_attack: bool) -> i32 {
    (u32::MAX / ((1 << octaves(is_attack)) - 1)) as i32
}

/// 1 − 2^−octaves for under half an octave, both in Q32. The series stops on the low side.
#[inline]
const fn loss(octaves: u32) -> i32 {
    const LN_2_Q31: i32 = (LN_2 * (1u32 << 31) as f64) as i32;
    let x = mul_high(octaves as i32, LN_2_Q31) << 1;
    let square = mul_high(x, x);
    let sixth = mul_high(x - (square >> 2), 715_827_882);
    x - (square >> 1) + mul_high(square, sixth)
}
