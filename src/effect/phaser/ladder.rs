//! One channel of the phaser: a row of equal all-passes, with feedback round them.

use super::STRIDE;
use crate::Sample;
use crate::arithmetic::{clip, mul_high, mul_high_16};

pub(super) const MOST_NOTCHES: usize = 6;

#[derive(Clone, Copy, Debug)]
pub(super) struct Ladder {
    /// The integrators, two to a notch, and the last output, in Q25. Each moves only towards its
    /// input, which is clipped to ±16.
    states: [[i32; 2]; MOST_NOTCHES],
    output: i32,
    /// g / (1 + g) in Q32, where g is the tangent of half the centre's angle, and its change in a
    /// sample.
    share: i32,
    slope: i32,
}

impl Ladder {
    pub(super) const fn new(share: i32) -> Self {
        Self { states: [[0; 2]; MOST_NOTCHES], output: 0, share, slope: 0 }
    }

    pub(super) const fn share(&self) -> i32 {
        self.share
    }

    /// Heads for another share in a straight line over a stride, never passing it.
    pub(super) const fn head_for(&mut self, share: i32) {
        self.slope = (share - self.share) / STRIDE as i32;
    }

    pub(super) const fn silence(&mut self) {
        (self.states, self.output) = ([[0; 2]; MOST_NOTCHES], 0);
    }

    /// `feedback` is in Q15.
    #[inline(always)]
    pub(super) fn step(&mut self, input: Sample, notches: usize, feedback: i16) -> Sample {
        let send_q14 = (1 << 14) - ((i32::from(feedback) * i32::from(feedback)) >> 16);
        let sent = mul_high_16(input.to_bits(), send_q14 as i16);
        let mut signal = clip(sent + (mul_high_16(self.output, feedback) << 1), 30);
        self.share += self.slope;
        let share = self.share;
        for notch in &mut self.states[..notches.min(MOST_NOTCHES)] {
            for state in notch {
                let distance = signal - *state;
                *state += 2 * mul_high(distance, share);
                // Twice the low-pass, which lies halfway through that move, less the input.
                signal = clip(*state - distance, 30);
            }
        }
        self.output = signal;
        Sample::from_bits(signal << 2)
    }
}
