//! The arithmetic of a second-order filter.
//!
//! The filter is a transposed direct form in which the second delay is an integrator:
//!
//! ```text
//! y     = direct·x + next
//! next  = delayed·x + feedback·y + sum
//! sum  += stiffness·(dc_gain·x − y)
//! ```
//!
//! Only `sum` is 64 bits wide. It is exact, so it cancels the bias of the rounded products instead
//! of amplifying it, and `stiffness` keeps its precision however close the poles come to DC.

use super::coefficients::{Coefficients, FAST_BITS, LEAST_HEADROOM, SLOW_BITS};
use crate::Sample;
use crate::arithmetic::{SpareBits, clip, clip_high_word, mul_high_16, whole_turns};

#[derive(Clone, Copy, Debug)]
pub(in crate::filter) struct State {
    /// In Q(27 − headroom).
    next: i32,
    /// The sum's high word, in the format of `next`, with `SLOW_BITS` more if the poles are slow.
    /// Cortex-M0 spills less when the two words are separate fields.
    sum_high: i32,
    sum_low: u32,
}

impl State {
    /// Four values are rounded down on the way to `next`. The sum starts with the two steps that it
    /// would otherwise gather to cancel that, since low poles would make a thump of the gathering.
    pub(in crate::filter) const fn at_rest(with: &Coefficients) -> Self {
        Self { next: 0, sum_high: 2 << with.slow_bits(), sum_low: 0 }
    }

    #[inline(always)]
    const fn sum(&self) -> i64 {
        (self.sum_high as i64) << 32 | self.sum_low as i64
    }

    /// Moves the state, after the step that turned `input` into `output`, so that the output keeps
    /// its value and its slope under new coefficients. Otherwise every change would kick the filter
    /// in proportion to the signal.
    pub(in crate::filter) fn carry_over(
        &mut self,
        [old, new]: [&Coefficients; 2],
        input: Sample,
        output: Sample,
    ) {
        let (input, output) = (input.to_bits(), output.to_bits());
        let (old_direct, old_delayed) = old.terms(input, output);
        let (new_direct, new_delayed) = new.terms(input, output);
        let ((old_next, old_sum), (new_next, new_sum)) = (old.extra_bits(), new.extra_bits());
        let change = old_direct - new_direct;
        self.next = (moved(i64::from(self.next) << 32, old_next, change, new_next) >> 32) as i32;
        let sum = moved(self.sum(), old_sum, change + old_delayed - new_delayed, new_sum);
        (self.sum_high, self.sum_low) = ((sum >> 32) as i32, sum as u32);
    }

    /// Nothing overflows: the sum's high word is held within 2³⁰, the three products together are
    /// under 2³⁰, and so is the most that the sum gains in a step.
    #[inline(always)]
    fn step(&mut self, with: &Coefficients, slow: bool, spare: SpareBits, input: Sample) -> Sample {
        let (error_bits, sum_bits) = if slow { (0, SLOW_BITS) } else { (FAST_BITS, 0) };
        let x = input.to_bits();
        let (narrow, y) = spare.remove(self.next + with.direct.high(x));
        let error = (narrow << error_bits) + mul_high_16(x, with.dc_gain);
        let carried = self.sum_high >> sum_bits;
        let sum = self.sum() + with.stiffness.wide(error);
        (self.sum_high, self.sum_low) = (clip((sum >> 32) as i32, 31), sum as u32);
        self.next = carried + with.delayed.high(x) + with.feedback.high(y);
        Sample::from_bits(y)
    }

    #[inline]
    pub(in crate::filter) fn process(&mut self, with: &Coefficients, input: Sample) -> Sample {
        self.step(with, with.slow, SpareBits::new(with.headroom()), input)
    }

    #[inline(never)]
    pub(in crate::filter) fn process_block(&mut self, with: &Coefficients, block: &mut [Sample]) {
        let (mut state, with) = (*self, *with);
        let rest = if with.slow {
            state.run::<true>(with, block)
        } else {
            state.run::<false>(with, block)
        };
        for sample in rest {
            *sample = state.process(&with, *sample);
        }
        *self = state;
    }

    /// Returns the few samples that it has left.
    #[inline(always)]
    fn run<'a, const SLOW: bool>(
        &mut self,
        with: Coefficients,
        block: &'a mut [Sample],
    ) -> &'a mut [Sample] {
        SpareBits::new(with.headroom()).favouring::<LEAST_HEADROOM, _>(
            #[inline(always)]
            |spare| {
                whole_turns(
                    block,
                    #[inline(always)]
                    |sample| *sample = self.step(&with, SLOW, spare, *sample),
                )
            },
        )
    }
}

/// Adds a change in Q50 to a value, which goes from one count of extra fraction bits to another.
/// The high word of the result is held within 2³⁰.
#[inline(never)]
const fn moved(value: i64, old_bits: u32, change: i64, new_bits: u32) -> i64 {
    // The masks only tell the compiler that the shifts are short.
    let (old_bits, new_bits) = (old_bits & 15, new_bits & 15);
    clip_high_word((value >> old_bits) + change, 31 - new_bits) << new_bits
}
