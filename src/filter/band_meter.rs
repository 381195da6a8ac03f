//! Band levels from a bank of filters.

use super::biquad::design::{Design, Response, check_frequency, check_rising};
use super::biquad::kernel::Kernel;
use crate::arithmetic::{divide, log2_q24, mul_wide, scale_by_octaves, unrolled};
use crate::signal::check::{check_time, ensure};
use crate::{Analyzer, ConfigError, Hertz, Ratio, Sample, SampleRate, Time};

/// Squares are summed in Q38, where nearly twice this many fit at the limit of a sample.
const LONGEST_INTERVAL: u32 = 1 << 17;
/// Samples that a band filters in one call, on the stack.
const BATCH: usize = 64;

/// The levels of 2 to 32 `BANDS`, for a chip with no room for an FFT. It keeps no audio.
///
/// The centres are evenly spaced in pitch. Each band is a second-order band-pass that meets its
/// neighbours about 3 dB down, so a tone also shows in the next bands, 7 dB lower or more.
/// A reading is the RMS level of each band over one interval, lowest first.
///
/// ```
/// use fixtone::{Analyzer, Hertz, SampleRate, Time, filter::BandMeter, math::sine};
///
/// let rate = SampleRate::hz::<16_000>();
/// // Octaves: 125, 250, 500, 1000, 2000 and 4000 Hz.
/// let mut meter = BandMeter::<6>::new(rate, Hertz::new(125), Hertz::new(4000), Time::millis(50))?;
///
/// let tone = (0..800).map(|n| sine(n << 28)); // 1 kHz
/// let levels = tone.filter_map(|sample| meter.push(sample)).last().unwrap();
/// assert!((levels[3].to_f32() - 0.707).abs() < 0.01);
/// assert!(levels[0].to_f32() < 0.1);
/// # Ok::<(), fixtone::ConfigError>(())
/// ```
#[derive(Clone, Debug)]
pub struct BandMeter<const BANDS: usize> {
    bands: [Band; BANDS],
    interval: u32,
    /// Samples until the next reading.
    remaining: u32,
}

#[derive(Clone, Copy, Debug)]
struct Band {
    filter: Kernel,
    energy: u64,
}

impl Band {
    const fn new(rate: SampleRate, center: u32, q: Ratio) -> Self {
        let tuning = Design::new(rate, Response::BandPass, Hertz::from_bits(center as i32), q);
        Self { filter: Kernel::new(&tuning), energy: 0 }
    }
}

#[inline(always)]
const fn square_q38(sample: Sample) -> u64 {
    let coarse = sample.to_bits() >> 8;
    mul_wide(coarse, coarse) as u64
}

impl<const BANDS: usize> BandMeter<BANDS> {
    /// A meter with centres from `lowest` to `highest`, which yields a reading every `interval`.
    ///
    /// # Errors
    /// If a centre is not from 0.00005 to 0.49 times the rate, the highest is not 3% above the
    /// lowest, or the interval is not from 1 to 131,072 samples.
    pub const fn new(
        rate: SampleRate,
        lowest: Hertz,
        highest: Hertz,
        interval: Time,
    ) -> Result<Self, ConfigError> {
        const { assert!(BANDS >= 2 && BANDS <= 32, "a band meter has 2 to 32 bands") };
        ensure!(check_frequency("lowest band", rate, lowest));
        ensure!(check_rising("highest band", rate, lowest, highest));
        ensure!(check_time("interval", interval, rate.time(1), rate.time(LONGEST_INTERVAL)));

        let (lowest, highest) = (lowest.to_bits() as u32, highest.to_bits() as u32);
        let spacing = (log2_q24(highest as u64) - log2_q24(lowest as u64)) / (BANDS as i32 - 1);
        let upper_edge = scale_by_octaves(1 << 20, spacing / 2);
        let width = upper_edge.saturating_sub(scale_by_octaves(1 << 20, -spacing / 2));
        let q = Ratio::from_ratio(1 << 20, width);

        let mut bands = [Band::new(rate, lowest, q); BANDS];
        let mut index = 1;
        while index < BANDS {
            bands[index] = Band::new(rate, scale_by_octaves(lowest, spacing * index as i32), q);
            index += 1;
        }
        let interval = if rate.samples(interval) == 0 { 1 } else { rate.samples(interval) };
        Ok(Self { bands, interval, remaining: interval })
    }

    fn advance(&mut self, samples: u32) -> Option<[Sample; BANDS]> {
        self.remaining -= samples;
        (self.remaining == 0).then(|| {
            self.remaining = self.interval;
            self.bands.each_mut().map(|band| {
                let mean_q38 = divide(core::mem::take(&mut band.energy), self.interval.into());
                Sample::saturate((mean_q38 << 16).isqrt() as i64)
            })
        })
    }
}

impl<const BANDS: usize> Analyzer for BandMeter<BANDS> {
    type Reading = [Sample; BANDS];

    fn push(&mut self, input: Sample) -> Option<Self::Reading> {
        for band in &mut self.bands {
            band.energy += square_q38(band.filter.process(input));
        }
        self.advance(1)
    }

    fn push_block(&mut self, mut block: &[Sample], on_reading: &mut dyn FnMut(Self::Reading)) {
        let mut scratch = [Sample::ZERO; BATCH];
        while !block.is_empty() {
            let length = block.len().min(BATCH).min(self.remaining as usize);
            let batch;
            (batch, block) = block.split_at(length);
            let scratch = &mut scratch[..length];
            for band in &mut self.bands {
                scratch.iter_mut().zip(batch).for_each(|(copy, &sample)| *copy = sample);
                band.filter.process_block(scratch);
                let mut energy = band.energy;
                unrolled(scratch, |sample| energy += square_q38(*sample));
                band.energy = energy;
            }
            if let Some(reading) = self.advance(length as u32) {
                on_reading(reading);
            }
        }
    }

    fn reset(&mut self) {
        for band in &mut self.bands {
            band.filter.reset();
            band.energy = 0;
        }
        self.remaining = self.interval;
    }
}
