//! Smoothing a control.

use crate::arithmetic::{decay_q32, unrolled};
use crate::{
    Decibels, Fraction, Gain, Hertz, Interval, Pitch, Ratio, Sample, SampleRate, Source, Time,
};

mod sealed {
    #[doc(hidden)]
    #[expect(unnameable_types, reason = "keeps other crates from implementing `Smoothable`")]
    pub trait Raw: Copy {
        fn to_raw(self) -> i64;
        fn from_raw(raw: i64) -> Self;
    }
}

/// A value that a [`Smoother`] can follow: a [`Sample`] or any unit. It cannot be implemented
/// elsewhere.
pub trait Smoothable: sealed::Raw {}

macro_rules! smoothable {
    ($($unit:ty: $to_raw:ident $from_raw:ident),*) => {$(
        impl Smoothable for $unit {}

        impl sealed::Raw for $unit {
            #[inline]
            fn to_raw(self) -> i64 {
                self.$to_raw().into()
            }

            #[inline]
            fn from_raw(raw: i64) -> Self {
                Self::$from_raw(raw as _)
            }
        }
    )*};
}

smoothable!(
    Sample: to_bits from_bits, Fraction: to_bits from_bits, Gain: to_bits from_bits,
    Decibels: to_bits from_bits, Hertz: to_bits from_bits, Pitch: to_bits from_bits,
    Interval: to_bits from_bits, Ratio: to_bits from_bits, Time: to_micros micros
);

/// Follows a target exponentially and lands on it exactly: for knobs, and any control that would
/// otherwise move in steps.
///
/// ```
/// use fixtone::{Hertz, SampleRate, Time, envelope::Smoother};
///
/// let mut cutoff = Smoother::new(SampleRate::hz::<1000>(), Time::millis(20), Hertz::ZERO);
/// cutoff.set_target(Hertz::new(1000));
/// let after_20_ms = (0..20).map(|_| cutoff.next_value()).last().unwrap();
/// assert!((after_20_ms.to_f32() - 632.1).abs() < 0.1);
/// ```
#[derive(Clone, Debug)]
pub struct Smoother<T = Sample> {
    target: T,
    /// From the target to the value, in Q32. The fraction keeps a slow approach from stalling.
    distance: u64,
    is_below: bool,
    /// The share of the distance that a sample leaves, in Q32.
    kept: u32,
    time_constant: Time,
    rate: SampleRate,
}

const fn kept(rate: SampleRate, time: Time) -> u32 {
    let billionths = time.to_micros() as u64 * rate.to_millihertz() as u64;
    // 2¹⁶ / 10⁹ is 2⁷ / 1,953,125.
    !decay_q32(billionths.saturating_mul(1 << 7) / 1_953_125)
}

impl<T: Smoothable> Smoother<T> {
    /// Starts at rest on `value`. In each `time_constant` it covers 63% of the way to its target.
    /// `rate` is how often it will be asked for a value.
    #[must_use]
    pub const fn new(rate: SampleRate, time_constant: Time, value: T) -> Self {
        Self {
            target: value,
            distance: 0,
            is_below: false,
            kept: kept(rate, time_constant),
            time_constant,
            rate,
        }
    }

    /// Heads for a new value.
    #[inline]
    pub fn set_target(&mut self, target: T) {
        let offset = self.raw_value() - target.to_raw();
        let is_below = offset < 0;
        // Seen from the other side, the fraction counts the other way.
        let fraction =
            if is_below == self.is_below { self.distance as u32 } else { !self.distance as u32 };
        self.distance = offset.unsigned_abs() << 32 | u64::from(fraction);
        (self.target, self.is_below) = (target, is_below);
    }

    /// The value that it is at or heading for.
    #[must_use]
    pub const fn target(&self) -> T {
        self.target
    }

    /// Changes the time constant.
    pub fn set_time_constant(&mut self, time_constant: Time) {
        (self.kept, self.time_constant) = (kept(self.rate, time_constant), time_constant);
    }

    /// The time in which it covers 63% of the way.
    #[must_use]
    pub const fn time_constant(&self) -> Time {
        self.time_constant
    }

    /// Goes straight to a value and rests there.
    pub fn jump_to(&mut self, value: T) {
        (self.target, self.distance, self.is_below) = (value, 0, false);
    }

    /// Takes one step and returns the new value.
    #[inline]
    pub fn next_value(&mut self) -> T {
        let (whole, fraction) = (self.distance >> 32, self.distance as u32);
        self.distance = whole * u64::from(self.kept) + u64::from(fraction);
        self.value()
    }

    /// The latest value.
    #[inline]
    #[must_use]
    pub fn value(&self) -> T {
        T::from_raw(self.raw_value())
    }

    /// Whether the value has reached the target.
    #[must_use]
    pub const fn is_settled(&self) -> bool {
        self.distance >> 32 == 0
    }

    #[inline]
    fn raw_value(&self) -> i64 {
        let whole = (self.distance >> 32) as i64;
        self.target.to_raw() + if self.is_below { -whole } else { whole }
    }
}

impl Source for Smoother {
    #[inline]
    fn next_sample(&mut self) -> Sample {
        self.next_value()
    }

    fn fill(&mut self, block: &mut [Sample]) {
        if self.is_settled() {
            return block.fill(self.target);
        }
        unrolled(block, |sample| *sample = self.next_value());
    }

    /// Jumps to the target.
    fn reset(&mut self) {
        self.jump_to(self.target);
    }
}
