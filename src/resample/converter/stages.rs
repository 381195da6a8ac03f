//! The two directions. Going up, a doubler is followed by a short filter that is read at any phase.
//! Going down is the same flow reversed, which needs no more memory however great the ratio.
//!
//! A position is in Q32 samples of the lower rate, and a step is one sample of the higher.

use super::half_band::{Doubler, Halver};
use super::kernels::{DOWN, PHASE_BITS, Phases, STEP_BITS, UP};
use crate::Sample;
use crate::arithmetic::{clip, mul_high, mul_wide};
use crate::signal::Frame;
use crate::signal::channel::{channel, channels, from_channels};

/// Which half of a slow sample a position is in, and the taps for it.
#[inline(always)]
fn taps_at<const TAPS: usize>(
    phases: &Phases<TAPS>,
    position: u32,
) -> (usize, impl Iterator<Item = i32> + Clone) {
    let phase = (position << 1 >> (32 - PHASE_BITS)) as usize;
    let steps = (position << (1 + PHASE_BITS) >> (32 - STEP_BITS)) as i32;
    ((position >> 31) as usize, phases[phase].iter().map(move |(tap, change)| tap + change * steps))
}

#[derive(Clone, Debug)]
pub(super) struct Up<F> {
    doubler: Doubler<F>,
    /// The latest doubled frames at a quarter of their level, oldest first: the taps, and one more
    /// for the later half of a slow sample.
    window: [F; 9],
}

impl<F: Frame> Up<F> {
    pub(super) const NEW: Self = Self { doubler: Doubler::NEW, window: [F::SILENCE; _] };

    #[inline(always)]
    pub(super) fn take(&mut self, frame: F) {
        let doubled =
            self.doubler.push(frame.map(|sample| Sample::from_bits(sample.to_bits() >> 2)));
        let [_, _, a, b, c, d, e, f, g] = self.window;
        self.window = [a, b, c, d, e, f, g, doubled[0], doubled[1]];
    }

    #[inline(always)]
    pub(super) fn give(&self, position: u32) -> F {
        let (half, taps) = taps_at(&UP, position);
        let mut sums = [0; 2];
        for (side, sum) in sums.iter_mut().enumerate().take(channels::<F>()) {
            for (i, tap) in taps.clone().enumerate() {
                *sum += mul_high(channel(self.window[half + i], side).to_bits(), tap);
            }
        }
        from_channels(|side| Sample::from_bits(clip(sums[side % 2], 28) << 4))
    }
}

#[derive(Clone, Debug)]
pub(super) struct Down<F> {
    /// For each channel, the doubled samples to come, oldest first, at an eighth of their level.
    sums: [[i32; 11]; 2],
    halver: Halver<F>,
}

impl<F: Frame> Down<F> {
    pub(super) const NEW: Self = Self { sums: [[0; _]; 2], halver: Halver::NEW };

    #[inline(always)]
    pub(super) fn take(&mut self, frame: F, position: u32, step: u64) {
        let (half, taps) = taps_at(&DOWN, position);
        for (side, sums) in self.sums.iter_mut().enumerate().take(channels::<F>()) {
            // A sum gathers 1/(2·step) inputs, so each gives in proportion to the step.
            let product = mul_wide(channel(frame, side).to_bits(), (step >> 2) as i32);
            let share = ((product + (1 << 30)) >> 31) as i32;
            for (i, tap) in taps.clone().enumerate() {
                // Rounding down and up by turns leaves no offset, however many inputs there are.
                sums[half + i] +=
                    if i % 2 == 0 { mul_high(share, tap) } else { -mul_high(-share, tap) };
            }
        }
    }

    #[inline(always)]
    pub(super) fn give(&mut self) -> F {
        let pair =
            [0, 1].map(|age| from_channels(|side| Sample::from_bits(self.sums[side % 2][age])));
        for sums in self.sums.iter_mut().take(channels::<F>()) {
            *sums = core::array::from_fn(|age| sums.get(age + 2).copied().unwrap_or(0));
        }
        self.halver.push(pair).map(|sample| Sample::from_bits(clip(sample.to_bits(), 29) << 3))
    }
}
