//! White and pink noise.

use crate::arithmetic::unrolled;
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
    /// Each sample is a hash of this, so samples do not wait for each other and loops vectorise.
    counter: u32,
    start: u32,
}

impl WhiteNoise {
    /// The same seed gives the same noise, which repeats after 2³² samples.
    #[must_use]
    pub const fn new(seed: u32) -> Self {
        let start = Random::new(seed).next_u32();
        Self { counter: start, start }
    }
}

impl Source for WhiteNoise {
    #[inline]
    fn next_sample(&mut self) -> Sample {
        // The constants are the fractions of the golden ratio, √2 and √3.
        self.counter = self.counter.wrapping_add(0x9e37_79b9);
        let mixed = (self.counter ^ (self.counter >> 16)).wrapping_mul(0x6a09_e667);
        Sample::from_i32((mixed ^ (mixed >> 15)).wrapping_mul(0xbb67_ae85) as i32)
    }

    fn fill(&mut self, block: &mut [Sample]) {
        let mut noise = self.clone();
        unrolled(block, |sample| *sample = noise.next_sample());
        *self = noise;
    }

    fn reset(&mut self) {
        self.counter = self.start;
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
    random: Random,
    seed: u32,
    /// Voss's method: row n holds a random value for 2ⁿ⁺¹ samples, and the output is their sum.
    rows: [i16; ROWS],
    sum: i32,
    count: u16,
}

impl PinkNoise {
    /// The same seed gives the same noise.
    #[must_use]
    pub const fn new(seed: u32) -> Self {
        Self { random: Random::new(seed), seed, rows: [0; ROWS], sum: 0, count: 0 }
    }

    /// Gives the first row that is due a new value, and returns the output.
    #[inline(always)]
    fn renew(&mut self, is_due: impl Fn(usize) -> bool) -> Sample {
        let bits = self.random.next_u32();
        let (held, white) = (bits as i16, bits as i32 >> 16);
        // Two steps on average: fewer than counting zeros takes on a core with no such instruction.
        if let Some((_, row)) = self.rows.iter_mut().enumerate().find(|(index, _)| is_due(*index)) {
            self.sum += i32::from(held) - i32::from(core::mem::replace(row, held));
        }
        // The white share fills the top octave, which the rows leave short.
        Sample::from_bits((self.sum + white) << 8)
    }
}

impl Source for PinkNoise {
    #[inline]
    fn next_sample(&mut self) -> Sample {
        self.count = self.count.wrapping_add(1);
        let count = self.count;
        self.renew(|row| count >> row & 1 == 1)
    }

    fn fill(&mut self, block: &mut [Sample]) {
        // From a count that is a multiple of four, the next three rows are known.
        let to_multiple = usize::from(self.count.wrapping_neg() % 4);
        let (head, rest) = block.split_at_mut(block.len().min(to_multiple));
        let (fours, tail) = rest.as_chunks_mut();
        head.fill_with(|| self.next_sample());
        for [a, b, c, d] in fours {
            self.count = self.count.wrapping_add(4);
            let count = self.count;
            *a = self.renew(|row| row == 0);
            *b = self.renew(|row| row == 1);
            *c = self.renew(|row| row == 0);
            *d = self.renew(|row| row > 1 && count >> row & 1 == 1);
        }
        tail.fill_with(|| self.next_sample());
    }

    fn reset(&mut self) {
        *self = Self::new(self.seed);
    }
}
