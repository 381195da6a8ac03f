//! The converter's Kaiser-windowed sinc filters, designed at compile time.

use crate::resample::sinc::windowed_sinc;

/// The half-band filter passes 0.375 of the lower rate and stops 0.625.
pub(super) const PAIRS: usize = 10;
/// Reading linearly between 2⁵ phases leaves images 89 dB down.
pub(super) const PHASE_BITS: u32 = 5;

/// The window's parameter, for side lobes near −78 dB.
const BETA: f64 = 7.75;
const Q30: f64 = (1 << 30) as f64;

/// `N` taps in Q30 that sum to exactly 1, from `first` in steps of a sample.
const fn row<const N: usize>(first: f64, reach: f64, cutoff: f64) -> [i32; N] {
    let (mut sum, mut index) = (0.0, 0);
    while index < N {
        sum += windowed_sinc(first + index as f64, cutoff, reach, BETA);
        index += 1;
    }
    let (mut taps, mut total, mut index) = ([0; N], 0, 0);
    while index < N {
        taps[index] = (windowed_sinc(first + index as f64, cutoff, reach, BETA) / sum * Q30) as i32;
        total += taps[index];
        index += 1;
    }
    taps[N - 1] += (1 << 30) - total;
    taps
}

/// In Q31, outermost first: what each pair of samples adds to the point midway between them all.
/// Half of the taps summing to 1 in Q30 is all of them summing to 1 in Q31.
pub(super) static MIDPOINT: [i32; PAIRS] = row(0.5 - PAIRS as f64, PAIRS as f64, 0.5);

/// The steps between two phases are 2 to this power.
pub(super) const STEP_BITS: u32 = 9;

/// For each phase between the middle two samples, oldest sample first: a tap, and its change
/// in a step towards the next phase.
pub(super) type Phases<const TAPS: usize> = [[(i32, i32); TAPS]; 1 << PHASE_BITS];

const fn phases<const TAPS: usize>(cutoff: f64, fraction_bits: u32) -> Phases<TAPS> {
    let (mut rows, mut phase, reach) = ([[(0, 0); TAPS]; _], 0, (TAPS / 2) as f64);
    let mut from: [i32; TAPS] = row(1.0 - reach, reach, cutoff);
    while phase < 1 << PHASE_BITS {
        let to: [i32; TAPS] =
            row(1.0 - reach - (phase + 1) as f64 / (1 << PHASE_BITS) as f64, reach, cutoff);
        let mut index = 0;
        while index < TAPS {
            let (from, to) =
                (from[index] << (fraction_bits - 30), to[index] << (fraction_bits - 30));
            rows[phase][index] = (from, (to - from) >> STEP_BITS);
            index += 1;
        }
        (from, phase) = (to, phase + 1);
    }
    rows
}

/// At twice the lower rate the band is 0.19 wide and its first image starts at 0.81, so few taps do.
pub(super) static UP: Phases<8> = phases(0.5, 30);
/// This one stops from 0.69, or an image could fold into what the half-band filter lets partly through.
pub(super) static DOWN: Phases<10> = phases(0.445, 31);
