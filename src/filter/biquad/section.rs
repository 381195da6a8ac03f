//! A second-order filter that glides from one design to the next.

use super::design::Design;
use super::kernel::Kernel;
use crate::{Processor, Sample, SampleRate};

/// Samples between changes of the coefficients during a glide.
const STRIDE: u32 = 4;
/// Time constants in a glide. Two parts in a million of the way are left for the last step.
const GLIDE_LENGTH: u32 = 16;

#[derive(Clone, Copy, Debug)]
pub(in crate::filter) struct Section {
    kernel: Kernel,
    /// Two lags in a row lead to the target, so that a glide both starts and ends gently.
    target: Design,
    between: Design,
    current: Design,
    /// Samples left in the glide.
    remaining: u32,
    /// Each lag covers 2^−`lag_bits` of its distance in a stride.
    lag_bits: u8,
}

impl Design {
    #[inline(never)]
    fn approach(&mut self, target: &Self, bits: u8) {
        let step = |value: &mut i32, target: i32| *value += (target - *value) >> bits;
        step(&mut self.speed, target.speed);
        step(&mut self.loss, target.loss);
        self.gains.iter_mut().zip(target.gains).for_each(|(gain, target)| step(gain, target));
    }
}

impl Section {
    pub(in crate::filter) const fn new(rate: SampleRate, design: Design) -> Self {
        // A time constant of 2 to 4 ms.
        let lag_bits = 31 - ((rate.to_hz() / (250 * STRIDE)) | 1).leading_zeros() as u8;
        let kernel = Kernel::new(&design);
        Self { kernel, target: design, between: design, current: design, remaining: 0, lag_bits }
    }

    /// Glides to a design, or jumps to it if the filter is silent.
    pub(in crate::filter) fn tune(&mut self, target: Design) {
        self.target = target;
        if self.kernel.is_at_rest() {
            self.jump();
        } else {
            self.kernel.allow_ring_time(target.ring_time());
            // Keeping the place within the stride lets a glide advance however often it is renewed.
            self.remaining = ((GLIDE_LENGTH * STRIDE) << self.lag_bits) + self.remaining % STRIDE;
        }
    }

    /// Ends the glide of a silent filter.
    fn jump(&mut self) {
        self.remaining = 0;
        self.glide(Sample::ZERO, Sample::ZERO);
    }

    /// Moves any glide on by some samples, the last of which turned `input` into `output`.
    #[inline(always)]
    fn advance(&mut self, samples: u32, input: Sample, output: Sample) {
        if self.remaining != 0 {
            self.remaining -= samples;
            if self.remaining.is_multiple_of(STRIDE) {
                self.glide(input, output);
            }
        }
    }

    #[inline(never)]
    fn glide(&mut self, input: Sample, output: Sample) {
        if self.remaining == 0 {
            (self.between, self.current) = (self.target, self.target);
            self.kernel.settle_ring_time(self.target.ring_time());
        } else {
            self.between.approach(&self.target, self.lag_bits);
            self.current.approach(&self.between, self.lag_bits);
        }
        self.kernel.retune(&self.current, input, output);
    }

    #[inline(never)]
    fn process_while_gliding(&mut self, mut block: &mut [Sample]) {
        loop {
            // To the end of the stride, or of the block once the glide is over.
            let length = self.remaining.checked_sub(1).map_or(u32::MAX, |left| left % STRIDE + 1);
            let span;
            (span, block) = block.split_at_mut(block.len().min(length as usize));
            let Some(&input) = span.last() else { return };
            self.kernel.process_block(span);
            self.advance(span.len() as u32, input, span[span.len() - 1]);
        }
    }
}

impl Processor for Section {
    #[inline]
    fn process(&mut self, input: Sample) -> Sample {
        let output = self.kernel.process(input);
        self.advance(1, input, output);
        output
    }

    #[inline]
    fn process_block(&mut self, block: &mut [Sample]) {
        if self.remaining == 0 {
            self.kernel.process_block(block);
        } else {
            self.process_while_gliding(block);
        }
    }

    fn reset(&mut self) {
        self.kernel.reset();
        self.jump();
    }
}

/// Implements [`Processor`] for a filter whose `sections` run one after another.
macro_rules! cascade {
    ($name:ty $(, $count:ident)?) => {
        impl$(<const $count: usize>)? crate::Processor for $name {
            #[inline]
            fn process(&mut self, mut sample: crate::Sample) -> crate::Sample {
                for section in &mut self.sections {
                    sample = section.process(sample);
                }
                sample
            }

            #[inline]
            fn process_block(&mut self, block: &mut [crate::Sample]) {
                for section in &mut self.sections {
                    section.process_block(block);
                }
            }

            fn reset(&mut self) {
                self.sections.iter_mut().for_each(|section| section.reset());
            }
        }
    };
}

pub(in crate::filter) use cascade;
