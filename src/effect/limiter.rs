//! The look-ahead limiter.

use core::fmt;
use core::marker::PhantomData;

use super::control::{clamp_decibels, glide_samples, magnitude};
use super::storage::{check_length, claim};
use super::zip::zip_unrolled;
use crate::arithmetic::{Ramp, decay_q32, divide, mul_high, mul_wide, quotient};
use crate::signal::check::{check_decibels, check_time, ensure};
use crate::signal::{Frame, config};
use crate::{ConfigError, Decibels, Gain, Processor, Sample, SampleRate, Time};

const LONGEST_LOOKAHEAD: Time = Time::millis(50);
const LONGEST_RELEASE: Time = Time::seconds(5);
/// The time between the peaks of a 20 Hz tone.
const HOLD: Time = Time::millis(25);
const UNITY: i32 = Gain::ONE.to_bits();

config! {
    /// The settings of a [`Limiter`].
    LimiterConfig {
        /// The level that no sample exceeds, from −40 to 24 dB. The default is −1 dB.
        with_ceiling(ceiling: Decibels = Decibels::new(-1));
        /// The delay of the audio, up to 50 ms, rounded to an even number of samples and at least
        /// two. The gain falls over half of it. The default is 2 ms.
        with_lookahead(lookahead: Time = Time::millis(2));
        /// The time in which the gain makes 63% of its recovery, up to 5 s. The default is 80 ms.
        with_release(release: Time = Time::millis(80));
    }
}

impl LimiterConfig {
    /// The frames of buffer that the limiter needs, which is also its delay.
    #[must_use]
    pub const fn buffer_len(&self, rate: SampleRate) -> usize {
        let half = rate.samples(Time::micros(self.lookahead.to_micros() / 2)) as usize;
        if half == 0 { 2 } else { half.saturating_mul(2) }
    }

    const fn check(&self, rate: SampleRate, available: usize) -> Result<(), ConfigError> {
        ensure!(check_decibels("ceiling", self.ceiling, -40, 24));
        ensure!(check_time("look-ahead", self.lookahead, Time::ZERO, LONGEST_LOOKAHEAD));
        ensure!(check_time("release", self.release, Time::ZERO, LONGEST_RELEASE));
        check_length("limiter buffer length", available, self.buffer_len(rate))
    }
}

/// Keeps every sample under a ceiling, by turning the gain down just before a peak arrives.
///
/// Audio that stays under the ceiling is only delayed. After a peak the gain is held for 25 ms, so
/// that low notes are not distorted. `F` is [`Sample`] or [`Stereo`](crate::Stereo); both channels
/// get the same gain. Peaks between samples are not measured.
///
/// ```
/// use fixtone::effect::{Limiter, LimiterConfig};
/// use fixtone::{Decibels, Processor, Sample, SampleRate};
///
/// const RATE: SampleRate = SampleRate::hz::<48_000>();
/// let mut buffer = [Sample::ZERO; LimiterConfig::new().buffer_len(RATE)];
/// let mut limiter = Limiter::new(RATE, &mut buffer, LimiterConfig::new())?;
///
/// let mut block = [Sample::MAX; 500];
/// limiter.process_block(&mut block);
/// assert!(block.iter().all(|&sample| sample <= Decibels::new(-1).to_sample()));
/// # Ok::<(), fixtone::ConfigError>(())
/// ```
pub struct Limiter<'a, F = Sample, B = &'a mut [F]> {
    /// Two spans are used. While a span goes out, the gain moves in a line between two values that are
    /// both low enough for its peak.
    buffer: B,
    length: usize,
    position: usize,
    /// The greatest [`magnitude`] in the span that is coming in.
    peak: u32,
    /// The greatest gain that the last whole span allows. Gains are in Q24.
    allowed: i32,
    /// The gain now, its change in a sample, and where this span ends.
    gain: i32,
    gain_step: i32,
    next_gain: i32,
    /// In raw steps of a sample. It and the next two count in spans.
    ceiling: Ramp,
    hold: u32,
    held: u32,
    /// The share of its distance to unity that the gain covers in a span, in Q31.
    release: i32,
    config: LimiterConfig,
    rate: SampleRate,
    borrow: PhantomData<&'a mut [F]>,
}

/// A [`Limiter`] that [owns its buffer](super#buffers). Made by [`Limiter::owned`].
///
/// In a `static` it takes as much flash as RAM. To save the flash, lend [`Limiter::new`] a `static`
/// buffer of zeros.
pub type OwnedLimiter<const LENGTH: usize, F = Sample> = Limiter<'static, F, [F; LENGTH]>;

const fn release(rate: SampleRate, span: usize, time: Time) -> i32 {
    (decay_q32(divide((rate.samples(time) as u64) << 16, span as u64)) >> 1) as i32
}

/// For a gain of at most one, so that nothing saturates.
#[inline(always)]
fn turn_down<F: Frame>(frame: F, gain: i32) -> F {
    frame.map(|sample| Sample::from_bits((mul_wide(sample.to_bits(), gain) >> 24) as i32))
}

const fn in_spans(samples: u32, span: usize) -> u32 {
    divide(samples as u64, span as u64) as u32
}

impl<'a, F: Frame> Limiter<'a, F> {
    /// A silent limiter. It clears the part of the buffer that it uses.
    ///
    /// # Errors
    /// If a setting is out of range, or the buffer is shorter than [`LimiterConfig::buffer_len`].
    pub const fn new(
        rate: SampleRate,
        buffer: &'a mut [F],
        config: LimiterConfig,
    ) -> Result<Self, ConfigError> {
        ensure!(config.check(rate, buffer.len()));
        Ok(Self::over(claim(buffer, config.buffer_len(rate), F::SILENCE), rate, config))
    }
}

impl<const LENGTH: usize, F: Frame> OwnedLimiter<LENGTH, F> {
    /// A silent limiter that owns its buffer.
    ///
    /// # Errors
    /// If a setting is out of range, or `LENGTH` is less than [`LimiterConfig::buffer_len`].
    pub const fn owned(rate: SampleRate, config: LimiterConfig) -> Result<Self, ConfigError> {
        ensure!(config.check(rate, LENGTH));
        Ok(Self::over([F::SILENCE; LENGTH], rate, config))
    }
}

impl<F: Frame, B: AsMut<[F]>> Limiter<'_, F, B> {
    const fn over(buffer: B, rate: SampleRate, config: LimiterConfig) -> Self {
        let length = config.buffer_len(rate);
        Self {
            buffer,
            length,
            position: 0,
            peak: 0,
            allowed: UNITY,
            gain: UNITY,
            gain_step: 0,
            next_gain: UNITY,
            ceiling: Ramp::new(config.ceiling.to_sample().to_bits()),
            hold: in_spans(rate.samples(HOLD), length / 2) + 1,
            held: 0,
            release: release(rate, length / 2, config.release),
            config,
            rate,
            borrow: PhantomData,
        }
    }

    /// Moves the ceiling, clamped to −40 to 24 dB. It holds after 20 ms and twice the look-ahead.
    pub fn set_ceiling(&mut self, ceiling: Decibels) {
        let spans = in_spans(glide_samples(self.rate), self.span());
        self.config.ceiling = clamp_decibels(ceiling, -40, 24);
        self.ceiling.set(self.config.ceiling.to_sample().to_bits(), spans);
    }

    /// The ceiling that it is at or moving to.
    #[must_use]
    pub const fn ceiling(&self) -> Decibels {
        self.config.ceiling
    }

    /// Changes the release time, clamped to 5 s.
    pub fn set_release(&mut self, time: Time) {
        self.config.release = time.min(LONGEST_RELEASE);
        self.release = release(self.rate, self.span(), self.config.release);
    }

    /// The release time.
    #[must_use]
    pub const fn release(&self) -> Time {
        self.config.release
    }

    /// How far the gain is turned down now: 0 dB or more.
    #[must_use]
    pub fn gain_reduction(&self) -> Decibels {
        -Gain::from_bits(self.gain).to_decibels()
    }

    const fn span(&self) -> usize {
        self.length / 2
    }

    fn start_span(&mut self) {
        let (peak, ceiling) = (core::mem::take(&mut self.peak), self.ceiling.advance());
        // Two steps of margin cover the rounding of a negative sample and of its size.
        let allowed = match peak > ceiling as u32 {
            true => divide(((ceiling - 2) as u64) << 24, peak.into()) as i32,
            false => UNITY,
        };
        let most = allowed.min(core::mem::replace(&mut self.allowed, allowed));

        let now = self.next_gain;
        let mut next = now;
        if self.held > 0 {
            self.held -= 1;
        } else {
            next += mul_high((UNITY - now) << 1, self.release) + 1;
        }
        // The sampled peaks of a steady tone differ a little, and each must renew the hold.
        if most < UNITY && most <= next + (now >> 6) {
            self.held = self.hold;
        }
        (self.gain, self.next_gain) = (now, next.min(most));
        // Rounded towards zero, so the steps never pass the end.
        let size = quotient(self.next_gain.abs_diff(now), self.span() as u32) as i32;
        self.gain_step = if self.next_gain < now { -size } else { size };
    }

    /// Moves on by frames that end within this span.
    #[inline(always)]
    fn advance(&mut self, frames: usize) {
        self.position += frames;
        if self.position == self.length {
            self.position = 0;
            self.start_span();
        } else if self.position == self.span() {
            self.start_span();
        }
    }
}

impl<F: Frame, B: AsMut<[F]>> Processor<F> for Limiter<'_, F, B> {
    #[inline]
    fn process(&mut self, input: F) -> F {
        let Some(slot) = self.buffer.as_mut().get_mut(self.position) else { return F::SILENCE };
        self.peak = self.peak.max(magnitude(input));
        self.gain += self.gain_step;
        let output = turn_down(core::mem::replace(slot, input), self.gain);
        self.advance(1);
        output
    }

    fn process_block(&mut self, mut block: &mut [F]) {
        while !block.is_empty() {
            let end = if self.position < self.span() { self.span() } else { self.length };
            let Some(slots) = self.buffer.as_mut().get_mut(self.position..end) else { return };
            let frames;
            (frames, block) = block.split_at_mut(block.len().min(slots.len()));
            let (mut gain, step, mut peak) = (self.gain, self.gain_step, self.peak);
            zip_unrolled(frames, slots, |frame, slot| {
                peak = peak.max(magnitude(*frame));
                gain += step;
                *frame = turn_down(core::mem::replace(slot, *frame), gain);
            });
            (self.gain, self.peak) = (gain, peak);
            self.advance(frames.len());
        }
    }

    fn reset(&mut self) {
        self.buffer.as_mut().fill(F::SILENCE);
        (self.position, self.peak, self.held) = (0, 0, 0);
        (self.allowed, self.gain, self.gain_step, self.next_gain) = (UNITY, UNITY, 0, UNITY);
        self.ceiling.finish();
    }
}

impl<F, B> fmt::Debug for Limiter<'_, F, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Limiter")
            .field("ceiling", &Sample::from_bits(self.ceiling.target()))
            .field("gain", &Gain::from_bits(self.gain))
            .finish_non_exhaustive()
    }
}
