//! The filters for whole factors, laid out at compile time.
//!
//! A filter spans `2 × PAIRS` slow samples and is symmetric, so only half of it is stored.

use super::sinc::windowed_sinc;

/// The public resamplers pass 0.4 of the slow rate and stop 0.5.
pub(super) const SHARP_PAIRS: usize = 24;
/// The output stages pass 0.4 and stop 0.6, where the image of 0.4 lies, for half the work.
pub(super) const LIGHT_PAIRS: usize = 12;

/// The window's parameter, for side lobes near −77 dB.
const BETA: f64 = 7.5;
const Q31: f64 = (1u32 << 31) as f64;

/// The first half of the sharp filter for a factor of 2, at any scale.
///
/// It is the minimax design, by linear programming, for the least gain from 0.5 of the slow rate on
/// (−77.3 dB) with a gain of 1 at DC, within 0.002 dB up to 0.3 and within 0.009 dB up to 0.4. That
/// takes four pairs fewer than a window does. A half-band filter would pass half of what lies at 0.5.
const TWOFOLD: [i32; 40] = [
    -13_115, 2_513, 31_770, 21_720, -39_863, -55_843, 37_053, 106_746, -3_760, -158_932, -67_501,
    193_821, 177_260, -190_809, -320_158, 123_710, 475_156, 27_119, -612_490, -278_748, 683_115,
    627_469, -632_524, -1_051_636, 397_872, 1_497_413, 73_615, -1_888_594, -830_230, 2_116_984,
    1_911_221, -2_044_461, -3_383_376, 1_454_082, 5_425_026, 112_898, -8_747_137, -4_417_265,
    18_246_550, 40_993_325,
];

/// The first pair whose taps are not zero. A shorter filter keeps its centre, and so its delay.
pub(super) const fn first_pair(factor: usize, pairs: usize) -> usize {
    if factor == 2 && pairs == SHARP_PAIRS { pairs - TWOFOLD.len() / 2 } else { 0 }
}

/// The first phase that needs any work. The light filter is centred on an input and is zero at
/// all the others, so its phase 0 is a plain delay. The sharp one is centred between two taps.
pub(super) const fn first_phase(pairs: usize) -> usize {
    (pairs == LIGHT_PAIRS) as usize
}

/// The phase whose taps are those of `phase` in reverse.
pub(super) const fn mirror(phase: usize, factor: usize, pairs: usize) -> usize {
    factor - 1 + first_phase(pairs) - phase
}

/// Tap `index` at the fast rate, at any scale.
const fn tap(index: usize, factor: usize, pairs: usize) -> f64 {
    let (cutoff, offset) = if pairs == SHARP_PAIRS { (0.45, 0.5) } else { (0.5, 0.0) };
    // In slow samples from the centre.
    let time = ((index as f64 + offset) / factor as f64 - pairs as f64).abs();
    if first_pair(factor, pairs) == 0 {
        return windowed_sinc(time, cutoff, pairs as f64, BETA);
    }
    match (TWOFOLD.len() - 1).checked_sub((2.0 * time) as usize) {
        Some(index) => TWOFOLD[index] as f64,
        None => 0.0,
    }
}

/// The sum of every `stride`th tap from `start`.
const fn gain(start: usize, stride: usize, factor: usize, pairs: usize) -> f64 {
    let (mut sum, mut index) = (0.0, start);
    while index < 2 * pairs * factor {
        sum += tap(index, factor, pairs);
        index += stride;
    }
    sum
}

const fn to_q31(value: f64) -> i32 {
    (value * Q31) as i32
}

/// Q31 coefficients for upsampling, outermost pair first.
///
/// A phase and its mirror share two rows. The earlier holds their even part, which applies to the
/// sums of paired inputs, and the later their odd part, for the differences. Each phase has a gain
/// of exactly 1, so a steady input gives a steady output.
pub(super) const fn upsampling<const FACTOR: usize, const PAIRS: usize>() -> [[i32; PAIRS]; FACTOR]
{
    let mut rows = [[0; PAIRS]; FACTOR];
    let mut phase = first_phase(PAIRS);
    while phase <= mirror(phase, FACTOR, PAIRS) {
        let scale = 0.5 / gain(phase, FACTOR, FACTOR, PAIRS);
        let (mut pair, mut total) = (0, 0);
        while pair < PAIRS {
            let newer = scale * tap(pair * FACTOR + phase, FACTOR, PAIRS);
            let older = scale * tap((2 * PAIRS - 1 - pair) * FACTOR + phase, FACTOR, PAIRS);
            // A phase that is its own mirror has only the even part, which is written last.
            rows[mirror(phase, FACTOR, PAIRS)][pair] = to_q31(newer - older);
            rows[phase][pair] = to_q31(newer + older);
            total += rows[phase][pair];
            pair += 1;
        }
        rows[phase][PAIRS - 1] += (1 << 30) - total;
        phase += 1;
    }
    rows
}

/// The first half of the filter in Q31, for downsampling. The whole has a gain of exactly 1.
pub(super) const fn downsampling<const FACTOR: usize>() -> [[i32; FACTOR]; SHARP_PAIRS] {
    let mut rows = [[0; FACTOR]; SHARP_PAIRS];
    let scale = 1.0 / gain(0, 1, FACTOR, SHARP_PAIRS);
    let (mut index, mut total) = (0, 0);
    while index < SHARP_PAIRS * FACTOR {
        let value = to_q31(scale * tap(index, FACTOR, SHARP_PAIRS));
        rows[index / FACTOR][index % FACTOR] = value;
        total += value;
        index += 1;
    }
    rows[SHARP_PAIRS - 1][FACTOR - 1] += (1 << 30) - total;
    rows
}
