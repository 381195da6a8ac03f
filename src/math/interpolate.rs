//! Reading between samples.

use crate::Sample;
use crate::arithmetic::{clip, mul_high, mul_wide};

/// A way to read between stored samples.
///
/// `taps` are the samples at i − 1, i, i + 1 and i + 2. `position` is the way from i to i + 1,
/// where 2³² would be all of it; at zero the result is exactly the sample at i.
///
/// ```
/// use fixtone::math::{Hermite, Interpolator, Linear};
///
/// let squares = [100, 400, 900, 1600];
/// assert_eq!(Linear::interpolate_i16(squares, 1 << 31).to_i16(), 650);
/// assert_eq!(Hermite::interpolate_i16(squares, 1 << 31).to_i16(), 625);
/// ```
pub trait Interpolator {
    /// Reads between working samples.
    fn interpolate(taps: [Sample; 4], position: u32) -> Sample;

    /// Reads between 16-bit samples. May use a coarser `position` for speed.
    #[inline]
    fn interpolate_i16(taps: [i16; 4], position: u32) -> Sample {
        Self::interpolate(taps.map(Sample::from_i16), position)
    }

    /// Reads between 16-bit samples that reach to ±2, as a delay line keeps them.
    #[doc(hidden)]
    #[inline(always)]
    fn interpolate_q14(taps: [i16; 4], position: u32) -> Sample {
        // The clip is for an interpolator from another crate, which may return anything.
        Sample::from_bits(clip(Self::interpolate_i16(taps, position).to_bits(), 31) << 1)
    }
}

/// A straight line between two samples: the cheaper choice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Linear;

/// A cubic Hermite (Catmull-Rom) curve through four samples: the cleaner choice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Hermite;

impl Interpolator for Linear {
    #[inline(always)]
    fn interpolate([_, from, to, _]: [Sample; 4], position: u32) -> Sample {
        // Halved, because the difference of two samples needs 33 bits.
        let half_rise = (to.to_bits() >> 1) - (from.to_bits() >> 1);
        let rise = mul_wide(half_rise, (position >> 1) as i32) >> 30;
        Sample::saturate(i64::from(from.to_bits()) + rise)
    }

    #[inline(always)]
    fn interpolate_i16([_, from, to, _]: [i16; 4], position: u32) -> Sample {
        let (from, to) = (i32::from(from), i32::from(to));
        Sample::from_bits((from << 12) + (to - from) * (position >> 20) as i32)
    }
}

/// Twice the linear, minus twice the square, and twice the cubic coefficient of the curve.
/// Each is at most 12 times the largest tap.
#[inline(always)]
fn hermite_coefficients([before, from, to, after]: [i32; 4]) -> (i32, i32, i32) {
    let slope = to - before;
    let fall = from - to;
    let bend = slope + 2 * fall;
    let cubic = bend + fall + (after - to);
    (slope, cubic + bend, cubic)
}

impl Interpolator for Hermite {
    #[inline(always)]
    fn interpolate(taps: [Sample; 4], position: u32) -> Sample {
        let (linear, square, cubic) = hermite_coefficients(taps.map(|tap| tap.to_bits() >> 4));
        let t = (position >> 1) as i32;
        let sum = (mul_high(cubic, t) << 1) - square;
        let sum = (mul_high(sum, t) << 1) + linear;
        Sample::saturate(i64::from(taps[1].to_bits()) + (mul_wide(sum, t) >> 28))
    }

    #[inline(always)]
    fn interpolate_i16(taps: [i16; 4], position: u32) -> Sample {
        // An 11-bit position keeps every product in a short multiply and lands the last in Q27.
        let (linear, square, cubic) = hermite_coefficients(taps.map(i32::from));
        let t = (position >> 21) as i32;
        let sum = ((cubic * t) >> 11) - square;
        let sum = ((sum * t) >> 11) + linear;
        Sample::from_bits((i32::from(taps[1]) << 12) + sum * t)
    }

    /// The same curve as four weights in Q13, which a loop at a fixed delay works out only once.
    /// They sum to exactly one, so their rounding scales only the bend of the signal.
    #[inline(always)]
    fn interpolate_q14(taps: [i16; 4], position: u32) -> Sample {
        const ONE: i32 = 1 << 13;
        let [before, from, to, after] = taps.map(i32::from);
        let t = (position >> 19) as i32;
        // The outer taps share t(1 − t) / 2, in the ratio of 1 − t to t.
        let outer = (t * (ONE - t)) >> 14;
        let late = (outer * t) >> 13;
        let early = outer - late;
        let lean = t + late - early;
        let inner = from * (ONE - lean + early) + to * (lean + late);
        Sample::from_bits(inner - before * early - after * late)
    }
}
