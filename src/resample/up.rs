//! Raising the sample rate.

use core::hint::black_box;
use core::mem::replace;

use super::history::{History, Window};
use super::kernel::{self, LIGHT_PAIRS, SHARP_PAIRS, first_pair, first_phase, mirror};
use crate::Sample;
use crate::arithmetic::{clip, mul_high};
use crate::signal::Frame;
use crate::signal::channel::{channel, channels, from_channels};

/// What the odd pairs add to the next two phases of a channel, at a factor of 2.
type Carried = [i32; 2];

/// Turns each frame into `FACTOR` (2 to 32) frames, with images at least 70 dB down.
///
/// It delays by 24 input frames, less half an output frame. `F` is [`Sample`] or
/// [`Stereo`](crate::Stereo).
///
/// ```
/// use fixtone::{Sample, resample::Upsampler};
///
/// let mut upsampler = Upsampler::<3>::new(); // 16 kHz to 48 kHz
/// let fast = (0..50).map(|_| upsampler.upsample(Sample::from_i16(1000))).last().unwrap();
/// assert_eq!(fast.map(Sample::to_i16), [1000; 3]);
/// ```
///
/// ```compile_fail,E0080
/// let upsampler = fixtone::resample::Upsampler::<0>::new();
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Upsampler<const FACTOR: usize, F = Sample> {
    history: History<F, SHARP_PAIRS>,
    carried: [Carried; 2],
}

impl<const FACTOR: usize, F: Frame> Upsampler<FACTOR, F> {
    /// An upsampler that has heard only silence.
    pub const fn new() -> Self {
        const { assert!(matches!(FACTOR, 2..=32), "the factor must be from 2 to 32") }
        Self { history: History::new(F::SILENCE), carried: [[0; _]; _] }
    }

    /// The fast frames for one slow frame, earliest first.
    #[inline(always)]
    pub fn upsample(&mut self, input: F) -> [F; FACTOR] {
        let window = self.history.push(input.map(halve));
        let mut levels = [[0; FACTOR]; 2];
        for (index, levels) in levels.iter_mut().enumerate().take(channels::<F>()) {
            *levels =
                interpolate::<FACTOR, SHARP_PAIRS, F>(window, index, &mut self.carried[index]);
        }
        core::array::from_fn(|phase| from_channels(|index| from_q25(levels[index & 1][phase])))
    }

    /// Forgets all past input.
    pub const fn reset(&mut self) {
        *self = Self::new();
    }
}

impl<const FACTOR: usize, F: Frame> Default for Upsampler<FACTOR, F> {
    fn default() -> Self {
        Self::new()
    }
}

/// The shorter filter of the output stages. A factor of 1 passes the input on.
#[derive(Clone, Debug)]
pub(crate) struct StageUpsampler<const FACTOR: usize> {
    history: History<Sample, LIGHT_PAIRS>,
    carried: Carried,
}

impl<const FACTOR: usize> StageUpsampler<FACTOR> {
    pub(crate) const fn new() -> Self {
        const { assert!(matches!(FACTOR, 1..=32), "the factor must be from 1 to 32") }
        Self { history: History::new(Sample::ZERO), carried: [0; _] }
    }

    /// The fast samples in Q25, earliest first.
    #[inline(always)]
    pub(crate) fn push(&mut self, input: Sample) -> [i32; FACTOR] {
        if FACTOR == 1 {
            return [input.to_bits() >> 2; FACTOR];
        }
        self.filter(input)
    }

    // Inlined, its loads mix with the stage's own and spill out of the registers.
    #[inline(never)]
    fn filter(&mut self, input: Sample) -> [i32; FACTOR] {
        interpolate::<FACTOR, LIGHT_PAIRS, Sample>(
            self.history.push(halve(input)),
            0,
            &mut self.carried,
        )
    }
}

/// Makes room for the sum or difference of two samples.
#[inline(always)]
pub(super) const fn halve(sample: Sample) -> Sample {
    Sample::from_bits(sample.to_bits() >> 1)
}

#[inline(always)]
pub(super) const fn from_q25(level: i32) -> Sample {
    if clip(level, 30) == level {
        Sample::from_bits(level << 2)
    } else {
        Sample::from_bits((level >> 31) ^ i32::MAX)
    }
}

/// Every phase of one channel, from halved samples to Q25. That format holds four times the range
/// of a sample, and the sizes of a phase's taps add up to less than three.
#[inline(always)]
fn interpolate<const FACTOR: usize, const PAIRS: usize, F: Frame>(
    window: Window<'_, F, PAIRS>,
    index: usize,
    carried: &mut Carried,
) -> [i32; FACTOR] {
    // A coefficient loaded from a table multiplies in fewer instructions than a known constant.
    let rows = black_box(const { &kernel::upsampling::<FACTOR, PAIRS>() });
    let mut sums = [[0; FACTOR]; 2];
    window.each_pair::<FACTOR>(
        first_pair(FACTOR, PAIRS),
        #[inline(always)]
        |pair, ahead, (&new, &old)| {
            let (new, old) = (channel(new, index).to_bits(), channel(old, index).to_bits());
            for row in first_phase(PAIRS)..FACTOR {
                let input = if row <= mirror(row, FACTOR, PAIRS) { new + old } else { new - old };
                sums[ahead][row] += mul_high(input, rows[row][pair]);
            }
        },
    );
    let [mut levels, next] = sums;
    if FACTOR == 2 {
        for row in first_phase(PAIRS)..FACTOR {
            levels[row] += replace(&mut carried[row], next[row]);
        }
    }
    for phase in first_phase(PAIRS)..(FACTOR + first_phase(PAIRS)) / 2 {
        let mirror = mirror(phase, FACTOR, PAIRS);
        let (even, odd) = (levels[phase], levels[mirror]);
        (levels[phase], levels[mirror]) = (even + odd, even - odd);
    }
    if first_phase(PAIRS) == 1 {
        levels[0] = channel(window.aged(PAIRS), index).to_bits() >> 1;
    }
    levels
}
