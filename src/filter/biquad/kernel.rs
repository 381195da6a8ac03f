//! A second-order filter that knows when it has fallen silent.

use super::coefficients::Coefficients;
use super::design::Design;
use super::state::State;
use crate::Sample;

/// A second-order filter that comes to exact rest once its input has been silent for long enough.
#[derive(Clone, Copy, Debug)]
pub(in crate::filter) struct Kernel {
    coefficients: Coefficients,
    state: State,
    /// The zeros after which only rounding error can be left in the state.
    ring_time: u32,
    /// The zeros still needed for that; none when at rest.
    ringing: u32,
}

impl Kernel {
    pub(in crate::filter) const fn new(design: &Design) -> Self {
        let coefficients = Coefficients::new(design);
        let state = State::at_rest(&coefficients);
        Self { coefficients, state, ring_time: design.ring_time(), ringing: 0 }
    }

    pub(in crate::filter) const fn is_at_rest(&self) -> bool {
        self.ringing == 0
    }

    pub(in crate::filter) const fn reset(&mut self) {
        (self.state, self.ringing) = (State::at_rest(&self.coefficients), 0);
    }

    /// Makes room for the tail of a design that the filter is about to move to.
    pub(in crate::filter) const fn allow_ring_time(&mut self, samples: u32) {
        let extra = samples.saturating_sub(self.ring_time);
        self.ring_time += extra;
        self.ringing += extra;
    }

    /// Takes up the ring time of the design that the filter has arrived at.
    pub(in crate::filter) fn settle_ring_time(&mut self, samples: u32) {
        self.ring_time = samples;
        self.ringing = self.ringing.min(samples);
    }

    /// Changes the coefficients after the step that turned `input` into `output`.
    pub(in crate::filter) fn retune(&mut self, design: &Design, input: Sample, output: Sample) {
        let new = Coefficients::new(design);
        self.state.carry_over([&self.coefficients, &new], input, output);
        self.coefficients = new;
        if self.is_at_rest() {
            self.reset();
        }
    }

    #[inline]
    pub(in crate::filter) fn process(&mut self, input: Sample) -> Sample {
        let output = self.state.process(&self.coefficients, input);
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
    pub(in crate::filter) fn process_block(&mut self, block: &mut [Sample]) {
        let Some(&last) = block.last() else { return };
        if block.len() < self.ringing as usize && last != Sample::ZERO {
            self.ringing = self.ring_time;
            self.state.process_block(&self.coefficients, block);
        } else {
            self.process_near_silence(block);
        }
    }

    /// Cuts the block into spans so short that the filter can come to rest only at their ends.
    #[inline(never)]
    fn process_near_silence(&mut self, mut block: &mut [Sample]) {
        while !block.is_empty() {
            if self.is_at_rest() {
                let Some(start) = block.iter().position(|&x| x != Sample::ZERO) else { return };
                block = block.split_at_mut(start).1;
                self.ringing = self.ring_time;
            }
            let span;
            (span, block) = block.split_at_mut(block.len().min(self.ringing as usize));
            let zeros = span.iter().rev().take_while(|&&x| x == Sample::ZERO).count();
            if zeros < span.len() {
                self.ringing = self.ring_time;
            }
            self.ringing -= zeros as u32;
            self.state.process_block(&self.coefficients, span);
            if self.is_at_rest() {
                self.reset();
            }
        }
    }
}
