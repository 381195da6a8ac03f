//! Loudness, brightness and noisiness.

use super::flux::{Flux, FluxMeter};
use super::front_end::{FrontEnd, Timing, push_through_front_end};
use super::power::to_rms;
use crate::signal::check::ensure;
use crate::{Analyzer, ConfigError, Decibels, Fraction, Hertz, Sample, SampleRate};

/// What the sound is like at one moment, without its DC offset. Silence reads zero throughout.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Features {
    /// The RMS level of the window.
    pub rms: Sample,
    /// The greatest distance from zero since the previous reading.
    pub peak: Sample,
    /// Changes of sign per second over the last 32 ms: twice the frequency of a sine.
    pub zero_crossing_rate: Hertz,
    /// Spectral flux: the mean rise of quarter-tone bands above their peaks of the last 56 ms.
    /// It is near zero for steady sound, about 1 dB for a soft note and over 10 dB for a drum.
    pub flux: Decibels,
    /// The mean frequency, weighted by power.
    pub centroid: Hertz,
    /// The frequency below which 85% of the power lies.
    pub rolloff: Hertz,
    /// A hint from 0 for tones, whose power lies in narrow peaks, to 1 for clicks and snare drums,
    /// whose power is spread out. Noise reads as percussive.
    pub percussiveness: Fraction,
}

/// Works out the features of a front end's latest hop.
#[derive(Clone, Debug)]
pub(super) struct FeatureMeter {
    /// Zero crossings in each of the last hops.
    crossings: [u32; 4],
}

impl FeatureMeter {
    pub(super) const fn new() -> Self {
        Self { crossings: [0; 4] }
    }

    #[inline(never)]
    pub(super) fn update<const N: usize>(&mut self, front: &FrontEnd<N>, flux: &Flux) -> Features {
        let FrontEnd { timing, outline, power, .. } = front;
        let [_, older @ ..] = self.crossings;
        self.crossings = [older[0], older[1], older[2], outline.crossings];
        let crossings = i64::from(self.crossings.iter().sum::<u32>());
        let quarter_rate_q15 = (timing.reading_rate.to_millihertz() << 13) / 1000;

        let bin_width_q15 = (timing.rate.nyquist().to_bits() / (N as i32 / 2)) as u64;
        let hertz = |bins_q16: u64| Hertz::saturate(((bins_q16 * bin_width_q15) >> 16) as i64);
        let shape = power.shape();
        Features {
            rms: to_rms(power.total()),
            peak: Sample::saturate(outline.peak.into()),
            zero_crossing_rate: Hertz::saturate(crossings * i64::from(quarter_rate_q15)),
            flux: flux.decibels(),
            centroid: hertz(shape.centroid),
            rolloff: hertz(shape.rolloff),
            percussiveness: shape.breadth,
        }
    }
}

/// Yields the [`Features`] of a stream every 8 ms. `N` is the [window](super#rates-and-windows).
///
/// ```
/// use fixtone::{Analyzer, SampleRate, analysis::FeatureExtractor, math::sine};
///
/// let mut extractor = FeatureExtractor::<512>::new(SampleRate::hz::<16_000>())?;
/// let tone = (0..4000).map(|n| sine(n << 28)); // 1 kHz
/// let features = tone.filter_map(|sample| extractor.push(sample)).last().unwrap();
/// assert!((features.rms.to_f32() - 0.707).abs() < 0.005);
/// assert!((features.centroid.to_f32() - 1000.0).abs() < 1.0);
/// assert_eq!(features.percussiveness.to_u8(), 0);
/// # Ok::<(), fixtone::ConfigError>(())
/// ```
#[derive(Clone, Debug)]
pub struct FeatureExtractor<const N: usize = 512> {
    front_end: FrontEnd<N>,
    flux: FluxMeter,
    features: FeatureMeter,
}

impl<const N: usize> FeatureExtractor<N> {
    /// An extractor that has heard nothing yet.
    ///
    /// # Errors
    /// If the rate or the [window](super#rates-and-windows) is out of range.
    pub const fn new(rate: SampleRate) -> Result<Self, ConfigError> {
        let timing = ensure!(Timing::new::<N>(rate));
        Ok(Self {
            front_end: ensure!(FrontEnd::new(timing)),
            flux: FluxMeter::new(timing),
            features: FeatureMeter::new(),
        })
    }

    /// Readings per second: the rate for a [`LevelSmoother`](super::LevelSmoother) or an
    /// [`AutoGain`](super::AutoGain) that follows.
    #[must_use]
    pub const fn reading_rate(&self) -> SampleRate {
        self.front_end.timing.reading_rate
    }

    fn read(&mut self) -> Features {
        let flux = self.flux.update(&self.front_end.power);
        self.features.update(&self.front_end, &flux)
    }
}

impl<const N: usize> Analyzer for FeatureExtractor<N> {
    type Reading = Features;

    push_through_front_end!();

    fn reset(&mut self) {
        self.front_end.reset();
        self.flux.reset();
        self.features = FeatureMeter::new();
    }
}
