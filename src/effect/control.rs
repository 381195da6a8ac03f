//! What the live controls have in common.

use crate::arithmetic::{Ramp, clamp, mul_high, mul_high_16};
use crate::signal::Frame;
use crate::signal::channel::{channel, channels, from_channels};
use crate::{Decibels, Fraction, Hertz, Sample, SampleRate, Time};

/// The samples in which a control reaches a new value.
pub(super) const fn glide_samples(rate: SampleRate) -> u32 {
    rate.samples(Time::millis(20))
}

/// For limits in whole decibels.
pub(super) const fn clamp_decibels(level: Decibels, min: i32, max: i32) -> Decibels {
    Decibels::from_bits(clamp(level.to_bits(), min << 16, max << 16))
}

/// The nearest frequency between two limits.
pub(super) const fn clamp_hertz(frequency: Hertz, min: Hertz, max: Hertz) -> Hertz {
    Hertz::from_bits(clamp(frequency.to_bits(), min.to_bits(), max.to_bits()))
}

/// 3x² − 2x³ in Q30, for x from 0 to 1: a fade with no corner at either end.
#[inline(always)]
pub(super) const fn ease(x: i32) -> i32 {
    let square_q28 = mul_high(x, x);
    (3 * square_q28 - (mul_high(square_q28 << 2, x) << 1)) << 2
}

/// The louder channel's distance from zero, in raw steps. Unlike [`Frame::peak`] it need not saturate.
#[inline(always)]
pub(super) fn magnitude<F: Frame>(frame: F) -> u32 {
    let of = |index| channel(frame, index).to_bits().unsigned_abs();
    of(0).max(of(channels::<F>() - 1))
}

/// A wet/dry control, which crossfades linearly.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mix(Ramp);

impl Mix {
    pub(super) const fn new(wet: Fraction) -> Self {
        Self(Ramp::new(wet.to_bits()))
    }

    pub(super) const fn set(&mut self, wet: Fraction, rate: SampleRate) {
        self.0.set(wet.to_bits(), glide_samples(rate));
    }

    pub(super) const fn target(&self) -> Fraction {
        Fraction::from_bits(self.0.target())
    }

    pub(super) const fn finish(&mut self) {
        self.0.finish();
    }

    pub(super) const fn is_steady(&self) -> bool {
        self.0.remaining() == 0
    }

    #[inline(always)]
    pub(super) const fn blend(&self) -> Blend {
        Blend::new(self.0.value())
    }

    /// The weights for the next frame.
    #[inline(always)]
    pub(super) const fn advance(&mut self) -> Blend {
        Blend::new(self.0.advance())
    }
}

/// Two weights in Q14 that sum to one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Blend {
    pub(super) first: i16,
    pub(super) second: i16,
}

impl Blend {
    /// From the share of the second signal, in Q30.
    #[inline(always)]
    pub(super) const fn new(share: i32) -> Self {
        let second = (share >> 16) as i16;
        Self { first: (1 << 14) - second, second }
    }

    /// Cannot overflow: each product is rounded down, and is exact for the least sample.
    #[inline(always)]
    pub(super) const fn of(self, first: Sample, second: Sample) -> Sample {
        let first = mul_high_16(first.to_bits(), self.first);
        Sample::from_bits((first + mul_high_16(second.to_bits(), self.second)) << 2)
    }

    #[inline(always)]
    pub(super) fn of_frames<F: Frame>(self, first: F, second: F) -> F {
        from_channels(|index| self.of(channel(first, index), channel(second, index)))
    }
}

/// The ways into an effect that wraps a processor `P` in a field `inner`.
macro_rules! inner_access {
    () => {
        /// The processor.
        pub const fn inner(&self) -> &P {
            &self.inner
        }

        /// The processor, to change its settings.
        pub const fn inner_mut(&mut self) -> &mut P {
            &mut self.inner
        }

        /// Gives the processor back.
        pub fn into_inner(self) -> P {
            self.inner
        }
    };
}

pub(super) use inner_access;
