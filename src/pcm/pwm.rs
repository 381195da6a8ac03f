//! Audio from one pin by pulse-width modulation.

use super::NoiseShaping;
use super::a_weighted::{self, Output};
use super::idle_gate::{IdleGate, OPEN};
use super::precorrection::Precorrection;
use super::quantizer::{FRACTION_BITS, Quantizer, clip_codes, clip_to};
use crate::arithmetic::{clamp, divide, mul_high};
use crate::resample::StageUpsampler;
use crate::{ConfigError, Sample, SampleRate, Time};

const ONE: i32 = Sample::ONE.to_bits();
/// The order of the noise shaping. A higher one gains little, and the pulses fold its noise back
/// under high notes.
const ORDER: usize = 8;

/// Turns each sample into the widths of `FACTOR` (1 to 32) PWM pulses.
///
/// Each pulse must start with its period and last the given number of timer counts, as an
/// up-counting timer makes it; centre-aligned PWM does not fit. Silence is half the period. The
/// stage upsamples, cancels the distortion of pulse-width modulation, dithers and shapes the noise.
/// With 1,024 counts at 78.125 kHz, the simulated SINAD of 1 kHz at −1 dBFS is 80 dB A-weighted. It is
/// 83 dB up to 10 kHz and 74 dB up to 20 kHz. Loud high notes fold some of the shaped noise back, and a
/// faster carrier cures that. The noise above the band has an RMS of at most 6 counts.
///
/// After two seconds below −84 dBFS the widths ramp to zero and [`is_idle`](Self::is_idle) says
/// that the carrier can stop. The stage starts idle, and sound ramps it up again.
///
/// ```
/// use fixtone::{Sample, SampleRate, pcm::Pwm};
///
/// // An 80 MHz timer with 1,024 counts to a period, and two periods to a sample.
/// let rate = SampleRate::from_ratio(80_000_000, 2 * 1024)?;
/// let mut pwm = Pwm::<2>::new(rate, 1024)?;
/// assert_eq!(pwm.convert(Sample::ZERO), [0, 0]);
/// assert!(pwm.is_idle());
///
/// let widths = (0..5000).map(|_| pwm.convert(Sample::from_f32(0.5))).last().unwrap();
/// assert!(!pwm.is_idle() && widths[0].abs_diff(768) <= 24);
/// # Ok::<(), fixtone::ConfigError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Pwm<const FACTOR: usize> {
    gate: IdleGate,
    precorrection: Precorrection,
    quantizer: Quantizer<ORDER>,
    /// The gain below which pulses are too narrow for the shaped noise to fit in them.
    narrow_gain: i32,
    /// The fraction of a count that narrow pulses have left over.
    leftover: i32,
    period: u16,
    rate: SampleRate,
    upsampler: StageUpsampler<FACTOR>,
}

impl<const FACTOR: usize> Pwm<FACTOR> {
    /// For samples at `rate`, and a carrier at `FACTOR` times that with `period` counts to a
    /// cycle. The noise is shaped for the least A-weighted level that both allow.
    /// That takes a search, so call this in a `const` or at set-up, not while rendering.
    ///
    /// # Errors
    /// If `period` is not from 2 to 65,535.
    pub const fn new(rate: SampleRate, period: u32) -> Result<Self, ConfigError> {
        if period < 2 || period > u16::MAX as u32 {
            return Err(ConfigError::count("PWM period", period as i64, 2, u16::MAX as i64));
        }
        let pwm = Self {
            gate: IdleGate::new(rate.samples(Time::seconds(2)), rate.samples(Time::millis(100))),
            precorrection: Precorrection::new(),
            quantizer: Quantizer::plain(NoiseShaping::Flat),
            narrow_gain: 0,
            leftover: 0,
            period: period as u16,
            rate,
            upsampler: StageUpsampler::new(),
        };
        let weights = a_weighted::weights(Output::Pulses, rate, FACTOR, period);
        Ok(pwm.with_quantizer(Quantizer::new(weights)))
    }

    /// Shapes the noise by a plain order instead.
    pub const fn with_shaping(self, shaping: NoiseShaping) -> Self {
        self.with_quantizer(Quantizer::plain(shaping))
    }

    /// Shapes the noise by the plain order that suits the rate and the period. That leaves less noise
    /// below about 4 kHz and far more above 10 kHz, so it is for an output with a low cutoff.
    pub const fn with_plain_shaping(self) -> Self {
        let shaping = NoiseShaping::suited_to(self.rate, FACTOR, self.period as u32);
        self.with_shaping(shaping)
    }

    const fn with_quantizer(mut self, quantizer: Quantizer<ORDER>) -> Self {
        let gain = divide(2 * OPEN as u64 * quantizer.swing() as u64, self.period as u64);
        self.quantizer = quantizer;
        self.narrow_gain = if gain < OPEN as u64 { gain as i32 } else { OPEN };
        self
    }

    /// Sets how long a silence lasts before the ramp down. With `None` the stage ramps up at once
    /// and stays up.
    pub const fn with_idle_after(mut self, silence: Option<Time>) -> Self {
        self.gate.patience = match silence {
            Some(time) => Some(self.rate.samples(time)),
            None => None,
        };
        self
    }

    /// Sets the length of each ramp, which is otherwise 100 ms. The sound that ends a silence
    /// fades in over this time; a shorter ramp keeps more of its attack but thumps more.
    pub const fn with_ramp(mut self, ramp: Time) -> Self {
        self.gate.set_ramp(self.rate.samples(ramp));
        self
    }

    /// The pulse widths for one sample, earliest first, from zero to the whole period.
    /// The input clips at full scale.
    #[inline]
    pub fn convert(&mut self, input: Sample) -> [u16; FACTOR] {
        let gain = self.gate.advance(input);
        if self.gate.is_closed() {
            return [0; FACTOR];
        }
        // The gain scales the mean and the signal alike, so a ramp never clips.
        let duty_q29 = (clamp(input.to_bits(), -ONE, ONE) + ONE) << 1;
        let mut levels = self.upsampler.push(Sample::from_bits(mul_high(duty_q29, gain)));
        let period = i32::from(self.period);
        // From a duty in Q25 to counts in Q12.
        for level in &mut levels {
            let duty_q27 = self.precorrection.push(clip_to(*level, 1 << 25) << 2);
            *level = mul_high(duty_q27 << 2, period << 15);
        }
        if gain < self.narrow_gain {
            // Shaped noise would clip at zero and hiss. Carrying the fraction over does not.
            for level in &mut levels {
                let total = *level + self.leftover;
                self.leftover = total & ((1 << FRACTION_BITS) - 1);
                *level = total >> FRACTION_BITS;
            }
        } else {
            self.quantizer.round(&mut levels);
        }
        clip_codes(levels, 0, period)
    }

    /// Whether the latest widths were zero and will stay so until sound comes. Once they have been
    /// played, the timer can stop with the pin low.
    #[inline]
    #[must_use]
    pub const fn is_idle(&self) -> bool {
        self.gate.is_closed()
    }

    /// Returns to idle at once, keeping the settings.
    pub const fn reset(&mut self) {
        self.gate.reset();
        self.precorrection = Precorrection::new();
        self.quantizer.reset();
        self.leftover = 0;
        self.upsampler = StageUpsampler::new();
    }
}
