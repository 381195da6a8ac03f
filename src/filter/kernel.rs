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

use super::design::{Tuning, UNITY};
use super::factor::Factor;
use crate::Sample;
use crate::math::{SATURATES_IN_HARDWARE, clip, mul_high_16, mul_wide};

/// Bits of headroom that the state has over a sample: the fewest that suit the coefficients.
const LEAST_HEADROOM: u32 = 4;
const MOST_HEADROOM: u32 = 9;
/// Extra bits of precision in the sum when the poles are slow, and the sum therefore small.
const SLOW_BITS: u32 = 4;
/// Extra bits in the error when the poles are fast, which let the stiffness reach 4.
const FAST_BITS: u32 = 3;

#[derive(Clone, Copy, Debug)]
struct Coefficients {
    /// These three have 32 − `headroom` fraction bits, and their sizes sum to under 2³¹.
    direct: Factor,
    delayed: Factor,
    feedback: Factor,
    /// Negated, in Q36 if the poles are slow and Q29 if not.
    stiffness: Factor,
    /// Negated, and scaled to give the format of the error.
    dc_gain: i16,
    headroom: u8,
    slow: bool,
}

impl Coefficients {
    const fn new(&Tuning { speed, loss, gains: [low, band, high] }: &Tuning) -> Self {
        let stiffness_q60 = mul_wide(speed, speed);
        let band_size = if band > UNITY { band } else { UNITY };
        let slow = speed as i64 + (mul_wide(loss, band_size) >> 26) <= 1 << 27;
        let error_bits = if slow { 0 } else { FAST_BITS };

        // The weights of the three numerators, (1, 2, 1), (1, 0, −1) and (1, −2, 1), in Q30.
        let low_weight = ((stiffness_q60 + (1 << 31)) >> 32) as i32;
        let band_weight = loss >> 1;
        let high_weight = (1 << 30) - band_weight - low_weight;
        let (low_part, band_part) = (mul_wide(low, low_weight), mul_wide(band, band_weight));
        let direct_q56 = low_part + band_part + mul_wide(high, high_weight);
        let both_q56 = 4 * low_part + 2 * band_part;

        // No gain exceeds 16, so `size` is at most 64 and the loop ends by `MOST_HEADROOM`.
        let size = ((direct_q56.abs() + (both_q56 - direct_q56).abs()) >> 32) as i32;
        let mut headroom = LEAST_HEADROOM;
        while size >> headroom >= 63 << 16 || (low - 1) >> headroom >= UNITY >> (1 + error_bits) {
            headroom += 1;
        }

        // The zeros stay in place only if the other coefficients use the rounded gain too.
        let dc_shift = 10 + headroom - error_bits;
        let dc_gain = (low + (1 << (dc_shift - 1))) >> dc_shift;
        let rounding = mul_wide((dc_gain << dc_shift) - low, low_weight);
        let (direct_q56, both_q56) = (direct_q56 + rounding, both_q56 + 4 * rounding);

        // Rounding the sum of the two, and not each, keeps a notch's zeros on the unit circle.
        let half = 1 << (headroom - 1);
        let direct = (((direct_q56 >> 24) + half) >> headroom) as i32;
        let both = (((both_q56 >> 24) + half) >> headroom) as i32;
        let feedback =
            ((1 << 32) - 8 * band_weight as i64 - (stiffness_q60 >> 28) + half) >> headroom;
        let stiffness = if slow { stiffness_q60 >> 23 } else { stiffness_q60 >> 30 };
        Self {
            direct: Factor::new(direct),
            delayed: Factor::new(both - direct),
            feedback: Factor::new(feedback as i32),
            stiffness: Factor::new(-(((stiffness + 1) >> 1) as i32)),
            dc_gain: -dc_gain as i16,
            headroom: headroom as u8,
            slow,
        }
    }

    #[inline(always)]
    const fn headroom(&self) -> u32 {
        // The mask only tells the compiler that shifts by it are in range.
        self.headroom as u32 & 15
    }

    /// The direct term and all three terms for an input and an output, in Q50.
    fn terms(&self, input: i32, output: i32) -> (i64, i64) {
        let direct = self.direct.wide(input);
        let all = direct + self.delayed.wide(input) + self.feedback.wide(output);
        let shift = MOST_HEADROOM - self.headroom();
        (direct >> shift, all >> shift)
    }

    /// How many more fraction bits than 50 the sum has.
    const fn sum_bits(&self) -> u32 {
        MOST_HEADROOM - self.headroom() + if self.slow { SLOW_BITS } else { 0 }
    }
}

#[derive(Clone, Copy, Debug)]
struct State {
    /// In Q(27 − headroom).
    next: i32,
    /// The high word is in the format of `next`, with `SLOW_BITS` more if the poles are slow.
    sum: i64,
}

impl State {
    const REST: Self = Self { next: 0, sum: 0 };

    /// Nothing overflows: the sum's high word is held within 2³⁰, the three products together are
    /// under 2³⁰, and so is the most that the sum gains in a step.
    #[inline(always)]
    fn step(&mut self, with: &Coefficients, slow: bool, headroom: u32, input: Sample) -> Sample {
        let (error_bits, sum_bits) = if slow { (0, SLOW_BITS) } else { (FAST_BITS, 0) };
        let x = input.to_bits();
        let narrow = clip(self.next + with.direct.high(x), 32 - headroom);
        let y = narrow << headroom;
        let error = (narrow << error_bits) + mul_high_16(x, with.dc_gain);
        let carried = (self.sum >> 32) as i32 >> sum_bits;
        self.next = carried + with.delayed.high(x) + with.feedback.high(y);
        let sum = self.sum + with.stiffness.wide(error);
        self.sum = (i64::from(clip((sum >> 32) as i32, 31)) << 32) | i64::from(sum as u32);
        Sample::from_bits(y)
    }

    /// `slow` and, on some cores, `headroom` are constants wherever this is inlined.
    #[inline(always)]
    fn run(&mut self, with: &Coefficients, slow: bool, headroom: u32, block: &mut [Sample]) {
        let (mut state, with) = (*self, *with);
        let mut step = |sample: &mut Sample| {
            *sample = state.step(&with, slow, headroom, *sample);
            if SATURATES_IN_HARDWARE {
                // Loads that are hoisted into earlier steps would push coefficients out of registers.
                core::sync::atomic::compiler_fence(core::sync::atomic::Ordering::SeqCst);
            }
        };
        let (groups, rest) = block.as_chunks_mut();
        for [first, second, third, fourth] in groups {
            step(first);
            step(second);
            step(third);
            step(fourth);
        }
        rest.iter_mut().for_each(step);
        *self = state;
    }
}

/// A second-order filter that comes to exact rest once its input has been silent for long enough.
#[derive(Clone, Copy, Debug)]
pub(super) struct Kernel {
    coefficients: Coefficients,
    state: State,
    /// The zeros after which only rounding error can be left in the state.
    ring_time: u32,
    /// The zeros still needed for that; none when at rest.
    ringing: u32,
}

impl Kernel {
    pub(super) const fn new(tuning: &Tuning) -> Self {
        let coefficients = Coefficients::new(tuning);
        Self { coefficients, state: State::REST, ring_time: tuning.ring_time(), ringing: 0 }
    }

    pub(super) const fn is_at_rest(&self) -> bool {
        self.ringing == 0
    }

    pub(super) const fn reset(&mut self) {
        (self.state, self.ringing) = (State::REST, 0);
    }

    /// Makes room for the tail of a tuning that the filter is about to move to.
    pub(super) const fn allow_ring_time(&mut self, samples: u32) {
        let extra = samples.saturating_sub(self.ring_time);
        self.ring_time += extra;
        self.ringing += extra;
    }

    /// Takes up the ring time of the tuning that the filter has arrived at.
    pub(super) fn settle_ring_time(&mut self, samples: u32) {
        self.ring_time = samples;
        self.ringing = self.ringing.min(samples);
    }

    /// Changes the coefficients after the step that turned `input` into `output`.
    ///
    /// The state is moved so that the output keeps its value and its slope. Otherwise every change
    /// would kick the filter in proportion to the signal.
    pub(super) fn retune(&mut self, tuning: &Tuning, input: Sample, output: Sample) {
        let (old, new) = (self.coefficients, Coefficients::new(tuning));
        let (old_direct, old_all) = old.terms(input.to_bits(), output.to_bits());
        let (new_direct, new_all) = new.terms(input.to_bits(), output.to_bits());

        let next =
            (i64::from(self.state.next) << old.headroom()) + ((old_direct - new_direct) >> 23);
        self.state.next = (next >> new.headroom()).clamp(-1 << 30, 1 << 30) as i32;
        let sum = (self.state.sum >> old.sum_bits()) + old_all - new_all;
        let limit = (1 << 62) >> new.sum_bits();
        self.state.sum = sum.max(-limit).min(limit - 1) << new.sum_bits();
        self.coefficients = new;
    }

    #[inline]
    pub(super) fn process(&mut self, input: Sample) -> Sample {
        let with = &self.coefficients;
        let output = self.state.step(with, with.slow, with.headroom(), input);
        if input != Sample::ZERO {
            self.ringing = self.ring_time;
        } else if self.ringing > 1 {
            self.ringing -= 1;
        } else {
            self.reset();
        }
        output
    }

    #[inline]
    pub(super) fn process_block(&mut self, block: &mut [Sample]) {
        if block.len() < self.ringing as usize && block.last().is_some_and(|&x| x != Sample::ZERO) {
            self.ringing = self.ring_time;
            self.run(block);
        } else {
            self.process_near_silence(block);
        }
    }

    /// Cuts the block into spans so short that the filter can come to rest only at their ends.
    #[inline(never)]
    fn process_near_silence(&mut self, mut block: &mut [Sample]) {
        while !block.is_empty() {
            let longest = if self.is_at_rest() { self.ring_time } else { self.ringing };
            let span;
            (span, block) = block.split_at_mut(block.len().min(longest as usize));
            let zeros = span.iter().rev().take_while(|&&x| x == Sample::ZERO).count();
            if zeros < span.len() {
                self.ringing = self.ring_time;
            } else if self.is_at_rest() {
                continue;
            }
            self.ringing -= zeros as u32;
            self.run(span);
            if self.is_at_rest() {
                self.reset();
            }
        }
    }

    #[inline(never)]
    fn run(&mut self, block: &mut [Sample]) {
        let Self { coefficients: with, state, .. } = self;
        let headroom = with.headroom();
        match (with.slow, SATURATES_IN_HARDWARE) {
            (true, false) => state.run(with, true, headroom, block),
            (false, false) => state.run(with, false, headroom, block),
            // The saturating instruction needs a constant width. Only large boosts need another.
            (true, true) if headroom == LEAST_HEADROOM => {
                state.run(with, true, LEAST_HEADROOM, block)
            }
            (false, true) if headroom == LEAST_HEADROOM => {
                state.run(with, false, LEAST_HEADROOM, block)
            }
            (slow, true) => {
                block.iter_mut().for_each(|x| *x = state.step(with, slow, headroom, *x))
            }
        }
    }
}
