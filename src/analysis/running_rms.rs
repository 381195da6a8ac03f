//! The level of a sound, as a meter shows it.

use crate::arithmetic::{decay_q32, divide, log2_q24, mul_wide};
use crate::{Analyzer, Decibels, Sample, SampleRate, Time};

/// Squares are summed this many at a time before the average moves, which spares its wide multiply.
const STRIDE: u32 = 16;

/// The root of the mean square, with the past fading exponentially, as in a sound level meter.
///
/// Once in each time constant it yields its [`level`](Self::level), which can be read at any time too.
/// A full-scale sine reads −3 dB.
///
/// ```
/// use fixtone::analysis::RunningRms;
/// use fixtone::{Analyzer, Decibels, SampleRate};
///
/// let mut meter = RunningRms::new(SampleRate::hz::<16_000>(), RunningRms::FAST);
/// let mut readings = 0;
/// meter.push_block(&[Decibels::new(-20).to_sample(); 16_000], &mut |_| readings += 1);
/// assert_eq!((readings, meter.level().to_db()), (8, -20));
/// ```
#[derive(Clone, Debug)]
pub struct RunningRms {
    /// In Q54, so that full scale squared times the headroom just fits.
    mean_square: u64,
    /// The mean of this stride, so far.
    partial: u64,
    /// The share of the way that a stride moves the mean, in Q32.
    share: u32,
    /// Samples since the last reading, and between readings; a whole number of strides.
    count: u32,
    period: u32,
    time: Time,
}

impl RunningRms {
    /// The time constant F of IEC 61672.
    pub const FAST: Time = Time::millis(125);
    /// The time constant S of IEC 61672.
    pub const SLOW: Time = Time::seconds(1);

    /// A meter that reads silence. The time constant is at least 16 samples.
    #[must_use]
    pub const fn new(rate: SampleRate, time: Time) -> Self {
        let samples = rate.samples(time);
        let samples = if samples < STRIDE { STRIDE } else { samples };
        let share = decay_q32(divide((samples as u64) << 16, STRIDE as u64));
        Self {
            mean_square: 0,
            partial: 0,
            share,
            count: 0,
            period: samples / STRIDE * STRIDE,
            time,
        }
    }

    /// The time constant.
    #[must_use]
    pub const fn time(&self) -> Time {
        self.time
    }

    /// The root of the mean square.
    #[must_use]
    pub const fn rms(&self) -> Sample {
        Sample::saturate(self.mean_square.isqrt() as i64)
    }

    /// The same relative to full scale. Silence gives [`Decibels::MIN`].
    #[must_use]
    pub const fn level(&self) -> Decibels {
        if self.mean_square == 0 {
            return Decibels::MIN;
        }
        Decibels::from_octaves_q24((log2_q24(self.mean_square) - (54 << 24)) / 2)
    }

    fn end_stride(&mut self) -> Option<Decibels> {
        let (mean, target) = (self.mean_square, core::mem::take(&mut self.partial));
        // Rounded up, so that the mean arrives, and silence ends at zero.
        let scaled = u128::from(mean.abs_diff(target)) * u128::from(self.share);
        let step = ((scaled + u128::from(u32::MAX)) >> 32) as u64;
        self.mean_square = if target > mean { mean + step } else { mean - step };
        (self.count == self.period).then(|| {
            self.count = 0;
            self.level()
        })
    }
}

/// What a sample adds to its stride's mean square.
#[inline(always)]
const fn share_of_stride(sample: Sample) -> u64 {
    mul_wide(sample.to_bits(), sample.to_bits()) as u64 / STRIDE as u64
}

impl Analyzer for RunningRms {
    type Reading = Decibels;

    #[inline]
    fn push(&mut self, input: Sample) -> Option<Decibels> {
        self.partial += share_of_stride(input);
        self.count += 1;
        if self.count.is_multiple_of(STRIDE) { self.end_stride() } else { None }
    }

    fn push_block(&mut self, block: &[Sample], on_reading: &mut dyn FnMut(Decibels)) {
        let unfinished = (self.count.wrapping_neg() % STRIDE) as usize;
        let (head, rest) = block.split_at_checked(unfinished).unwrap_or((block, &[]));
        let (strides, tail) = rest.as_chunks::<{ STRIDE as usize }>();
        head.iter().filter_map(|&sample| self.push(sample)).for_each(&mut *on_reading);
        for stride in strides {
            self.partial = stride.iter().copied().map(share_of_stride).sum();
            self.count += STRIDE;
            self.end_stride().into_iter().for_each(&mut *on_reading);
        }
        tail.iter().filter_map(|&sample| self.push(sample)).for_each(on_reading);
    }

    fn reset(&mut self) {
        (self.mean_square, self.partial, self.count) = (0, 0, 0);
    }
}
