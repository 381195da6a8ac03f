//! Mono and stereo echoes.

use core::cell::Cell;

use super::Storage;
use super::control::{Blend, Mix};
use super::lines::{Lines, Needs};
use super::repeats::{Gains, Repeats};
use crate::arithmetic::mul_high_16;
use crate::signal::check::ensure;
use crate::signal::config;
use crate::{ConfigError, Fraction, Hertz, Processor, Sample, SampleRate, Stereo, Time};

const BUFFER: [&str; 2] = ["echo buffer length", "stereo echo buffer length (twice buffer_len)"];

config! {
    /// The settings of an [`Echo`] or a [`StereoEcho`].
    EchoConfig {
        /// The time between repeats, rounded to a whole sample; at least one. The default is 250 ms.
        with_delay(delay: Time = Time::millis(250));
        /// The level of each repeat relative to the one before, up to 99%. The default is 40%.
        with_feedback(feedback: Fraction = Fraction::percent(40));
        /// The cutoff of a first-order low-pass that dulls each repeat after the first, from 100 Hz.
        /// Half the rate or more, such as [`Hertz::MAX`], turns it off. The default is 6 kHz.
        with_damping(damping: Hertz = Hertz::new(6000));
        /// The share of the output that is echo; the rest is the input. The default is 30%.
        with_mix(mix: Fraction = Fraction::percent(30));
        /// For a [`StereoEcho`] only. At 0% each channel repeats by itself. At 100%, the default,
        /// the mean of the channels repeats first on the left and then changes side each time.
        with_ping_pong(ping_pong: Fraction = Fraction::ONE);
    }
}

impl EchoConfig {
    /// The length of buffer that each channel needs, so half of what stereo does: the delay in
    /// samples.
    /// A longer buffer leaves room for `set_delay`.
    #[must_use]
    pub const fn buffer_len(&self, rate: SampleRate) -> usize {
        let samples = rate.samples(self.delay) as usize;
        if samples == 0 { 1 } else { samples }
    }

    const fn needs(&self, rate: SampleRate, channels: usize) -> Needs {
        Needs { names: BUFFER, channels, length: self.buffer_len(rate) }
    }
}

/// A mono echo, exact to the sample, with feedback and damping.
///
/// ```
/// use fixtone::effect::{Echo, EchoConfig};
/// use fixtone::{Fraction, Processor, Sample, SampleRate, Time};
///
/// const RATE: SampleRate = SampleRate::hz::<16_000>();
/// const SLAP: EchoConfig = EchoConfig::new().with_delay(Time::millis(100)).with_mix(Fraction::HALF);
/// let mut buffer = [0i16; SLAP.buffer_len(RATE)];
/// let mut echo = Echo::new(RATE, &mut buffer, SLAP)?;
///
/// let mut block = [Sample::ZERO; 2000];
/// block[0] = Sample::ONE;
/// echo.process_block(&mut block);
/// assert_eq!(block[1600].to_f32(), 0.5);
/// # Ok::<(), fixtone::ConfigError>(())
/// ```
#[derive(Debug)]
pub struct Echo<'a, T = i16, B = &'a mut [T]> {
    lines: Lines<'a, T, B>,
    /// In Q26.
    fed_back: i32,
    repeats: Repeats,
}

/// A stereo echo whose repeats can bounce between the channels.
///
/// ```
/// use fixtone::effect::{EchoConfig, StereoEcho};
/// use fixtone::{Processor, Sample, SampleRate, Stereo, Time};
///
/// const RATE: SampleRate = SampleRate::hz::<16_000>();
/// const BOUNCE: EchoConfig = EchoConfig::new().with_delay(Time::millis(50));
/// let mut buffer = [0i16; 2 * BOUNCE.buffer_len(RATE)];
/// let mut echo = StereoEcho::new(RATE, &mut buffer, BOUNCE)?;
///
/// let mut block = [Stereo::ZERO; 2000];
/// block[0] = Sample::ONE.into();
/// echo.process_block(&mut block);
/// assert!(block[800].left > Sample::ZERO && block[800].right == Sample::ZERO);
/// assert!(block[1600].right > Sample::ZERO && block[1600].left == Sample::ZERO);
/// # Ok::<(), fixtone::ConfigError>(())
/// ```
#[derive(Debug)]
pub struct StereoEcho<'a, T = i16, B = &'a mut [T]> {
    lines: Lines<'a, T, B>,
    /// In Q26.
    fed_back: [i32; 2],
    ping_pong: Mix,
    repeats: Repeats,
}

/// An [`Echo`] that [owns its buffer](super#buffers). Made by [`Echo::owned`].
///
/// In a `static` it takes as much flash as RAM. To save the flash, lend [`Echo::new`] a `static`
/// buffer of zeros.
pub type OwnedEcho<const LENGTH: usize, T = i16> = Echo<'static, T, [T; LENGTH]>;

/// A [`StereoEcho`] that [owns its buffer](super#buffers). Made by [`StereoEcho::owned`].
///
/// In a `static` it takes as much flash as RAM. To save the flash, lend [`StereoEcho::new`] a `static`
/// buffer of zeros.
pub type OwnedStereoEcho<const LENGTH: usize, T = i16> = StereoEcho<'static, T, [T; LENGTH]>;

/// The live controls of both echoes.
macro_rules! controls {
    ($channels:literal) => {
        /// Crossfades to another delay over 40 ms, so the pitch does not bend. It is clamped to
        /// what the buffer holds, and waits for a crossfade in progress.
        pub fn set_delay(&mut self, delay: Time) {
            self.repeats.set_delay(delay, self.lines.max_delay($channels));
        }

        /// The delay that was last set, rounded to a whole sample.
        #[must_use]
        pub const fn delay(&self) -> Time {
            self.repeats.delay()
        }

        /// Changes the level of each repeat, clamped to 99%.
        pub fn set_feedback(&mut self, feedback: Fraction) {
            self.repeats.set_feedback(feedback);
        }

        /// The level of each repeat relative to the one before.
        #[must_use]
        pub const fn feedback(&self) -> Fraction {
            self.repeats.feedback()
        }

        /// Changes the cutoff that dulls the repeats, clamped to 100 Hz or more.
        pub fn set_damping(&mut self, damping: Hertz) {
            self.repeats.set_damping(damping);
        }

        /// The cutoff that dulls the repeats.
        #[must_use]
        pub const fn damping(&self) -> Hertz {
            self.repeats.damping()
        }

        /// Changes the share of the output that is echo.
        pub fn set_mix(&mut self, mix: Fraction) {
            self.repeats.mix.set(mix, self.repeats.rate);
        }

        /// The share of the output that is echo.
        #[must_use]
        pub const fn mix(&self) -> Fraction {
            self.repeats.mix.target()
        }
    };
}

impl<'a, T: Storage> Echo<'a, T> {
    /// A silent echo. It clears the buffer.
    ///
    /// # Errors
    /// If a setting is out of range, or the buffer is shorter than [`EchoConfig::buffer_len`].
    pub const fn new(
        rate: SampleRate,
        buffer: &'a mut [T],
        config: EchoConfig,
    ) -> Result<Self, ConfigError> {
        let repeats = ensure!(Repeats::new(rate, &config));
        let lines = ensure!(Lines::borrowed(buffer, config.needs(rate, 1)));
        Ok(Self { lines, fed_back: 0, repeats })
    }
}

impl<const LENGTH: usize, T: Storage> OwnedEcho<LENGTH, T> {
    /// A silent echo that owns its buffer.
    ///
    /// # Errors
    /// If a setting is out of range, or `LENGTH` is less than [`EchoConfig::buffer_len`].
    pub const fn owned(rate: SampleRate, config: EchoConfig) -> Result<Self, ConfigError> {
        let repeats = ensure!(Repeats::new(rate, &config));
        Ok(Self { lines: ensure!(Lines::owned(config.needs(rate, 1))), fed_back: 0, repeats })
    }
}

impl<T: Storage, B: AsMut<[T]>> Echo<'_, T, B> {
    controls!(1);
}

/// Turns an input into the output, and returns what to store.
#[inline(always)]
fn repeat<T: Storage>(sample: &mut Sample, echo: Sample, fed_back: &mut i32, gains: Gains) -> T {
    *fed_back = gains.feed_back(*fed_back, mul_high_16(echo.to_bits(), gains.fresh));
    let stored = T::pack_sum((sample.to_bits() >> 1) + *fed_back);
    *sample = gains.mix.of(*sample, echo);
    stored
}

impl<T: Storage, B: AsMut<[T]>> Processor for Echo<'_, T, B> {
    #[inline]
    fn process(&mut self, mut input: Sample) -> Sample {
        let gains = self.repeats.advance();
        self.lines.with(1, |[line, _]| {
            let echo = self.repeats.read(line);
            line.push_packed(repeat(&mut input, echo, &mut self.fed_back, gains));
        });
        input
    }

    fn process_block(&mut self, mut block: &mut [Sample]) {
        let Some(tap) = self.repeats.steady_tap() else {
            return block.iter_mut().for_each(|sample| *sample = self.process(*sample));
        };
        let (gains, mut fed_back) = (self.repeats.gains(), self.fed_back);
        self.lines.with(1, |[line, _]| {
            while !block.is_empty() {
                let [taps, slots] = line.advance(tap, block.len());
                let Some(span) = block.split_off_mut(..taps.len().max(1)) else { break };
                let mut step = |sample: &mut Sample, tap: &Cell<T>, slot: &Cell<T>| {
                    slot.set(repeat(sample, tap.get().unpack(), &mut fed_back, gains));
                };
                let (fours, rest) = span.as_chunks_mut::<4>();
                let ((rest_taps, taps), (rest_slots, slots)) =
                    (taps.as_rchunks::<4>(), slots.as_rchunks::<4>());
                for ((four, taps), slots) in
                    fours.iter_mut().zip(taps.iter().rev()).zip(slots.iter().rev())
                {
                    step(&mut four[0], &taps[3], &slots[3]);
                    step(&mut four[1], &taps[2], &slots[2]);
                    step(&mut four[2], &taps[1], &slots[1]);
                    step(&mut four[3], &taps[0], &slots[0]);
                }
                for ((sample, tap), slot) in
                    rest.iter_mut().zip(rest_taps.iter().rev()).zip(rest_slots.iter().rev())
                {
                    step(sample, tap, slot);
                }
            }
        });
        self.fed_back = fed_back;
    }

    fn reset(&mut self) {
        self.lines.reset();
        self.fed_back = 0;
        self.repeats.finish();
    }
}

impl<'a, T: Storage> StereoEcho<'a, T> {
    /// A silent echo. It clears the buffer and gives half to each channel.
    ///
    /// # Errors
    /// If a setting is out of range, or the buffer is shorter than twice [`EchoConfig::buffer_len`].
    pub const fn new(
        rate: SampleRate,
        buffer: &'a mut [T],
        config: EchoConfig,
    ) -> Result<Self, ConfigError> {
        let repeats = ensure!(Repeats::new(rate, &config));
        let lines = ensure!(Lines::borrowed(buffer, config.needs(rate, 2)));
        Ok(Self { lines, fed_back: [0; 2], ping_pong: Mix::new(config.ping_pong), repeats })
    }
}

impl<const LENGTH: usize, T: Storage> OwnedStereoEcho<LENGTH, T> {
    /// A silent echo that owns its buffer.
    ///
    /// # Errors
    /// If a setting is out of range, or `LENGTH` is less than twice [`EchoConfig::buffer_len`].
    pub const fn owned(rate: SampleRate, config: EchoConfig) -> Result<Self, ConfigError> {
        let repeats = ensure!(Repeats::new(rate, &config));
        let lines = ensure!(Lines::owned(config.needs(rate, 2)));
        Ok(Self { lines, fed_back: [0; 2], ping_pong: Mix::new(config.ping_pong), repeats })
    }
}

impl<T: Storage, B: AsMut<[T]>> StereoEcho<'_, T, B> {
    controls!(2);

    /// Changes how much the repeats bounce between the channels.
    pub fn set_ping_pong(&mut self, ping_pong: Fraction) {
        self.ping_pong.set(ping_pong, self.repeats.rate);
    }

    /// How much the repeats bounce between the channels.
    #[must_use]
    pub const fn ping_pong(&self) -> Fraction {
        self.ping_pong.target()
    }
}

/// Turns an input into the output, and returns what to store on each side.
#[inline(always)]
fn bounce<T: Storage>(
    frame: &mut Stereo,
    echoes: [Sample; 2],
    fed_back: &mut [i32; 2],
    (gains, ping_pong): (Gains, Blend),
) -> [T; 2] {
    let across = ((i32::from(gains.fresh) * i32::from(ping_pong.second)) >> 14) as i16;
    let Stereo { left, right } = *frame;
    // The left also gets the mean of the channels, in the share that bounces.
    let sent_q25 = [
        mul_high_16(left.to_bits(), ping_pong.first)
            + mul_high_16((left.to_bits() >> 1) + (right.to_bits() >> 1), ping_pong.second),
        mul_high_16(right.to_bits(), ping_pong.first),
    ];
    *frame = Stereo::new(gains.mix.of(left, echoes[0]), gains.mix.of(right, echoes[1]));
    let mut side = |side: usize| {
        let taps = mul_high_16(echoes[side].to_bits(), gains.fresh - across)
            + mul_high_16(echoes[1 - side].to_bits(), across);
        fed_back[side] = gains.feed_back(fed_back[side], taps);
        T::pack_sum((sent_q25[side] << 1) + fed_back[side])
    };
    [side(0), side(1)]
}

impl<T: Storage, B: AsMut<[T]>> Processor<Stereo> for StereoEcho<'_, T, B> {
    fn process(&mut self, mut input: Stereo) -> Stereo {
        let controls = (self.repeats.advance(), self.ping_pong.advance());
        self.lines.with(2, |lines| {
            let echoes = [self.repeats.read(&lines[0]), self.repeats.read(&lines[1])];
            let [left, right] = bounce(&mut input, echoes, &mut self.fed_back, controls);
            lines[0].push_packed(left);
            lines[1].push_packed(right);
        });
        input
    }

    fn process_block(&mut self, mut block: &mut [Stereo]) {
        let Some(tap) = self.repeats.steady_tap().filter(|_| self.ping_pong.is_steady()) else {
            return block.iter_mut().for_each(|frame| *frame = self.process(*frame));
        };
        let (controls, mut fed_back) =
            ((self.repeats.gains(), self.ping_pong.blend()), self.fed_back);
        self.lines.with(2, |[left, right]| {
            while !block.is_empty() {
                let ([left_taps, left_slots], [right_taps, right_slots]) =
                    (left.advance(tap, block.len()), right.advance(tap, block.len()));
                let Some(span) = block.split_off_mut(..left_taps.len().max(1)) else { break };
                let (taps, slots) =
                    (left_taps.iter().zip(right_taps), left_slots.iter().zip(right_slots));
                for (frame, (taps, slots)) in span.iter_mut().zip(taps.zip(slots).rev()) {
                    let echoes = [taps.0.get().unpack(), taps.1.get().unpack()];
                    let [left, right] = bounce(frame, echoes, &mut fed_back, controls);
                    slots.0.set(left);
                    slots.1.set(right);
                }
            }
        });
        self.fed_back = fed_back;
    }

    fn reset(&mut self) {
        self.lines.reset();
        self.fed_back = [0; 2];
        self.ping_pong.finish();
        self.repeats.finish();
    }
}
