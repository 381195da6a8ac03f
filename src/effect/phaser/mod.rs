//! The phaser.

mod ladder;

use core::marker::PhantomData;

use ladder::{Ladder, MOST_NOTCHES};

use super::control::{Mix, clamp_hertz, glide_samples};
use crate::arithmetic::{
    Ramp, clamp, divide, log2_q24, mul_high, mul_high_16, saturate, scale_by_octaves,
};
use crate::math::sine;
use crate::signal::channel::channels;
use crate::signal::check::{check_hertz, check_percent, ensure};
use crate::signal::{Frame, config};
use crate::{ConfigError, Fraction, Gain, Hertz, Processor, Sample, SampleRate, Time};

const FASTEST: Hertz = Hertz::new(10);
const GREATEST_FEEDBACK: i32 = Gain::percent(90).to_bits();
/// Samples between points of the sweep. It moves in straight lines between them.
const STRIDE: u32 = 32;
/// A change of range bends the pitch while it lasts, so it is slower than other changes.
const BEND_TIME: Time = Time::millis(100);
const QUARTER_OF_A_CYCLE: u32 = 1 << 30;

config! {
    /// The settings of a [`Phaser`].
    PhaserConfig {
        /// The number of notches, from 1 to 6. Each takes two all-pass stages. The default is 2.
        with_notches(notches: u8 = 2);
        /// Where the sweep starts, from 0.0005 to 0.25 times the rate. The default is 200 Hz.
        with_lowest(lowest: Hertz = Hertz::new(200));
        /// Where the sweep turns, in the same range. The default is 1,600 Hz.
        with_highest(highest: Hertz = Hertz::new(1600));
        /// Sweeps a second, up to 10 Hz. The default is 0.5 Hz.
        with_speed(speed: Hertz = Hertz::millihertz(500));
        /// How sharp the peaks between the notches are, from −90% to 90%. Negative values put the
        /// peaks where the notches were. The default is 30%.
        with_feedback(feedback: Gain = Gain::percent(30));
        /// The share of the output that has passed the stages; the rest is the input. The default
        /// is 50%, which gives the deepest notches.
        with_mix(mix: Fraction = Fraction::HALF);
    }
}

/// Sweeps a few notches through a sound, by mixing it with a copy whose phase is turned.
///
/// The notches lie evenly round a centre, which swings along a sine in octaves: with two, they are
/// at 0.41 and 2.41 times it. No peak gains more than 6 dB. `F` is [`Sample`] or
/// [`Stereo`](crate::Stereo); in stereo the right channel sweeps a quarter of a cycle ahead.
///
/// ```
/// use fixtone::effect::{Phaser, PhaserConfig};
/// use fixtone::{Gain, Hertz, Sample, SampleRate, Source, oscillator::Sine};
///
/// let (rate, hertz) = (SampleRate::hz::<48_000>(), Hertz::new(200));
/// let still = PhaserConfig::new().with_notches(1).with_speed(Hertz::ZERO).with_feedback(Gain::ZERO);
/// let mut block = [Sample::ZERO; 1000];
/// Sine::new(rate, hertz).chain(Phaser::new(rate, still.with_lowest(hertz))?).fill(&mut block);
/// assert!(block[999].to_decibels().to_db() < -60);
/// # Ok::<(), fixtone::ConfigError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Phaser<F = Sample> {
    ladders: [Ladder; 2],
    /// The ends of the sweep, as log₂ of a phase step in Q24. They move once a stride.
    lowest: Ramp,
    highest: Ramp,
    /// In Q24.
    feedback: Ramp,
    mix: Mix,
    /// Of the sweep, at the end of this stride.
    phase: u32,
    /// Samples left in this stride.
    remaining: u32,
    /// How far the tail has decayed since the last input, in [`Self::count_decay`]'s units.
    decayed: u32,
    config: PhaserConfig,
    rate: SampleRate,
    frame: PhantomData<F>,
}

/// 0.0005 and 0.25 times the rate.
const fn range(rate: SampleRate) -> (Hertz, Hertz) {
    let bits = ((rate.to_millihertz() as i64) << 15) / 1000;
    (Hertz::saturate(bits / 2000), Hertz::saturate(bits / 4))
}

const fn octaves(rate: SampleRate, frequency: Hertz) -> i32 {
    log2_q24(rate.phase_step(frequency) as u64 | 1)
}

/// The coefficient of a [`Ladder`] at a point of the sweep.
const fn share(lowest: i32, highest: i32, phase: u32) -> i32 {
    let cosine = sine(phase.wrapping_add(QUARTER_OF_A_CYCLE)).to_bits();
    let centre = lowest + (mul_high(highest - lowest, (Sample::ONE.to_bits() - cosine) << 2) << 2);
    let half_angle = scale_by_octaves(1, centre) / 2;
    let (sin, cos) = (sine(half_angle).to_bits(), sine(half_angle + QUARTER_OF_A_CYCLE).to_bits());
    saturate(divide((sin as u64) << 32, (sin + cos) as u64) as i64)
}

const fn ladders_at_start(lowest: i32, highest: i32) -> [Ladder; 2] {
    [
        Ladder::new(share(lowest, highest, 0)),
        Ladder::new(share(lowest, highest, QUARTER_OF_A_CYCLE)),
    ]
}

impl<F: Frame> Phaser<F> {
    /// A silent phaser at the start of its sweep.
    ///
    /// # Errors
    /// If a setting is out of range.
    pub const fn new(rate: SampleRate, config: PhaserConfig) -> Result<Self, ConfigError> {
        if config.notches == 0 || config.notches as usize > MOST_NOTCHES {
            let most = MOST_NOTCHES as i64;
            return Err(ConfigError::count("number of notches", config.notches as i64, 1, most));
        }
        let ((min, max), most) = (range(rate), GREATEST_FEEDBACK);
        ensure!(check_hertz("lowest frequency", config.lowest, min, max));
        ensure!(check_hertz("highest frequency", config.highest, min, max));
        ensure!(check_hertz("speed", config.speed, Hertz::ZERO, FASTEST));
        ensure!(check_percent("feedback", [config.feedback.to_bits(), -most, most], 24));
        let (lowest, highest) = (octaves(rate, config.lowest), octaves(rate, config.highest));
        Ok(Self {
            ladders: ladders_at_start(lowest, highest),
            lowest: Ramp::new(lowest),
            highest: Ramp::new(highest),
            feedback: Ramp::new(config.feedback.to_bits()),
            mix: Mix::new(config.mix),
            phase: 0,
            remaining: 0,
            decayed: 0,
            config,
            rate,
            frame: PhantomData,
        })
    }

    /// Moves the ends of the sweep over 100 ms, each clamped to 0.0005 to 0.25 times the rate.
    pub fn set_range(&mut self, lowest: Hertz, highest: Hertz) {
        let ((min, max), strides) = (range(self.rate), self.rate.samples(BEND_TIME) / STRIDE);
        self.config.lowest = clamp_hertz(lowest, min, max);
        self.config.highest = clamp_hertz(highest, min, max);
        self.lowest.set(octaves(self.rate, self.config.lowest), strides);
        self.highest.set(octaves(self.rate, self.config.highest), strides);
    }

    /// Where the sweep starts and where it turns.
    #[must_use]
    pub const fn range(&self) -> (Hertz, Hertz) {
        (self.config.lowest, self.config.highest)
    }

    /// Changes the speed of the sweep, clamped to 0 to 10 Hz.
    pub fn set_speed(&mut self, speed: Hertz) {
        self.config.speed = clamp_hertz(speed, Hertz::ZERO, FASTEST);
    }

    /// Sweeps a second.
    #[must_use]
    pub const fn speed(&self) -> Hertz {
        self.config.speed
    }

    /// Changes how sharp the peaks are, clamped to ±90%.
    pub fn set_feedback(&mut self, feedback: Gain) {
        let feedback = clamp(feedback.to_bits(), -GREATEST_FEEDBACK, GREATEST_FEEDBACK);
        self.feedback.set(feedback, glide_samples(self.rate));
    }

    /// How sharp the peaks are.
    #[must_use]
    pub const fn feedback(&self) -> Gain {
        Gain::from_bits(self.feedback.target())
    }

    /// Changes the share of the output that has passed the stages.
    pub fn set_mix(&mut self, mix: Fraction) {
        self.mix.set(mix, self.rate);
    }

    /// The share of the output that has passed the stages.
    #[must_use]
    pub const fn mix(&self) -> Fraction {
        self.mix.target()
    }

    #[inline(never)]
    fn start_stride(&mut self) {
        self.count_decay();
        let step = self.rate.phase_step(self.config.speed) as u32;
        self.phase = self.phase.wrapping_add(step.wrapping_mul(STRIDE));
        let (lowest, highest, mut phase) =
            (self.lowest.advance(), self.highest.advance(), self.phase);
        for ladder in self.ladders.iter_mut().take(channels::<F>()) {
            ladder.head_for(share(lowest, highest, phase));
            phase = phase.wrapping_add(QUARTER_OF_A_CYCLE);
        }
        self.remaining = STRIDE;
    }

    /// Ends the tail once it is 139 dB down, since rounding would keep it up for ever.
    ///
    /// The slowest trip round the loop takes stages / share samples, and loses at least
    /// 1 − |feedback| nepers. So 16 nepers are gone when the strides' products of the two sum to
    /// half the stages, which is the number of notches. The sum is in Q27.
    fn count_decay(&mut self) {
        let slowest = self.ladders[0].share().min(self.ladders[channels::<F>() - 1].share());
        let loss_q11 = (Gain::ONE.to_bits() - self.feedback.value().abs()) >> 13;
        let end = u32::from(self.config.notches) << 27;
        if self.decayed >= end {
            self.ladders.iter_mut().for_each(Ladder::silence);
        } else {
            self.decayed += mul_high_16(slowest, loss_q11 as i16) as u32;
        }
    }

    /// Processes frames within a stride, with the controls where they are.
    #[inline(never)]
    fn run(&mut self, frames: &mut [F]) {
        let (feedback_q15, mix) = ((self.feedback.value() >> 9) as i16, self.mix.blend());
        let notches = usize::from(self.config.notches);
        self.remaining -= frames.len() as u32;
        if frames.iter().any(|&frame| frame != F::SILENCE) {
            self.decayed = 0;
        }
        for frame in frames {
            let mut side = 0;
            *frame = frame.map(
                #[inline(always)]
                |dry| {
                    let wet = self.ladders[side & 1].step(dry, notches, feedback_q15);
                    side += 1;
                    mix.of(dry, wet)
                },
            );
        }
    }
}

impl<F: Frame> Processor<F> for Phaser<F> {
    fn process(&mut self, mut input: F) -> F {
        self.process_block(core::slice::from_mut(&mut input));
        input
    }

    fn process_block(&mut self, mut block: &mut [F]) {
        while !block.is_empty() {
            if self.remaining == 0 {
                self.start_stride();
            }
            let is_steady = self.feedback.remaining() == 0 && self.mix.is_steady();
            self.feedback.advance();
            self.mix.advance();
            let length = if is_steady { self.remaining as usize } else { 1 };
            let frames;
            (frames, block) = block.split_at_mut(length.min(block.len()));
            self.run(frames);
        }
    }

    fn reset(&mut self) {
        for ramp in [&mut self.lowest, &mut self.highest, &mut self.feedback] {
            ramp.finish();
        }
        self.mix.finish();
        self.ladders = ladders_at_start(self.lowest.value(), self.highest.value());
        (self.phase, self.remaining, self.decayed) = (0, 0, 0);
    }
}
