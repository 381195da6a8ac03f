//! The state of an ADSR apart from its settings, small enough for a voice to hold two.

use super::run::Run;
use super::{AdsrConfig, Curve};
use crate::arithmetic::{divide, mul_high};
use crate::{SampleRate, Time};

const FULL: i32 = 1 << 30;
const END: u64 = 1 << 56;

/// Where an [`Adsr`](super::Adsr) is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Stage {
    /// At zero, waiting.
    #[default]
    Idle,
    /// Rising to 1.
    Attack,
    /// Falling to the sustain level.
    Decay,
    /// Held by the gate.
    Sustain,
    /// Falling to zero.
    Release,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Contour {
    /// Progress through the stage, out of `END`. A new time only changes `step`, so nothing jumps.
    position: u64,
    /// Progress per sample, or zero until it has been worked out for `time`.
    step: u64,
    time: Time,
    // Levels are in Q30.
    from: i32,
    level: i32,
    stage: Stage,
    /// Fixed for the length of a stage.
    curve: Curve,
    gate: bool,
}

impl Contour {
    pub(crate) const IDLE: Self = Self {
        position: 0,
        step: 0,
        time: Time::ZERO,
        from: 0,
        level: 0,
        stage: Stage::Idle,
        curve: Curve::Linear,
        gate: false,
    };

    /// At the start of its attack, with the gate high.
    pub(crate) const OPENED: Self = Self { stage: Stage::Attack, gate: true, ..Self::IDLE };

    pub(crate) const fn stage(&self) -> Stage {
        self.stage
    }

    pub(crate) const fn level(&self) -> i32 {
        self.level
    }

    /// Whether it is at zero and will stay there until it is triggered.
    pub(crate) const fn has_died(&self) -> bool {
        self.level == 0 && matches!(self.stage, Stage::Idle | Stage::Sustain)
    }

    pub(crate) const fn trigger(&mut self) {
        self.enter(Stage::Attack);
    }

    pub(crate) const fn set_gate(&mut self, gate: bool) {
        match (core::mem::replace(&mut self.gate, gate), gate) {
            (false, true) => self.enter(Stage::Attack),
            (true, false) => self.enter(Stage::Release),
            _ => {}
        }
    }

    pub(crate) const fn gate(&self) -> bool {
        self.gate
    }

    const fn enter(&mut self, stage: Stage) {
        (self.stage, self.from, self.position, self.step) = (stage, self.level, 0, 0);
    }

    /// Moves on by 1 to 127 samples, stopping at the end of a stage, and returns the level.
    #[inline(always)]
    pub(crate) fn advance(&mut self, config: &AdsrConfig, rate: &SampleRate, samples: u8) -> i32 {
        if let Some(to) = self.travel(config, rate, samples) {
            self.place(to, self.curve.remaining(self.stage == Stage::Attack, self.progress()));
        }
        self.level
    }

    /// Moves on by one sample, and returns a run of those that follow. The position goes to the end
    /// of that run, and the caller [`place`](Self::place)s the level along it.
    #[inline]
    pub(super) fn start_run(&mut self, config: &AdsrConfig, rate: &SampleRate) -> Run {
        let Some(to) = self.travel(config, rate, 1) else {
            return if self.goal(config).is_some() { Run::OVER } else { Run::STILL };
        };
        let step = (self.step >> 24) as u32;
        let run = Run::new(self.curve, self.stage == Stage::Attack, self.progress(), step);
        self.position += self.step * u64::from(run.left);
        self.place(to, run.remaining);
        run
    }

    /// Takes back the rest of a run if the time of its stage has changed.
    pub(super) fn revise(&mut self, run: &mut Run, config: &AdsrConfig) {
        if self.goal(config).is_some_and(|(time, _)| time != self.time) {
            self.position -= self.step * u64::from(run.left);
            *run = Run::OVER;
        }
    }

    /// The level at which the stage ends or stays.
    #[inline(always)]
    pub(super) const fn end(&self, sustain: i32) -> i32 {
        match self.stage {
            Stage::Attack => FULL,
            Stage::Decay | Stage::Sustain => sustain,
            Stage::Release | Stage::Idle => 0,
        }
    }

    /// Sets the level to where `remaining` in Q30 is left of the way to `to`, and returns it.
    #[inline(always)]
    pub(super) const fn place(&mut self, to: i32, remaining: i32) -> i32 {
        self.level = to + (mul_high(self.from - to, remaining) << 2);
        self.level
    }

    /// Moves the position on. If that leaves it part-way through a stage, returns the stage's last
    /// level, for the caller to [`place`](Self::place) it by.
    #[inline(always)]
    fn travel(&mut self, config: &AdsrConfig, rate: &SampleRate, samples: u8) -> Option<i32> {
        let (time, mut to) = self.goal_or_hold(config)?;
        if self.step == 0 || time != self.time {
            self.pace(config, rate);
            (_, to) = self.goal_or_hold(config)?;
        }
        self.position += self.step * u64::from(samples);
        if self.position >= END {
            self.arrive(to);
            return None;
        }
        Some(to)
    }

    /// Out of 2³².
    #[inline(always)]
    const fn progress(&self) -> u32 {
        (self.position >> 24) as u32
    }

    /// The time and the last level of the stage, if it is one that moves.
    #[inline(always)]
    fn goal(&self, config: &AdsrConfig) -> Option<(Time, i32)> {
        match self.stage {
            Stage::Attack => Some((config.attack, FULL)),
            Stage::Decay => Some((config.decay, config.sustain.to_bits())),
            Stage::Release => Some((config.release, 0)),
            Stage::Idle | Stage::Sustain => None,
        }
    }

    /// The goal, or else takes up the level of a stage that stands still.
    #[inline(always)]
    fn goal_or_hold(&mut self, config: &AdsrConfig) -> Option<(Time, i32)> {
        if self.stage == Stage::Sustain {
            self.level = config.sustain.to_bits();
        }
        self.goal(config)
    }

    /// Works out the step, passing over any stage of less than a sample.
    #[cold]
    #[inline(never)]
    fn pace(&mut self, config: &AdsrConfig, rate: &SampleRate) {
        while let Some((time, to)) = self.goal(config) {
            let samples = rate.samples(time);
            if samples == 0 {
                self.arrive(to);
                continue;
            }
            if self.position == 0 {
                self.curve = config.curve;
            }
            (self.step, self.time) = (step(samples), time);
            return;
        }
    }

    fn arrive(&mut self, level: i32) {
        self.level = level;
        self.enter(match self.stage {
            Stage::Attack if self.gate => Stage::Decay,
            Stage::Attack => Stage::Release,
            Stage::Decay => Stage::Sustain,
            _ => Stage::Idle,
        });
    }
}

/// `END / samples`, rounded up so that the last sample reaches the end and the one before does not.
fn step(samples: u32) -> u64 {
    if !(1..1 << 20).contains(&samples) {
        return divide(END - 1, samples.into()).saturating_add(1);
    }
    // Long division of `END − 1` in digits of 32, 12 and 12 bits, which needs no 64-bit divide.
    let (mut quotient, mut rest) = (u64::from(u32::MAX / samples), u32::MAX % samples);
    for _ in 0..2 {
        let part = rest << 12 | 0xfff;
        (quotient, rest) = (quotient << 12 | u64::from(part / samples), part % samples);
    }
    quotient + 1
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_long_division_is_exact() {
        let edges = [(1 << 20) - 1, 1 << 20, u32::MAX];
        for samples in (1..5000).chain((5000..1 << 21).step_by(97)).chain(edges) {
            assert_eq!(super::step(samples), super::END.div_ceil(samples.into()), "{samples}");
        }
    }
}
