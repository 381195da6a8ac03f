//! First-order filters.

use super::biquad::design::{check_frequency, clamp_frequency, half_angle};
use crate::arithmetic::{Ramp, clip, mul_wide_unsigned, rarely, short_quotient, unrolled};
use crate::signal::check::ensure;
use crate::{ConfigError, Hertz, Processor, Sample, SampleRate, Time};

/// A low-pass or high-pass with a slope of 6 dB an octave, 3 dB down at the cutoff.
///
/// The cutoff runs from 0.00005 to 0.49 times the rate. The response is within 0.1 dB of the
/// bilinear design wherever that is above −60 dB.
///
/// ```
/// use fixtone::{Hertz, Processor, Sample, SampleRate, filter::OnePole};
///
/// let mut filter = OnePole::low_pass(SampleRate::hz::<48_000>(), Hertz::new(100))?;
/// let mut step = [Sample::ONE; 77]; // one time constant
/// filter.process_block(&mut step);
/// assert!((step[76].to_f32() - 0.632).abs() < 0.001);
/// # Ok::<(), fixtone::ConfigError>(())
/// ```
#[derive(Clone, Debug)]
pub struct OnePole {
    /// The share of its distance to the input that the low-pass covers in a sample, in Q30.
    share: Ramp,
    state: State,
    high_pass: bool,
    cutoff: Hertz,
    rate: SampleRate,
}

#[derive(Clone, Copy, Debug)]
struct State {
    /// The low-pass in Q57. It stays within twice the input's peak, and has room for four times.
    low: i64,
    /// Half the last input, in Q25.
    previous: i32,
}

/// From this share, at a quarter of the rate, the low-pass overshoots its input.
const WHOLE: i32 = 1 << 30;

impl State {
    const REST: Self = Self { low: 0, previous: 0 };

    /// In Q25.
    #[inline(always)]
    const fn low_pass(&self) -> i32 {
        (self.low >> 32) as i32
    }

    /// Returns the output in Q25.
    #[inline(always)]
    fn step(&mut self, input: Sample, share: i32, overshoots: bool, high_pass: bool) -> i32 {
        // Where it overshoots, rounding can keep up a swing of this many steps.
        const LIMIT_CYCLE: u32 = 32;
        let half = input.to_bits() >> 3;
        let mean = half + core::mem::replace(&mut self.previous, half);
        let distance = mean - self.low_pass();
        self.low += mul_wide_unsigned(distance, (share as u32) << 2);
        if overshoots {
            self.low += i64::from(distance) << 32;
            if half == 0 {
                rarely();
                if mean == 0 && distance.unsigned_abs() <= LIMIT_CYCLE {
                    self.low = 0;
                }
            }
        }
        if high_pass { 2 * half - self.low_pass() } else { self.low_pass() }
    }
}

#[inline(always)]
const fn saturated(q25: i32) -> Sample {
    Sample::from_bits(clip(q25, 30) << 2)
}

impl OnePole {
    /// A filter that passes all below the cutoff.
    ///
    /// # Errors
    /// If the cutoff is out of range.
    pub const fn low_pass(rate: SampleRate, cutoff: Hertz) -> Result<Self, ConfigError> {
        Self::new(rate, cutoff, false)
    }

    /// A filter that passes all above the cutoff.
    ///
    /// # Errors
    /// If the cutoff is out of range.
    pub const fn high_pass(rate: SampleRate, cutoff: Hertz) -> Result<Self, ConfigError> {
        Self::new(rate, cutoff, true)
    }

    const fn new(rate: SampleRate, cutoff: Hertz, high_pass: bool) -> Result<Self, ConfigError> {
        ensure!(check_frequency("cutoff", rate, cutoff));
        Ok(Self {
            share: Ramp::new(share(rate, cutoff)),
            state: State::REST,
            high_pass,
            cutoff,
            rate,
        })
    }

    /// Moves the cutoff over 20 ms, clamped to the range.
    pub fn set_cutoff(&mut self, cutoff: impl Into<Hertz>) {
        self.cutoff = cutoff.into();
        // A faster ramp could carry the state past its bound.
        self.share.set(share(self.rate, self.cutoff), self.rate.samples(Time::millis(20)).max(64));
    }

    /// The cutoff that it is at or moving to.
    #[must_use]
    pub const fn cutoff(&self) -> Hertz {
        clamp_frequency(self.rate, self.cutoff)
    }
}

const fn share(rate: SampleRate, cutoff: Hertz) -> i32 {
    let (sin, cos) = half_angle(rate, cutoff);
    short_quotient((sin as u64) << 31, sin + cos) as i32
}

impl Processor for OnePole {
    #[inline]
    fn process(&mut self, input: Sample) -> Sample {
        let share = self.share.advance();
        saturated(self.state.step(input, share, share >= WHOLE, self.high_pass))
    }

    fn process_block(&mut self, mut block: &mut [Sample]) {
        while self.share.remaining() != 0 {
            let Some(sample) = block.split_off_first_mut() else { return };
            *sample = self.process(*sample);
        }
        let (mut state, share) = (self.state, self.share.value());
        let overshoots = share >= WHOLE;
        if overshoots || clip(state.low_pass(), 30) != state.low_pass() {
            for x in block {
                *x = saturated(state.step(*x, share, overshoots, self.high_pass));
            }
        } else if self.high_pass {
            unrolled(block, |x| *x = saturated(state.step(*x, share, false, true)));
        } else {
            // A low-pass that starts in range and never passes its input stays in range.
            unrolled(block, |x| *x = Sample::from_bits(state.step(*x, share, false, false) << 2));
        }
        self.state = state;
    }

    fn reset(&mut self) {
        self.share.finish();
        self.state = State::REST;
    }
}
