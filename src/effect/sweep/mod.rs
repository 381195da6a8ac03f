//! The delay, swept by a sine, that the chorus and the flanger are made of.

mod swing;

use core::marker::PhantomData;

use swing::Swing;

use super::Storage;
use super::control::{Mix, clamp_hertz};
use super::lines::{Lines, Needs};
use crate::arithmetic::{clamp, divide};
use crate::math::Hermite;
use crate::signal::Frame;
use crate::signal::channel::channels;
use crate::signal::check::{check_hertz, check_time, ensure};
use crate::{ConfigError, Fraction, Hertz, Sample, SampleRate, Time};

/// Delays are in samples in Q16. Interpolation needs a newer sample than the one it reads.
const LEAST_DELAY: i32 = 2 << 16;
/// The delay and the depth are each at most this, so that their sum fits.
const MOST_SAMPLES: u32 = 16_000;
const FASTEST: Hertz = Hertz::new(10);
/// A change of delay bends the pitch while it lasts, so it is slower than other changes.
const BEND_TIME: Time = Time::millis(200);

/// The settings that a chorus and a flanger share.
#[derive(Clone, Copy)]
pub(super) struct Settings {
    pub(super) delay: Time,
    pub(super) depth: Time,
    pub(super) speed: Hertz,
    pub(super) mix: Fraction,
    /// How far ahead the right channel sweeps, as a phase.
    pub(super) spread: u32,
}

#[derive(Debug)]
pub(super) struct Sweep<'a, F, T, B> {
    lines: Lines<'a, T, B>,
    swing: Swing,
    /// The depth that was asked for, which the buffer may not have room for at this delay.
    wanted_depth: i32,
    pub(super) speed: Hertz,
    pub(super) mix: Mix,
    pub(super) rate: SampleRate,
    frame: PhantomData<F>,
}

const fn samples_q16(rate: SampleRate, time: Time) -> i32 {
    let billionths = time.to_micros() as u64 * rate.to_millihertz() as u64;
    let most = MOST_SAMPLES as u64 * 1_000_000_000;
    ((if billionths < most { billionths } else { most } << 16) / 1_000_000_000) as i32
}

/// The length of one channel's line: the longest delay, and the taps beyond it.
pub(super) const fn buffer_len(rate: SampleRate, delay: Time, depth: Time) -> usize {
    ((samples_q16(rate, delay) + samples_q16(rate, depth)) >> 16) as usize + 4
}

impl Settings {
    /// What these settings need of a buffer, if they are in range.
    pub(super) const fn check<F: Frame>(
        &self,
        rate: SampleRate,
        names: [&'static str; 2],
    ) -> Result<Needs, ConfigError> {
        ensure!(check_time("delay", self.delay, rate.time(2), rate.time(MOST_SAMPLES)));
        ensure!(check_time("depth", self.depth, Time::ZERO, rate.time(MOST_SAMPLES)));
        ensure!(check_hertz("speed", self.speed, Hertz::ZERO, FASTEST));
        Ok(Needs {
            names,
            channels: channels::<F>(),
            length: buffer_len(rate, self.delay, self.depth),
        })
    }
}

impl<'a, F: Frame, T: Storage, B: AsMut<[T]>> Sweep<'a, F, T, B> {
    /// For settings that have been checked.
    pub(super) const fn new(
        rate: SampleRate,
        lines: Lines<'a, T, B>,
        Settings { delay, depth, speed, mix, spread }: Settings,
    ) -> Self {
        let delay = clamp(samples_q16(rate, delay), LEAST_DELAY, i32::MAX);
        let depth = samples_q16(rate, depth);
        Self {
            lines,
            swing: Swing::new(delay, depth, rate.phase_step(speed) as u32, spread),
            wanted_depth: depth,
            speed,
            mix: Mix::new(mix),
            rate,
            frame: PhantomData,
        }
    }

    /// The longest delay whose taps the lines hold.
    fn room(&mut self) -> i32 {
        (self.lines.max_delay(channels::<F>()).min(2 * MOST_SAMPLES as usize + 1) as i32 - 1) << 16
    }

    pub(super) fn set_delay(&mut self, delay: Time) {
        let delay = clamp(samples_q16(self.rate, delay), LEAST_DELAY, self.room());
        self.swing.delay.set(delay, self.rate.samples(BEND_TIME));
        self.fit_depth();
    }

    pub(super) fn set_depth(&mut self, depth: Time) {
        self.wanted_depth = samples_q16(self.rate, depth);
        self.fit_depth();
    }

    fn fit_depth(&mut self) {
        self.swing.longest = self.room();
        let depth = self.wanted_depth.min(self.swing.longest - self.swing.delay.target());
        self.swing.depth.set(depth, self.rate.samples(BEND_TIME));
    }

    pub(super) fn set_speed(&mut self, speed: Hertz) {
        self.speed = clamp_hertz(speed, Hertz::ZERO, FASTEST);
        self.swing.set_step(self.rate.phase_step(self.speed) as u32);
    }

    pub(super) const fn delay(&self) -> Time {
        self.time(self.swing.delay.target())
    }

    pub(super) const fn depth(&self) -> Time {
        self.time(self.swing.depth.target())
    }

    const fn time(&self, samples_q16: i32) -> Time {
        let micros_q16 =
            divide(samples_q16 as u64 * 1_000_000_000, self.rate.to_millihertz() as u64);
        Time::micros(((micros_q16 + (1 << 15)) >> 16) as u32)
    }

    /// Processes a block with the mix where it is. `store` turns a channel's input and its delayed
    /// signal into what the line keeps.
    #[inline(always)]
    pub(super) fn run(&mut self, mut block: &mut [F], store: impl Fn(Sample, Sample) -> T) {
        let mix = self.mix.blend();
        self.lines.with(
            channels::<F>(),
            #[inline(always)]
            |lines| {
                while !block.is_empty() {
                    let (length, mut taps) = self.swing.advance(channels::<F>(), block.len());
                    let Some(frames) = block.split_off_mut(..length) else { break };
                    for frame in frames {
                        let mut side = 0;
                        *frame = frame.map(
                            #[inline(always)]
                            |dry| {
                                let (line, tap) = (&mut lines[side & 1], &mut taps[side & 1]);
                                let (first, position) = tap.next();
                                let wet = line.interpolate_from::<Hermite>(first, position);
                                line.push_packed(store(dry, wet));
                                side += 1;
                                mix.of(dry, wet)
                            },
                        );
                    }
                }
            },
        );
    }

    pub(super) fn reset(&mut self) {
        self.lines.reset();
        self.swing.reset();
        self.mix.finish();
    }
}

/// The live controls of an effect that has a `sweep`.
macro_rules! sweep_controls {
    () => {
        /// Moves the shortest delay over 200 ms, clamped to its range and to the buffer.
        pub fn set_delay(&mut self, delay: Time) {
            self.sweep.set_delay(delay);
        }

        /// The shortest delay that it is at or moving to.
        #[must_use]
        pub const fn delay(&self) -> Time {
            self.sweep.delay()
        }

        /// Moves the width of the sweep over 200 ms, clamped to its range and to the buffer.
        pub fn set_depth(&mut self, depth: Time) {
            self.sweep.set_depth(depth);
        }

        /// The width of the sweep that it is at or moving to.
        #[must_use]
        pub const fn depth(&self) -> Time {
            self.sweep.depth()
        }

        /// Changes the speed of the sweep, clamped to 0 to 10 Hz.
        pub fn set_speed(&mut self, speed: Hertz) {
            self.sweep.set_speed(speed);
        }

        /// The speed of the sweep.
        #[must_use]
        pub const fn speed(&self) -> Hertz {
            self.sweep.speed
        }

        /// Changes the share of the output that is delayed.
        pub fn set_mix(&mut self, mix: Fraction) {
            self.sweep.mix.set(mix, self.sweep.rate);
        }

        /// The share of the output that is delayed.
        #[must_use]
        pub const fn mix(&self) -> Fraction {
            self.sweep.mix.target()
        }
    };
}

pub(super) use sweep_controls;
