//! Repeatable pseudo-random numbers.

use crate::Sample;

/// A small generator (xorshift, period 2³² − 1) for noise and dither. Not for secrets.
///
/// ```
/// use fixtone::math::Random;
///
/// let (mut a, mut b) = (Random::new(7), Random::new(7));
/// assert_eq!(a.next_u32(), b.next_u32());
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Random(u32);

impl Random {
    /// Any seed will do, and neighbouring seeds give unrelated streams.
    #[must_use]
    pub const fn new(seed: u32) -> Self {
        let mut state = seed.wrapping_add(1).wrapping_mul(0x9e37_79b9);
        state = (state ^ (state >> 15)).wrapping_mul(0x9e37_79b9);
        state ^= state >> 16;
        // Xorshift would stay at zero for ever.
        Self(if state == 0 { 0x9e37_79b9 } else { state })
    }

    /// 32 random bits.
    #[inline]
    pub const fn next_u32(&mut self) -> u32 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 17;
        self.0 ^= self.0 << 5;
        self.0
    }

    /// A value spread evenly from −1 to 1.
    #[inline]
    pub const fn next_sample(&mut self) -> Sample {
        Sample::from_i32(self.next_u32() as i32)
    }
}
