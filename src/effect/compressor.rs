//! The compressor.

use core::marker::PhantomData;

use super::control::{clamp_decibels, glide_samples, magnitude};
use crate::arithmetic::{Ramp, decay_q32, divide, exp2_fraction_q30, log2_q24, mul_high};
use crate::signal::check::{check_decibels, check_ratio, check_time, ensure};
use crate::signal::{Frame, config};
use crate::{ConfigError, Decibels, Gain, Processor, Ratio, Sample, SampleRate, Time};

const LONGEST_TIME: Time = Time::seconds(5);

config! {
    /// The settings of a [`Compressor`].
    CompressorConfig {
        /// The peak level above which the gain falls, from −80 to 24 dB. The default is −18 dB.
        with_threshold(threshold: Decibels = Decibels::new(-18));
        /// Decibels in for each decibel out above the threshold, from 1 up. The default is 4.
        with_ratio(ratio: Ratio = Ratio::new(4));
        /// The width of the bend around the threshold, from 0 to 24 dB. The default is 6 dB.
        with_knee(knee: Decibels = Decibels::new(6));
        /// The time in which the gain, in decibels, makes 63% of a fall; up to 5 s.
        /// The default is 5 ms.
        with_attack(attack: Time = Time::millis(5));
        /// The time in which it makes 63% of a recovery, to which the attack time adds; up to 5 s.
        /// The default is 100 ms.
        with_release(release: Time = Time::millis(100));
        /// A gain on the output, from −24 to 24 dB. The default is 0 dB.
        with_makeup(makeup: Decibels = Decibels::ZERO);
    }
}

/// Turns loud passages down: a feed-forward peak compressor with a soft knee.
///
/// `F` is [`Sample`] or [`Stereo`](crate::Stereo); both channels get the gain of the louder. The
/// gain is worked out 6,000 to 12,000 times a second and moves in straight lines between. The audio
/// is not delayed, so the start of a transient passes: a [`Limiter`](super::Limiter) catches that.
///
/// ```
/// use fixtone::effect::{Compressor, CompressorConfig};
/// use fixtone::{Decibels, Processor, Ratio, Sample, SampleRate};
///
/// let config = CompressorConfig::new().with_threshold(Decibels::new(-20)).with_ratio(Ratio::new(4));
/// let mut compressor = Compressor::new(SampleRate::hz::<48_000>(), config)?;
///
/// let mut block = [Sample::ONE; 4800];
/// compressor.process_block(&mut block);
/// assert!((block[4799].to_decibels().to_f32() + 15.0).abs() < 0.01);
/// assert!((compressor.gain_reduction().to_f32() - 15.0).abs() < 0.01);
/// # Ok::<(), fixtone::ConfigError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Compressor<F = Sample> {
    /// Levels are in doublings of amplitude, in Q24. These ramps move once a stride.
    threshold: Ramp,
    knee: Ramp,
    makeup: Ramp,
    /// 1 − 1/ratio, in Q30.
    slope: Ramp,
    /// The share of its distance that each lag covers in a stride, in Q31.
    attack: i32,
    release: i32,
    /// The reduction after the release lag, and after the attack lag too.
    held: i32,
    reduction: i32,
    /// In Q24: the gain now, its change in a sample, and where this stride ends.
    gain: i32,
    gain_step: i32,
    next_gain: i32,
    /// The greatest [`magnitude`] in this stride.
    peak: u32,
    /// Samples left in this stride of 2^`stride_bits`.
    remaining: u32,
    stride_bits: u8,
    config: CompressorConfig,
    rate: SampleRate,
    frame: PhantomData<F>,
}

const fn slope(ratio: Ratio) -> i32 {
    (1u64 << 30).saturating_sub(divide(1 << 46, ratio.to_bits() as u64)) as i32
}

const fn lag(rate: SampleRate, stride_bits: u8, time: Time) -> i32 {
    let longest = LONGEST_TIME.to_micros();
    let micros = if time.to_micros() < longest { time.to_micros() } else { longest };
    // 15,259 is 10⁹ / 2¹⁶.
    let samples_q16 = micros as u64 * rate.to_millihertz() as u64 / 15_259;
    (decay_q32(samples_q16 >> stride_bits) >> 1) as i32
}

/// For up to 4 doublings.
const fn gain_q24(octaves: i32) -> i32 {
    exp2_fraction_q30((octaves as u32) << 8).unbounded_shr((6 - (octaves >> 24)) as u32) as i32
}

impl<F: Frame> Compressor<F> {
    /// A compressor that is not yet reducing the gain.
    ///
    /// # Errors
    /// If a setting is out of range.
    pub const fn new(rate: SampleRate, config: CompressorConfig) -> Result<Self, ConfigError> {
        ensure!(check_decibels("threshold", config.threshold, -80, 24));
        ensure!(check_ratio("ratio", config.ratio, Ratio::ONE, Ratio::MAX));
        ensure!(check_decibels("knee", config.knee, 0, 24));
        ensure!(check_time("attack", config.attack, Time::ZERO, LONGEST_TIME));
        ensure!(check_time("release", config.release, Time::ZERO, LONGEST_TIME));
        ensure!(check_decibels("makeup gain", config.makeup, -24, 24));
        let stride_bits = 31 - ((rate.to_hz() / 6000) | 1).leading_zeros() as u8;
        let gain = gain_q24(config.makeup.to_octaves_q24());
        Ok(Self {
            threshold: Ramp::new(config.threshold.to_octaves_q24()),
            knee: Ramp::new(config.knee.to_octaves_q24()),
            makeup: Ramp::new(config.makeup.to_octaves_q24()),
            slope: Ramp::new(slope(config.ratio)),
            attack: lag(rate, stride_bits, config.attack),
            release: lag(rate, stride_bits, config.release),
            held: 0,
            reduction: 0,
            gain,
            gain_step: 0,
            next_gain: gain,
            peak: 0,
            remaining: 1 << stride_bits,
            stride_bits,
            config,
            rate,
            frame: PhantomData,
        })
    }

    /// Changes the threshold, clamped to −80 to 24 dB.
    pub fn set_threshold(&mut self, threshold: Decibels) {
        self.config.threshold = clamp_decibels(threshold, -80, 24);
        self.threshold.set(self.config.threshold.to_octaves_q24(), self.glide());
    }

    /// The peak level above which the gain falls.
    #[must_use]
    pub const fn threshold(&self) -> Decibels {
        self.config.threshold
    }

    /// Changes the ratio, clamped to 1 or more.
    pub fn set_ratio(&mut self, ratio: Ratio) {
        self.config.ratio = ratio.max(Ratio::ONE);
        self.slope.set(slope(ratio), self.glide());
    }

    /// Decibels in for each decibel out above the threshold.
    #[must_use]
    pub const fn ratio(&self) -> Ratio {
        self.config.ratio
    }

    /// Changes the width of the knee, clamped to 0 to 24 dB.
    pub fn set_knee(&mut self, knee: Decibels) {
        self.config.knee = clamp_decibels(knee, 0, 24);
        self.knee.set(self.config.knee.to_octaves_q24(), self.glide());
    }

    /// The width of the knee.
    #[must_use]
    pub const fn knee(&self) -> Decibels {
        self.config.knee
    }

    /// Changes the attack time, clamped to 5 s.
    pub fn set_attack(&mut self, attack: Time) {
        self.config.attack = attack.min(LONGEST_TIME);
        self.attack = lag(self.rate, self.stride_bits, attack);
    }

    /// The attack time.
    #[must_use]
    pub const fn attack(&self) -> Time {
        self.config.attack
    }

    /// Changes the release time, clamped to 5 s.
    pub fn set_release(&mut self, release: Time) {
        self.config.release = release.min(LONGEST_TIME);
        self.release = lag(self.rate, self.stride_bits, release);
    }

    /// The release time.
    #[must_use]
    pub const fn release(&self) -> Time {
        self.config.release
    }

    /// Changes the gain on the output, clamped to ±24 dB.
    pub fn set_makeup(&mut self, makeup: Decibels) {
        self.config.makeup = clamp_decibels(makeup, -24, 24);
        self.makeup.set(self.config.makeup.to_octaves_q24(), self.glide());
    }

    /// The gain on the output.
    #[must_use]
    pub const fn makeup(&self) -> Decibels {
        self.config.makeup
    }

    /// How far the gain is turned down now, before the makeup gain: 0 dB or more.
    #[must_use]
    pub const fn gain_reduction(&self) -> Decibels {
        Decibels::from_octaves_q24(self.reduction)
    }

    fn glide(&self) -> u32 {
        glide_samples(self.rate) >> self.stride_bits
    }

    /// The reduction that the curve gives for a steady peak.
    fn curve(&mut self, peak: u32) -> i32 {
        let level = log2_q24(u64::from(peak | 1)) - (27 << 24);
        let (over, knee) = (level - self.threshold.advance(), self.knee.advance());
        let into_knee = (over + knee / 2).max(0);
        let over = if into_knee >= knee {
            over.max(0)
        } else {
            // A parabola that meets both straight lines, in Q13 so that the square fits.
            let (into_knee, knee) = ((into_knee >> 11) as u32, (knee >> 11) as u32);
            ((into_knee * into_knee).checked_div(knee).unwrap_or(0) << 10) as i32
        };
        mul_high(over << 2, self.slope.advance())
    }

    fn start_stride(&mut self) {
        let peak = core::mem::take(&mut self.peak);
        let wanted = self.curve(peak);
        // Rising at once and falling slowly first makes the reduction follow a tone's peaks.
        self.held = wanted.max(self.held + mul_high((wanted - self.held) << 1, self.release));
        self.reduction += mul_high((self.held - self.reduction) << 1, self.attack);
        self.gain = self.next_gain;
        self.next_gain = gain_q24(self.makeup.advance() - self.reduction);
        let size = (self.next_gain.abs_diff(self.gain) >> self.stride_bits) as i32;
        self.gain_step = if self.next_gain < self.gain { -size } else { size };
        self.remaining = 1 << self.stride_bits;
    }
}

impl<F: Frame> Processor<F> for Compressor<F> {
    #[inline]
    fn process(&mut self, input: F) -> F {
        self.peak = self.peak.max(magnitude(input));
        self.gain += self.gain_step;
        let output = input * Gain::from_bits(self.gain);
        self.remaining -= 1;
        if self.remaining == 0 {
            self.start_stride();
        }
        output
    }

    fn reset(&mut self) {
        for ramp in [&mut self.threshold, &mut self.knee, &mut self.makeup, &mut self.slope] {
            ramp.finish();
        }
        (self.held, self.reduction, self.peak) = (0, 0, 0);
        self.next_gain = gain_q24(self.makeup.value());
        (self.gain, self.gain_step, self.remaining) = (self.next_gain, 0, 1 << self.stride_bits);
    }
}
