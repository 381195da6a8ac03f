//! Potentiometers on a noisy 12-bit ADC.

use fixtone::envelope::Smoother;
use fixtone::fixed::types::I8F24;
use fixtone::math::exp2;
use fixtone::{Fraction, SampleRate, Time};

/// Codes at each end that count as the end, so that noise cannot keep a pot from reaching it.
const DEAD_ZONE: u32 = 32;

/// The smoothed position of a pot.
#[derive(Clone, Debug)]
pub struct Pot(Smoother<Fraction>);

impl Pot {
    /// A pot at zero, which will be read at `rate`.
    pub const fn new(rate: SampleRate) -> Self {
        Self(Smoother::new(rate, Time::millis(30), Fraction::ZERO))
    }

    /// Takes a reading from 0 to 4,095, and returns the position.
    pub fn update(&mut self, reading: u16) -> Fraction {
        let travelled = u32::from(reading).saturating_sub(DEAD_ZONE);
        self.0.set_target(Fraction::from_ratio(travelled, 4095 - 2 * DEAD_ZONE));
        self.0.next_value()
    }
}

/// From 0.1 ms to 819.2 ms, doubling with each thirteenth of a pot's travel.
pub fn stage_time(position: Fraction) -> Time {
    let factor = exp2(I8F24::from_bits(position.of(13 << 24)));
    Time::micros((factor * 100).round().to_num())
}
