//! The noise gate.

use core::marker::PhantomData;

use super::control::{clamp_decibels, ease, glide_samples, magnitude};
use crate::arithmetic::Ramp;
use crate::signal::check::{check_decibels, check_time, ensure};
use crate::signal::{Frame, config};
use crate::{ConfigError, Decibels, Fraction, Processor, Sample, SampleRate, Time};

const LONGEST_TIME: Time = Time::seconds(5);
const OPEN: i32 = Fraction::ONE.to_bits();
/// Frames that are taken together where the gate stays open or closed through them all.
const BATCH: usize = 64;

config! {
    /// The settings of a [`NoiseGate`].
    NoiseGateConfig {
        /// The peak level that opens the gate, from −100 to 0 dB. The default is −50 dB.
        with_threshold(threshold: Decibels = Decibels::new(-50));
        /// How far below the threshold a peak still keeps it open, from 0 to 24 dB.
        /// The default is 6 dB.
        with_hysteresis(hysteresis: Decibels = Decibels::new(6));
        /// The time that opening takes, up to 5 s. The default is 1 ms.
        with_attack(attack: Time = Time::millis(1));
        /// How long it stays open after the last such peak, up to 5 s. Less than half a cycle of
        /// the lowest note makes it chatter. The default is 50 ms.
        with_hold(hold: Time = Time::millis(50));
        /// The time that closing takes, up to 5 s. The default is 100 ms.
        with_release(release: Time = Time::millis(100));
        /// The gain when closed, up to 0 dB. The default, [`Decibels::MIN`], is silence.
        with_floor(floor: Decibels = Decibels::MIN);
    }
}

/// Silences the hiss and hum between notes.
///
/// `F` is [`Sample`] or [`Stereo`](crate::Stereo); the louder channel opens both. An open gate leaves
/// the audio untouched. It does not look ahead, so the attack fades the start of a note in. An
/// offset would hold it open: put a [`DcBlocker`](crate::filter::DcBlocker) between it and an ADC.
///
/// ```
/// use fixtone::effect::{NoiseGate, NoiseGateConfig};
/// use fixtone::{Processor, Sample, SampleRate};
///
/// let mut gate = NoiseGate::new(SampleRate::hz::<48_000>(), NoiseGateConfig::new())?;
/// assert_eq!(gate.process(Sample::from_i16(20)), Sample::ZERO);
///
/// let mut note = [Sample::from_i16(8000); 64];
/// gate.process_block(&mut note);
/// assert!(gate.is_open() && note[63].to_i16() == 8000);
/// # Ok::<(), fixtone::ConfigError>(())
/// ```
#[derive(Clone, Debug)]
pub struct NoiseGate<F = Sample> {
    opens_above: Sample,
    stays_above: Sample,
    /// One more than the hold time in samples, and what is left of that. None is left when closed.
    hold: u32,
    held: u32,
    /// From closed to open, and its change in a sample each way, in Q30.
    position: i32,
    attack: i32,
    release: i32,
    /// In Q30.
    floor: Ramp,
    config: NoiseGateConfig,
    rate: SampleRate,
    frame: PhantomData<F>,
}

const fn step(rate: SampleRate, time: Time) -> i32 {
    match rate.samples(time) {
        0 => OPEN,
        samples => (OPEN as u32).div_ceil(samples) as i32,
    }
}

const fn floor_q30(floor: Decibels) -> i32 {
    floor.to_gain().to_bits() << 6
}

const fn levels(config: &NoiseGateConfig) -> (Sample, Sample) {
    let lower = Decibels::from_bits(config.threshold.to_bits() - config.hysteresis.to_bits());
    (config.threshold.to_sample(), lower.to_sample())
}

impl<F: Frame> NoiseGate<F> {
    /// A closed gate.
    ///
    /// # Errors
    /// If a setting is out of range.
    pub const fn new(rate: SampleRate, config: NoiseGateConfig) -> Result<Self, ConfigError> {
        ensure!(check_decibels("threshold", config.threshold, -100, 0));
        ensure!(check_decibels("hysteresis", config.hysteresis, 0, 24));
        ensure!(check_time("attack", config.attack, Time::ZERO, LONGEST_TIME));
        ensure!(check_time("hold", config.hold, Time::ZERO, LONGEST_TIME));
        ensure!(check_time("release", config.release, Time::ZERO, LONGEST_TIME));
        ensure!(check_decibels("floor", config.floor, Decibels::MIN.to_db(), 0));
        let (opens_above, stays_above) = levels(&config);
        Ok(Self {
            opens_above,
            stays_above,
            hold: rate.samples(config.hold) + 1,
            held: 0,
            position: 0,
            attack: step(rate, config.attack),
            release: step(rate, config.release),
            floor: Ramp::new(floor_q30(config.floor)),
            config,
            rate,
            frame: PhantomData,
        })
    }

    /// Changes the level that opens the gate, clamped to −100 to 0 dB.
    pub fn set_threshold(&mut self, threshold: Decibels) {
        self.config.threshold = clamp_decibels(threshold, -100, 0);
        (self.opens_above, self.stays_above) = levels(&self.config);
    }

    /// The peak level that opens the gate.
    #[must_use]
    pub const fn threshold(&self) -> Decibels {
        self.config.threshold
    }

    /// Changes the hysteresis, clamped to 0 to 24 dB.
    pub fn set_hysteresis(&mut self, hysteresis: Decibels) {
        self.config.hysteresis = clamp_decibels(hysteresis, 0, 24);
        (self.opens_above, self.stays_above) = levels(&self.config);
    }

    /// How far below the threshold a peak still keeps the gate open.
    #[must_use]
    pub const fn hysteresis(&self) -> Decibels {
        self.config.hysteresis
    }

    /// Changes the time that opening takes, clamped to 5 s.
    pub fn set_attack(&mut self, attack: Time) {
        self.config.attack = attack.min(LONGEST_TIME);
        self.attack = step(self.rate, self.config.attack);
    }

    /// The time that opening takes.
    #[must_use]
    pub const fn attack(&self) -> Time {
        self.config.attack
    }

    /// Changes the hold time, clamped to 5 s.
    pub fn set_hold(&mut self, hold: Time) {
        self.config.hold = hold.min(LONGEST_TIME);
        self.hold = self.rate.samples(self.config.hold) + 1;
        self.held = self.held.min(self.hold);
    }

    /// How long the gate stays open after a peak.
    #[must_use]
    pub const fn hold(&self) -> Time {
        self.config.hold
    }

    /// Changes the time that closing takes, clamped to 5 s.
    pub fn set_release(&mut self, release: Time) {
        self.config.release = release.min(LONGEST_TIME);
        self.release = step(self.rate, self.config.release);
    }

    /// The time that closing takes.
    #[must_use]
    pub const fn release(&self) -> Time {
        self.config.release
    }

    /// Changes the gain when closed, clamped to 0 dB or less.
    pub fn set_floor(&mut self, floor: Decibels) {
        self.config.floor = floor.min(Decibels::ZERO);
        self.floor.set(floor_q30(self.config.floor), glide_samples(self.rate));
    }

    /// The gain when closed.
    #[must_use]
    pub const fn floor(&self) -> Decibels {
        self.config.floor
    }

    /// Whether the gate is open or opening, as for an LED.
    #[must_use]
    pub const fn is_open(&self) -> bool {
        self.held > 0
    }

    /// For an open gate whose hold outlasts the frames, so that only their last peak matters.
    fn stay_open(&mut self, frames: &[F]) {
        self.held = match frames.iter().rev().position(|&frame| exceeds(frame, self.stays_above)) {
            Some(frames_since) => self.hold - frames_since as u32,
            None => self.held - frames.len() as u32,
        };
    }

    fn stay_closed(&self, frames: &mut [F]) {
        let floor = Fraction::from_bits(self.floor.value());
        if floor == Fraction::ZERO {
            frames.fill(F::SILENCE);
        } else {
            frames.iter_mut().for_each(|frame| *frame = frame.map(|sample| sample * floor));
        }
    }
}

#[inline(always)]
fn exceeds<F: Frame>(frame: F, level: Sample) -> bool {
    magnitude(frame) > level.to_bits() as u32
}

impl<F: Frame> Processor<F> for NoiseGate<F> {
    #[inline]
    fn process(&mut self, input: F) -> F {
        let threshold = if self.is_open() { self.stays_above } else { self.opens_above };
        self.held = if exceeds(input, threshold) { self.hold } else { self.held.saturating_sub(1) };
        let floor = self.floor.advance();
        self.position += match self.is_open() {
            true if self.position == OPEN => return input,
            true => self.attack.min(OPEN - self.position),
            false => -self.release.min(self.position),
        };
        let rise = match self.position {
            0 => 0,
            position => Fraction::from_bits(ease(position)).of(OPEN - floor),
        };
        input.map(|sample| sample * Fraction::from_bits(floor + rise))
    }

    fn process_block(&mut self, block: &mut [F]) {
        for frames in block.chunks_mut(BATCH) {
            let is_steady = self.floor.remaining() == 0;
            let is_closed = self.position == 0 && !self.is_open();
            let opens = |&frame: &F| exceeds(frame, self.opens_above);
            if is_steady && self.position == OPEN && self.held > frames.len() as u32 {
                self.stay_open(frames);
            } else if is_steady && is_closed && !frames.iter().any(opens) {
                self.stay_closed(frames);
            } else {
                frames.iter_mut().for_each(|frame| *frame = self.process(*frame));
            }
        }
    }

    fn reset(&mut self) {
        (self.held, self.position) = (0, 0);
        self.floor.finish();
    }
}
