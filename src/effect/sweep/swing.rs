//! The course of a swept delay: straight lines between points of a sine.

use crate::Sample;
use crate::arithmetic::{Ramp, mul_high};
use crate::math::sine;

/// A stride is up to 32 samples, and within 1/1024 of a cycle, where a straight line strays a quarter
/// as far as the sine's own table does. A single sample is dear, so two may take twice that.
const fn stride_bits(step: u32) -> u32 {
    if step > 1 << 22 {
        return 0;
    }
    let mut bits = 5;
    while bits > 1 && step > (1 << 22) >> bits {
        bits -= 1;
    }
    bits
}

/// The delay of the first of the four samples that a channel reads between, and its change in a
/// sample. Both are samples in Q16.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tap {
    delay: i32,
    slope: i32,
}

impl Tap {
    /// The whole and the fraction of the delay, which then moves on.
    #[inline(always)]
    pub(super) const fn next(&mut self) -> (usize, u32) {
        let delay = self.delay as u32;
        self.delay += self.slope;
        ((delay >> 16) as usize, delay << 16)
    }

    /// Rounds off the bits that would make the slope inexact, so that a whole delay is reached exactly.
    #[inline(always)]
    const fn head_for(&mut self, delay: i32, stride_bits: u32) {
        let half = (1 << stride_bits) >> 1;
        let (from, to) = (self.delay >> stride_bits, (delay + half) >> stride_bits);
        *self = Self { delay: from << stride_bits, slope: to - from };
    }
}

#[derive(Debug)]
pub(super) struct Swing {
    /// The shortest delay, and how far beyond it the sine swings, in samples in Q16.
    pub(super) delay: Ramp,
    pub(super) depth: Ramp,
    /// What the line has room for. The two may pass it together while they move.
    pub(super) longest: i32,
    taps: [Tap; 2],
    /// At the end of this stride.
    phase: u32,
    step: u32,
    /// How far ahead the right channel's phase is.
    spread: u32,
    stride_bits: u32,
    /// Samples left in this stride.
    remaining: u32,
}

impl Swing {
    pub(super) const fn new(delay: i32, depth: i32, step: u32, spread: u32) -> Self {
        let mut swing = Self {
            delay: Ramp::new(delay),
            depth: Ramp::new(depth),
            longest: delay + depth,
            taps: [Tap { delay: 0, slope: 0 }; 2],
            phase: 0,
            step,
            spread,
            stride_bits: stride_bits(step),
            remaining: 0,
        };
        swing.reset();
        swing
    }

    /// Takes effect from the next stride.
    pub(super) const fn set_step(&mut self, step: u32) {
        (self.step, self.stride_bits) = (step, stride_bits(step));
    }

    /// Jumps to the latest settings, with the left channel at the shortest delay.
    pub(super) const fn reset(&mut self) {
        self.delay.finish();
        self.depth.finish();
        (self.phase, self.remaining) = (3 << 30, 0);
        self.taps[0].delay = self.tap_at(self.phase);
        self.taps[1].delay = self.tap_at(self.phase.wrapping_add(self.spread));
    }

    /// Moves on by up to `most` samples, within a stride. Returns how many, and their first taps.
    #[inline(always)]
    pub(super) fn advance(&mut self, channels: usize, most: usize) -> (usize, [Tap; 2]) {
        if self.remaining == 0 {
            self.start_stride(channels);
        }
        let (length, taps) = (most.min(self.remaining as usize), self.taps);
        self.remaining -= length as u32;
        for tap in self.taps.iter_mut().take(channels) {
            tap.delay += tap.slope * length as i32;
        }
        (length, taps)
    }

    #[inline(always)]
    fn start_stride(&mut self, channels: usize) {
        if self.delay.remaining() | self.depth.remaining() != 0 {
            self.glide();
        }
        self.remaining = 1 << self.stride_bits;
        self.phase = self.phase.wrapping_add(self.step << self.stride_bits);
        self.taps[0].head_for(self.tap_at(self.phase), self.stride_bits);
        if channels > 1 {
            let delay = self.tap_at(self.phase.wrapping_add(self.spread));
            self.taps[1].head_for(delay, self.stride_bits);
        }
    }

    /// Moves the controls on by a stride.
    #[cold]
    #[inline(never)]
    fn glide(&mut self) {
        for _ in 0..1 << self.stride_bits {
            self.delay.advance();
            self.depth.advance();
        }
    }

    #[inline(always)]
    const fn tap_at(&self, phase: u32) -> i32 {
        let rise_q30 = (sine(phase).to_bits() + Sample::ONE.to_bits()) << 2;
        let delay = self.delay.value() + (mul_high(2 * self.depth.value(), rise_q30) << 1);
        // One sample less since the line is read before it is written, and one for the first tap.
        (if delay < self.longest { delay } else { self.longest }) - (2 << 16)
    }
}
