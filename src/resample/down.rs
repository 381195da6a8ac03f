//! Lowering the sample rate.

use core::hint::black_box;

use super::history::History;
use super::kernel::{self, SHARP_PAIRS, first_pair};
use super::up::{from_q25, halve};
use crate::Sample;
use crate::arithmetic::mul_high;
use crate::signal::Frame;
use crate::signal::channel::{channel, channels, from_channels};

/// Turns each `FACTOR` (2 to 32) frames into one, with aliases at least 70 dB down.
///
/// Counting from the last frame of a group, it delays by 24 output frames, less half an input
/// frame. `F` is [`Sample`] or [`Stereo`](crate::Stereo).
///
/// ```
/// use fixtone::{Sample, resample::Downsampler};
///
/// let mut downsampler = Downsampler::<3>::new(); // 48 kHz to 16 kHz
/// let fast = [Sample::from_i16(1000); 150];
/// let slow = fast.as_chunks().0.iter().map(|&group| downsampler.downsample(group));
/// assert_eq!(slow.last().unwrap().to_i16(), 1000);
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Downsampler<const FACTOR: usize, F = Sample> {
    /// Each group is stored newest first, so the whole history is in order.
    history: History<[F; FACTOR], SHARP_PAIRS>,
    /// What the odd pairs add to the next frame of each channel, at a factor of 2.
    carried: [i32; 2],
}

impl<const FACTOR: usize, F: Frame> Downsampler<FACTOR, F> {
    /// A downsampler that has heard only silence.
    pub const fn new() -> Self {
        const { assert!(matches!(FACTOR, 2..=32), "the factor must be from 2 to 32") }
        Self { history: History::new([F::SILENCE; FACTOR]), carried: [0; 2] }
    }

    /// The slow frame for a group of fast frames, which are given earliest first.
    #[inline(always)]
    pub fn downsample(&mut self, input: [F; FACTOR]) -> F {
        let group = core::array::from_fn(|age| input[FACTOR - 1 - age].map(halve));
        let window = self.history.push(group);
        let taps = black_box(const { &kernel::downsampling::<FACTOR>() });
        let mut levels = [0; 2];
        for (side, level) in levels.iter_mut().enumerate().take(channels::<F>()) {
            // Q25 holds four times the range of a sample; the taps' sizes add up to less than three.
            let mut sums = [self.carried[side], 0];
            window.each_pair::<FACTOR>(
                first_pair(FACTOR, SHARP_PAIRS),
                #[inline(always)]
                |pair, ahead, (newer, older)| {
                    for age in 0..FACTOR {
                        let new = channel(newer[age], side).to_bits();
                        let old = channel(older[FACTOR - 1 - age], side).to_bits();
                        sums[ahead] += mul_high(new + old, taps[pair][age]);
                    }
                },
            );
            [*level, self.carried[side]] = sums;
        }
        from_channels(|side| from_q25(levels[side % 2]))
    }

    /// Forgets all past input.
    pub const fn reset(&mut self) {
        *self = Self::new();
    }
}

impl<const FACTOR: usize, F: Frame> Default for Downsampler<FACTOR, F> {
    fn default() -> Self {
        Self::new()
    }
}
