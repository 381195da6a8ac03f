//! The chorus.

use super::Storage;
use super::lines::{Lines, Needs};
use super::sweep::{self, Settings, Sweep, sweep_controls};
use crate::signal::check::ensure;
use crate::signal::{Frame, config};
use crate::{ConfigError, Fraction, Hertz, Processor, Sample, SampleRate, Time};

const BUFFER: [&str; 2] =
    ["chorus buffer length", "stereo chorus buffer length (twice buffer_len)"];

config! {
    /// The settings of a [`Chorus`].
    ChorusConfig {
        /// The shortest delay, from 2 to 16,000 samples. The default is 12 ms.
        with_delay(delay: Time = Time::millis(12));
        /// How far the delay swings beyond that, up to 16,000 samples. The default is 4 ms.
        with_depth(depth: Time = Time::millis(4));
        /// Swings a second, up to 10 Hz. The default is 0.7 Hz.
        with_speed(speed: Hertz = Hertz::millihertz(700));
        /// The share of the output that is delayed; the rest is the input. The default is 40%.
        with_mix(mix: Fraction = Fraction::percent(40));
    }
}

impl ChorusConfig {
    /// The length of buffer that each channel needs: stereo takes twice this.
    /// A longer buffer leaves room for `set_delay` and `set_depth`.
    #[must_use]
    pub const fn buffer_len(&self, rate: SampleRate) -> usize {
        sweep::buffer_len(rate, self.delay, self.depth)
    }

    const fn settings(&self) -> Settings {
        const HALF_A_CYCLE: u32 = 1 << 31;
        let Self { delay, depth, speed, mix } = *self;
        Settings { delay, depth, speed, mix, spread: HALF_A_CYCLE }
    }

    const fn check<F: Frame>(&self, rate: SampleRate) -> Result<Needs, ConfigError> {
        self.settings().check::<F>(rate, BUFFER)
    }
}

/// Thickens a sound with a delayed copy whose pitch wavers.
///
/// `F` is [`Sample`] or [`Stereo`](crate::Stereo). In stereo the channels swing in opposite
/// directions, which widens a mono source.
///
/// ```
/// use fixtone::effect::{Chorus, ChorusConfig};
/// use fixtone::{Processor, SampleRate, Stereo, math::sine};
///
/// const RATE: SampleRate = SampleRate::hz::<48_000>();
/// let mut buffer = [0i16; 2 * ChorusConfig::new().buffer_len(RATE)];
/// let mut chorus = Chorus::new(RATE, &mut buffer, ChorusConfig::new())?;
///
/// let mut block: [Stereo; 1000] = core::array::from_fn(|n| sine((n as u32) << 25).into());
/// chorus.process_block(&mut block);
/// assert_ne!(block[999].left, block[999].right);
/// # Ok::<(), fixtone::ConfigError>(())
/// ```
#[derive(Debug)]
pub struct Chorus<'a, F = Sample, T = i16, B = &'a mut [T]> {
    sweep: Sweep<'a, F, T, B>,
}

/// A [`Chorus`] that [owns its buffer](super#buffers). Made by [`Chorus::owned`].
///
/// In a `static` it takes as much flash as RAM. To save the flash, lend [`Chorus::new`] a `static`
/// buffer of zeros.
pub type OwnedChorus<const LENGTH: usize, F = Sample, T = i16> = Chorus<'static, F, T, [T; LENGTH]>;

impl<'a, F: Frame, T: Storage> Chorus<'a, F, T> {
    /// A silent chorus. It clears the buffer and shares it between the channels.
    ///
    /// # Errors
    /// If a setting is out of range, or the buffer has less than [`ChorusConfig::buffer_len`] for
    /// each channel.
    pub const fn new(
        rate: SampleRate,
        buffer: &'a mut [T],
        config: ChorusConfig,
    ) -> Result<Self, ConfigError> {
        let lines = ensure!(Lines::borrowed(buffer, ensure!(config.check::<F>(rate))));
        Ok(Self { sweep: Sweep::new(rate, lines, config.settings()) })
    }
}

impl<const LENGTH: usize, F: Frame, T: Storage> OwnedChorus<LENGTH, F, T> {
    /// A silent chorus that owns its buffer.
    ///
    /// # Errors
    /// If a setting is out of range, or `LENGTH` is less than [`ChorusConfig::buffer_len`] for each
    /// channel.
    pub const fn owned(rate: SampleRate, config: ChorusConfig) -> Result<Self, ConfigError> {
        let lines = ensure!(Lines::owned(ensure!(config.check::<F>(rate))));
        Ok(Self { sweep: Sweep::new(rate, lines, config.settings()) })
    }
}

impl<F: Frame, T: Storage, B: AsMut<[T]>> Chorus<'_, F, T, B> {
    sweep_controls!();

    #[inline(never)]
    fn run(&mut self, block: &mut [F]) {
        self.sweep.run(block, |dry, _| T::pack_nearest(dry));
    }
}

impl<F: Frame, T: Storage, B: AsMut<[T]>> Processor<F> for Chorus<'_, F, T, B> {
    fn process(&mut self, mut input: F) -> F {
        self.sweep.mix.advance();
        self.run(core::slice::from_mut(&mut input));
        input
    }

    fn process_block(&mut self, mut block: &mut [F]) {
        while !self.sweep.mix.is_steady() {
            let Some(frame) = block.split_off_first_mut() else { return };
            *frame = self.process(*frame);
        }
        self.run(block);
    }

    fn reset(&mut self) {
        self.sweep.reset();
    }
}
