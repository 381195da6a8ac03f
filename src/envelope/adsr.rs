//! The ADSR envelope.

use super::run::Run;
use super::{Contour, Curve, Stage};
use crate::arithmetic::{Ramp, unrolled};
use crate::signal::config;
use crate::{Fraction, Sample, SampleRate, Source, Time};

config! {
    /// The settings of an [`Adsr`]. Any time will do, zero too; each is rounded to whole samples.
    AdsrConfig {
        /// The time from the current level to 1. The default is 5 ms.
        with_attack(attack: Time = Time::millis(5));
        /// The time from 1 to the sustain level. The default is 100 ms.
        with_decay(decay: Time = Time::millis(100));
        /// The level while the gate stays high. The default is 70%.
        with_sustain(sustain: Fraction = Fraction::percent(70));
        /// The time from the current level to zero. The default is 200 ms.
        with_release(release: Time = Time::millis(200));
        /// The shape of the stages. The default is exponential.
        with_curve(curve: Curve = Curve::Exponential);
    }
}

/// An attack-decay-sustain-release envelope from 0 to 1, with separate gate and trigger inputs.
///
/// Every stage starts from the current level and takes its whole time, however small its span.
///
/// ```
/// use fixtone::envelope::{Adsr, AdsrConfig};
/// use fixtone::{Sample, SampleRate, Source, Time};
///
/// let config = AdsrConfig::new().with_attack(Time::millis(10));
/// let mut envelope = Adsr::new(SampleRate::hz::<1000>(), config);
/// envelope.set_gate(true);
/// let mut levels = [Sample::ZERO; 200];
/// envelope.fill(&mut levels);
/// assert_eq!(levels[9], Sample::ONE);
/// assert!((levels[199].to_f32() - 0.7).abs() < 1e-6);
/// ```
#[derive(Clone, Debug)]
pub struct Adsr {
    contour: Contour,
    run: Run,
    /// Its sustain level is taken from the ramp as each run starts.
    config: AdsrConfig,
    sustain: Ramp,
    rate: SampleRate,
}

impl Adsr {
    /// An idle envelope. `rate` is how often it will be asked for a sample.
    #[must_use]
    pub const fn new(rate: SampleRate, config: AdsrConfig) -> Self {
        let sustain = Ramp::new(config.sustain.to_bits());
        Self { contour: Contour::IDLE, run: Run::OVER, config, sustain, rate }
    }

    /// A rising gate starts the attack and a falling one the release. Repeating it does nothing.
    pub fn set_gate(&mut self, high: bool) {
        if high != self.gate() {
            self.contour.set_gate(high);
            self.run = Run::OVER;
        }
    }

    /// Whether the gate is high.
    #[must_use]
    pub const fn gate(&self) -> bool {
        self.contour.gate()
    }

    /// Starts the attack again. If the gate is low at its end, the release follows at once.
    pub fn trigger(&mut self) {
        self.contour.trigger();
        self.run = Run::OVER;
    }

    /// Changes the attack time. An attack in progress goes on at the new speed.
    pub fn set_attack(&mut self, attack: Time) {
        self.config.attack = attack;
        self.contour.revise(&mut self.run, &self.config);
    }

    /// The attack time.
    #[must_use]
    pub const fn attack(&self) -> Time {
        self.config.attack
    }

    /// Changes the decay time. A decay in progress goes on at the new speed.
    pub fn set_decay(&mut self, decay: Time) {
        self.config.decay = decay;
        self.contour.revise(&mut self.run, &self.config);
    }

    /// The decay time.
    #[must_use]
    pub const fn decay(&self) -> Time {
        self.config.decay
    }

    /// Changes the sustain level, over 10 ms if the envelope is running.
    pub fn set_sustain(&mut self, sustain: Fraction) {
        self.sustain.set(sustain.to_bits(), self.rate.samples(Time::millis(10)));
        if self.is_idle() {
            self.sustain.finish();
        }
    }

    /// The sustain level that it is at or moving to.
    #[must_use]
    pub const fn sustain(&self) -> Fraction {
        Fraction::from_bits(self.sustain.target())
    }

    /// Changes the release time. A release in progress goes on at the new speed.
    pub fn set_release(&mut self, release: Time) {
        self.config.release = release;
        self.contour.revise(&mut self.run, &self.config);
    }

    /// The release time.
    #[must_use]
    pub const fn release(&self) -> Time {
        self.config.release
    }

    /// Changes the shape, from the next stage on.
    pub fn set_curve(&mut self, curve: Curve) {
        self.config.curve = curve;
    }

    /// The shape of the stages.
    #[must_use]
    pub const fn curve(&self) -> Curve {
        self.config.curve
    }

    /// The stage that the next sample belongs to.
    #[must_use]
    pub const fn stage(&self) -> Stage {
        self.contour.stage()
    }

    /// Whether the release is over, or nothing has started.
    #[must_use]
    pub const fn is_idle(&self) -> bool {
        matches!(self.stage(), Stage::Idle)
    }

    /// The latest output.
    #[must_use]
    pub const fn level(&self) -> Fraction {
        Fraction::from_bits(self.contour.level())
    }

    #[inline(never)]
    fn start_run(&mut self) -> i32 {
        self.config.sustain = Fraction::from_bits(self.sustain.value());
        self.run = self.contour.start_run(&self.config, &self.rate);
        self.contour.level()
    }

    /// Fills as much of a block as the run covers, at a settled sustain level, and returns the rest.
    #[inline]
    fn coast<'a>(&mut self, block: &'a mut [Sample]) -> &'a mut [Sample] {
        let Self { contour, run, sustain, .. } = self;
        let (part, rest) = block.split_at_mut(block.len().min(run.left as usize));
        run.left -= part.len() as u32;
        let to = contour.end(sustain.value());
        if run.is_still() {
            part.fill(to_sample(contour.place(to, 0)));
        } else {
            unrolled(part, |sample| *sample = to_sample(contour.place(to, run.advance())));
        }
        rest
    }
}

const fn to_sample(level_q30: i32) -> Sample {
    Sample::from_bits(level_q30 >> 3)
}

impl Source for Adsr {
    #[inline]
    fn next_sample(&mut self) -> Sample {
        let sustain = self.sustain.advance();
        if self.run.left == 0 {
            return to_sample(self.start_run());
        }
        self.run.left -= 1;
        let to = self.contour.end(sustain);
        to_sample(if self.run.is_still() {
            self.contour.place(to, 0)
        } else {
            self.contour.place(to, self.run.advance())
        })
    }

    fn fill(&mut self, mut block: &mut [Sample]) {
        while !block.is_empty() {
            if self.run.left > 0 && self.sustain.remaining() == 0 {
                block = self.coast(block);
            } else if let Some(sample) = block.split_off_first_mut() {
                *sample = self.next_sample();
            }
        }
    }

    /// Lowers the gate and jumps to zero.
    fn reset(&mut self) {
        (self.contour, self.run) = (Contour::IDLE, Run::OVER);
        self.sustain.finish();
    }
}
