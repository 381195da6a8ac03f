//! Automatic gain with a noise gate.

use super::smoother::Lag;
use crate::signal::config;
use crate::{Decibels, Fraction, Sample, SampleRate, Time};

/// The faintest sound that can fill the range is this many times the gate: 12 dB above it.
const LEAST_PEAK_PER_GATE: u32 = 4;
/// A band gets at most this many times the gain of the loudest: 24 dB more.
const MOST_BOOST: u32 = 16;

config! {
    /// The settings of an [`AutoGain`].
    AutoGainConfig {
        /// Levels up to this read as zero. Set it above the noise of the room and the microphone.
        /// The default is −60 dB.
        with_gate(gate: Decibels = Decibels::new(-60));
        /// The time constant with which the gain recovers after a loud passage. The default is 4 s.
        with_recovery(recovery: Time = Time::seconds(4));
    }
}

/// `part / whole` to 15 bits, by one short division. The part is not the greater.
#[inline(always)]
fn share(part: u32, whole: u32) -> Fraction {
    let zeros = (whole | 1).leading_zeros();
    let quotient = (part << zeros) / (((whole << zeros) >> 16) | (1 << 15));
    Fraction::from_bits((quotient.min(1 << 16) << 14) as i32)
}

/// Turns levels into brightnesses from 0 to 1, however loud the music is, and dark in a quiet room.
///
/// The range runs from the gate to the recent peak, so the output rises from zero with no step
/// at the gate. Each of several `BANDS` has a gain of its own, at most 24 dB more than that of the
/// loudest band: weak treble shows, and an empty band stays dark.
///
/// ```
/// use fixtone::analysis::{AutoGain, AutoGainConfig};
/// use fixtone::{Decibels, SampleRate};
///
/// let mut gain = AutoGain::new(SampleRate::hz::<125>(), AutoGainConfig::new());
/// assert_eq!(gain.scale(Decibels::new(-70).to_sample()).to_u8(), 0);
/// assert_eq!(gain.scale(Decibels::new(-30).to_sample()).to_u8(), 255);
/// assert_eq!(gain.scale(Decibels::new(-36).to_sample()).to_u8(), 124);
/// ```
#[derive(Clone, Debug)]
pub struct AutoGain<const BANDS: usize = 1> {
    gate: u32,
    recovery: Lag,
    peaks: [u32; BANDS],
}

impl<const BANDS: usize> AutoGain<BANDS> {
    /// A gain that takes `rate` readings a second.
    #[must_use]
    pub const fn new(rate: SampleRate, config: AutoGainConfig) -> Self {
        let gate = config.gate.to_sample().to_bits() as u32;
        Self { gate, recovery: Lag::new(rate, config.recovery), peaks: [0; BANDS] }
    }

    /// Changes the level up to which the output is zero.
    pub const fn set_gate(&mut self, gate: Decibels) {
        self.gate = gate.to_sample().to_bits() as u32;
    }

    /// Takes one reading of every band, and returns their brightnesses. Signs are ignored.
    pub fn scale_bands(&mut self, levels: [Sample; BANDS]) -> [Fraction; BANDS] {
        let levels = levels.map(|level| level.abs().to_bits() as u32);
        let mut loudest = 0;
        for (peak, level) in self.peaks.iter_mut().zip(levels) {
            *peak = level.max(*peak - self.recovery.step(*peak));
            loudest = loudest.max(*peak);
        }
        let least_peak = self.gate.saturating_mul(LEAST_PEAK_PER_GATE).max(loudest / MOST_BOOST);
        let mut brightnesses = [Fraction::ZERO; BANDS];
        for ((brightness, &peak), level) in brightnesses.iter_mut().zip(&self.peaks).zip(levels) {
            let range = peak.max(least_peak) - self.gate;
            *brightness = share(level.saturating_sub(self.gate), range);
        }
        brightnesses
    }

    /// Forgets how loud the music has been.
    pub fn reset(&mut self) {
        self.peaks = [0; BANDS];
    }
}

impl AutoGain {
    /// Takes one reading, and returns its brightness. The sign is ignored.
    pub fn scale(&mut self, level: Sample) -> Fraction {
        self.scale_bands([level])[0]
    }
}
