//! The flanger.

use super::Storage;
use super::control::glide_samples;
use super::lines::{Lines, Needs};
use super::sweep::{self, Settings, Sweep, sweep_controls};
use crate::arithmetic::{Ramp, clamp, mul_high_16};
use crate::signal::check::{check_percent, ensure};
use crate::signal::{Frame, config};
use crate::{ConfigError, Fraction, Gain, Hertz, Processor, Sample, SampleRate, Time};

const GREATEST_FEEDBACK: i32 = Gain::percent(95).to_bits();

const BUFFER: [&str; 2] =
    ["flanger buffer length", "stereo flanger buffer length (twice buffer_len)"];

config! {
    /// The settings of a [`Flanger`].
    FlangerConfig {
        /// The shortest delay, from 2 to 16,000 samples. The default is 0.5 ms.
        with_delay(delay: Time = Time::micros(500));
        /// How far the delay swings beyond that, up to 16,000 samples. The default is 3 ms.
        with_depth(depth: Time = Time::millis(3));
        /// Swings a second, up to 10 Hz. The default is 0.25 Hz.
        with_speed(speed: Hertz = Hertz::millihertz(250));
        /// How sharply the comb rings, from −95% to 95%. Negative values sound hollow.
        /// The default is 50%.
        with_feedback(feedback: Gain = Gain::percent(50));
        /// The share of the output that is delayed; the rest is the input. The default is 50%,
        /// which gives the deepest notches.
        with_mix(mix: Fraction = Fraction::HALF);
    }
}

impl FlangerConfig {
    /// The length of buffer that each channel needs: stereo takes twice this.
    /// A longer buffer leaves room for `set_delay` and `set_depth`.
    #[must_use]
    pub const fn buffer_len(&self, rate: SampleRate) -> usize {
        sweep::buffer_len(rate, self.delay, self.depth)
    }

    const fn settings(&self) -> Settings {
        const QUARTER_OF_A_CYCLE: u32 = 1 << 30;
        let Self { delay, depth, speed, mix, .. } = *self;
        Settings { delay, depth, speed, mix, spread: QUARTER_OF_A_CYCLE }
    }

    const fn check<F: Frame>(&self, rate: SampleRate) -> Result<Needs, ConfigError> {
        let most = GREATEST_FEEDBACK;
        ensure!(check_percent("feedback", [self.feedback.to_bits(), -most, most], 24));
        self.settings().check::<F>(rate, BUFFER)
    }
}

/// Sweeps a comb of notches, which lie at the odd multiples of 1 / (2 × delay), through a sound.
///
/// The input to the delay is turned down as the feedback rises, so that no peak of the comb gains
/// more than 6 dB. `F` is [`Sample`] or [`Stereo`](crate::Stereo); in stereo the right channel
/// sweeps a quarter of a cycle ahead.
///
/// ```
/// use fixtone::effect::{Flanger, FlangerConfig};
/// use fixtone::{Gain, Processor, Sample, SampleRate, Time, math::sine};
///
/// const RATE: SampleRate = SampleRate::hz::<16_000>();
/// const COMB: FlangerConfig = FlangerConfig::new().with_depth(Time::ZERO).with_feedback(Gain::ZERO);
/// let mut buffer = [Sample::ZERO; COMB.buffer_len(RATE)];
/// let mut flanger = Flanger::new(RATE, &mut buffer, COMB)?;
///
/// // The delay of 0.5 ms puts a notch at 1 kHz.
/// let mut tone: [Sample; 100] = core::array::from_fn(|n| sine((n as u32) << 28));
/// flanger.process_block(&mut tone);
/// assert_eq!(tone[99].to_i16(), 0);
/// # Ok::<(), fixtone::ConfigError>(())
/// ```
#[derive(Debug)]
pub struct Flanger<'a, F = Sample, T = i16, B = &'a mut [T]> {
    sweep: Sweep<'a, F, T, B>,
    /// In Q24.
    feedback: Ramp,
}

/// A [`Flanger`] that [owns its buffer](super#buffers). Made by [`Flanger::owned`].
///
/// In a `static` it takes as much flash as RAM. To save the flash, lend [`Flanger::new`] a `static`
/// buffer of zeros.
pub type OwnedFlanger<const LENGTH: usize, F = Sample, T = i16> =
    Flanger<'static, F, T, [T; LENGTH]>;

impl<'a, F: Frame, T: Storage> Flanger<'a, F, T> {
    /// A silent flanger. It clears the buffer and shares it between the channels.
    ///
    /// # Errors
    /// If a setting is out of range, or the buffer has less than [`FlangerConfig::buffer_len`] for
    /// each channel.
    pub const fn new(
        rate: SampleRate,
        buffer: &'a mut [T],
        config: FlangerConfig,
    ) -> Result<Self, ConfigError> {
        let lines = ensure!(Lines::borrowed(buffer, ensure!(config.check::<F>(rate))));
        Ok(Self {
            sweep: Sweep::new(rate, lines, config.settings()),
            feedback: Ramp::new(config.feedback.to_bits()),
        })
    }
}

impl<const LENGTH: usize, F: Frame, T: Storage> OwnedFlanger<LENGTH, F, T> {
    /// A silent flanger that owns its buffer.
    ///
    /// # Errors
    /// If a setting is out of range, or `LENGTH` is less than [`FlangerConfig::buffer_len`] for each
    /// channel.
    pub const fn owned(rate: SampleRate, config: FlangerConfig) -> Result<Self, ConfigError> {
        let lines = ensure!(Lines::owned(ensure!(config.check::<F>(rate))));
        Ok(Self {
            sweep: Sweep::new(rate, lines, config.settings()),
            feedback: Ramp::new(config.feedback.to_bits()),
        })
    }
}

impl<F: Frame, T: Storage, B: AsMut<[T]>> Flanger<'_, F, T, B> {
    sweep_controls!();

    /// Changes how sharply the comb rings, clamped to ±95%.
    pub fn set_feedback(&mut self, feedback: Gain) {
        let feedback = clamp(feedback.to_bits(), -GREATEST_FEEDBACK, GREATEST_FEEDBACK);
        self.feedback.set(feedback, glide_samples(self.sweep.rate));
    }

    /// How sharply the comb rings.
    #[must_use]
    pub const fn feedback(&self) -> Gain {
        Gain::from_bits(self.feedback.target())
    }

    #[inline(never)]
    fn run(&mut self, block: &mut [F]) {
        let feedback_q15 = self.feedback.value() >> 9;
        let send_q14 = (1 << 14) - ((feedback_q15 * feedback_q15) >> 16);
        self.sweep.run(block, |dry, wet| {
            let mut fed_back = mul_high_16(wet.to_bits(), feedback_q15 as i16);
            if dry == Sample::ZERO {
                // Otherwise the errors of interpolation could circle for ever.
                fed_back -= clamp(fed_back, -T::INTERPOLATION_ERROR, T::INTERPOLATION_ERROR);
            }
            T::pack_sum((mul_high_16(dry.to_bits(), send_q14 as i16) << 1) + fed_back)
        });
    }
}

impl<F: Frame, T: Storage, B: AsMut<[T]>> Processor<F> for Flanger<'_, F, T, B> {
    fn process(&mut self, mut input: F) -> F {
        self.sweep.mix.advance();
        self.feedback.advance();
        self.run(core::slice::from_mut(&mut input));
        input
    }

    fn process_block(&mut self, mut block: &mut [F]) {
        while !self.sweep.mix.is_steady() || self.feedback.remaining() != 0 {
            let Some(frame) = block.split_off_first_mut() else { return };
            *frame = self.process(*frame);
        }
        self.run(block);
    }

    fn reset(&mut self) {
        self.sweep.reset();
        self.feedback.finish();
    }
}
