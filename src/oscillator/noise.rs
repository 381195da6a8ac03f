//! White and pink noise.

use crate::math::Random;
use crate::{Sample, Source};

/// Noise with equal power per hertz, spread evenly from −1 to 1.
///
/// ```
/// use fixtone::{Source, oscillator::WhiteNoise};
///
/// assert_ne!(WhiteNoise::new(1).next_sample(), WhiteNoise::new(2).next_sample());
/// ```
#[derive(Clone, Debug)]
pub struct WhiteNoise {
    random: Random,
    seed: u32,
}

impl WhiteNoise {
    /// The same seed gives the same noise, which repeats after 2³² − 1 samples.
    #[must_use]
    pub const fn new(seed: u32) -> Self {
        Self { random: Random::new(seed), seed }
    }
}

impl Source for WhiteNoise {
    #[inline]
    fn next_sample(&mut self) -> Sample {
        self.random.next_sample()
    }

    fn reset(&mut self) {
        *self = Self::new(self.seed);
    }
}

const ROWS: usize = 14;

/// Noise with equal power per octave, within 1 dB from 0.0001 to 0.45 times the sample rate.
///
/// It stays between −1 and 1, at about −17 dBFS RMS.
///
/// ```
/// use fixtone::{Sample, Source, oscillator::PinkNoise};
///
/// let mut rain = PinkNoise::new(1);
/// assert!((0..1000).all(|_| rain.next_sample().abs() < Sample::ONE));
/// ```
#[derive(Clone, Debug)]
pub struct PinkNoise {
    white: WhiteNoise,
    /// Voss's method: row n holds a random value for 2ⁿ⁺¹ samples, and the output is their sum.
    rows: [i16; ROWS],
    sum: i32,
    count: u16,
}

impl PinkNoise {
    /// The same seed gives the same noise.
    #[must_use]
    pub const fn new(seed: u32) -> Self {
        Self { white: WhiteNoise::new(seed), rows: [0; ROWS], sum: 0, count: 0 }
    }
}

impl Source for PinkNoise {
    #[inline]
    fn next_sample(&mut self) -> Sample {
        let bits = self.white.random.next_u32();
        let (held, white) = (bits as i16, bits as i32 >> 16);
        self.count = self.count.wrapping_add(1);
        if let Some(row) = self.rows.get_mut(self.count.trailing_zeros() as usize) {
            self.sum += i32::from(held) - i32::from(core::mem::replace(row, held));
        }
        // The white share fills the top octave, which the rows leave short.
        Sample::from_bits((self.sum + white) << 8)
    }

    fn reset(&mut self) {
        *self = Self::new(self.white.seed);
    }
}
