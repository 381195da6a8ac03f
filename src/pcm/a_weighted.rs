//! Designs the noise shaping that is least heard on a given output.
//!
//! The filter that gives white noise the least A-weighted power up to 20 kHz is the prediction-error
//! filter of a signal with the A curve's spectrum. It pushes a great deal of noise above the band,
//! which clips and which pulses fold back. A *floor* under the curve puts a price on that noise too, so
//! the design is a search for the lowest floor that the output bears.

use super::quantizer::FRACTION_BITS;
use crate::SampleRate;
use crate::arithmetic::{clamp, divide, sin_cos};

const ONE: i64 = 1 << 30;
/// Frequencies at which the curve is read.
const POINTS: u64 = 64;
/// Room for a filter of order 15.
const TERMS: usize = 16;
/// The weights' own rounding lies near this, in Q30 of the curve's power.
const LOWEST_FLOOR: i64 = 1 << 7;
/// The floor's search halves its range on a scale of octaves: 16, 8, 4, 2, 1, ½ and ¼ of them, in Q16.
const FLOOR_STEPS: [i64; 7] = [1, 256, 4096, 16_384, 32_768, 46_341, 55_109];
/// The most that a filter may raise the noise's power, in Q8. That is an RMS of 6 steps, which keeps
/// the weights within the quantizer's range; a real pin's flaws would fold more than that back anyway.
const MOST_POWER_Q8: i64 = 144 << 8;

/// What the steps of an output are.
#[derive(Clone, Copy)]
pub(super) enum Output {
    Levels,
    Pulses,
}

/// The quantizer's weights, for an output of `steps` that runs at `factor` times `rate`.
pub(super) const fn weights<const ORDER: usize>(
    output: Output,
    rate: SampleRate,
    factor: usize,
    steps: u32,
) -> [i32; ORDER] {
    const { assert!(ORDER < TERMS) }
    let curve = autocorrelation::<ORDER>(rate.to_hz() as u64 * factor as u64);
    let (mut floor, mut best, mut step) = (ONE, [0; TERMS], 0);
    while step < FLOOR_STEPS.len() {
        let lower = (floor * FLOOR_STEPS[step]) >> 16;
        if lower >= LOWEST_FLOOR {
            let filter = prediction_error::<ORDER>(curve, lower);
            if bears(output, steps as i64, &filter, &curve, lower) {
                (floor, best) = (lower, filter);
            }
        }
        step += 1;
    }
    let (mut weights, mut age) = ([0; ORDER], 0);
    while age < ORDER {
        weights[age] = (((best[age + 1] >> (19 - FRACTION_BITS)) + 1) >> 1) as i32;
        age += 1;
    }
    weights
}

/// Whether the output bears the noise of the filter for this floor.
const fn bears(
    output: Output,
    steps: i64,
    filter: &[i64; TERMS],
    curve: &[i64; TERMS],
    floor: i64,
) -> bool {
    let (mut power_q8, mut age) = (0, 0);
    while age < TERMS {
        power_q8 += (filter[age] >> 8) * (filter[age] >> 8);
        age += 1;
    }
    power_q8 >>= 16;
    // A signal of −1 dBFS leaves 1/18 of the steps to each side, less the half that the top code lacks.
    // Clipped noise is white, so it must be rarer for each octave that the floor falls. As for a Gaussian,
    // the margin's square must grow with the octaves, until the noise's bound ends that. The numbers
    // are fitted to simulations of 4 to 9 bits at 64 to 768 kHz.
    let margin_q4 = if steps > 9 { ((steps * 57) >> 6) - 8 } else { 0 };
    let octaves = clamp((floor.leading_zeros() - ONE.leading_zeros()) as i32 - 4, 0, 13) as i64;
    if power_q8 > MOST_POWER_Q8 || power_q8 * octaves * 7 > 32 * margin_q4 * margin_q4 {
        return false;
    }
    match output {
        Output::Levels => true,
        // Pulses add the slope of the noise's square. The ear weighs a slope by the curve's first
        // difference, so one more unit of power costs about that × power / steps².
        Output::Pulses => floor * steps * steps >= ((curve[0] - curve[1]) * power_q8) >> 8,
    }
}

/// That of the A curve's spectrum up to 20 kHz or half the rate, in Q30 of its power.
const fn autocorrelation<const ORDER: usize>(rate_hz: u64) -> [i64; TERMS] {
    // The curve has next to no power below this rate's band.
    let rate_hz = if rate_hz < 1000 { 1000 } else { rate_hz };
    let top_hz = if rate_hz < 40_000 { rate_hz / 2 } else { 20_000 };
    let (mut sums, mut point) = ([0; TERMS], 0);
    while point < POINTS {
        // The middle of each band, in steps of 1/(2 × POINTS) Hz.
        let frequency = (2 * point + 1) * top_hz;
        let (power, mut lag) = (a_curve_q24(frequency), 0);
        let phase = divide(frequency << 32, 2 * POINTS * rate_hz) as u32;
        while lag <= ORDER {
            sums[lag] += power * sin_cos(phase.wrapping_mul(lag as u32)).1 as i64;
            lag += 1;
        }
        point += 1;
    }
    let (power, mut lag) = (sums[0] >> 30, 0);
    while lag <= ORDER {
        sums[lag] = quotient(sums[lag], power);
        lag += 1;
    }
    sums
}

/// The power gain of IEC 61672's A-weighting, at any scale.
const fn a_curve_q24(frequency: u64) -> i64 {
    const HIGH_PASSES_HZ: [u64; 4] = [21, 21, 108, 738];
    const LOW_PASS_HZ: u64 = 12_194;
    const fn square(hertz: u64) -> u64 {
        (2 * POINTS * hertz).pow(2)
    }
    let (here, top) = (frequency * frequency, square(LOW_PASS_HZ));
    let low_pass_q16 = divide(top << 16, top + here);
    let (mut gain, mut pole) = ((low_pass_q16 * low_pass_q16) >> 8, 0);
    while pole < HIGH_PASSES_HZ.len() {
        gain = (gain * divide(here << 16, here + square(HIGH_PASSES_HZ[pole]))) >> 16;
        pole += 1;
    }
    gain as i64
}

/// The filter in Q20, by Schur's recursion. Unlike Levinson's, that keeps its precision in 32 bits.
const fn prediction_error<const ORDER: usize>(mut curve: [i64; TERMS], floor: i64) -> [i64; TERMS] {
    curve[0] += floor;
    let (mut forward, mut backward, mut filter, mut order) = (curve, curve, [0; TERMS], 1);
    filter[0] = 1 << 20;
    while order <= ORDER {
        let reflection = -quotient(forward[order] << 30, backward[order - 1]);
        let (shorter, mut lag) = (filter, ORDER);
        while lag >= 1 {
            if lag >= order {
                backward[lag] = backward[lag - 1] + times(forward[lag], reflection);
                forward[lag] += times(backward[lag - 1], reflection);
            }
            if lag <= order {
                filter[lag] += times(shorter[order - lag], reflection);
            }
            lag -= 1;
        }
        order += 1;
    }
    filter
}

const fn times(value: i64, factor_q30: i64) -> i64 {
    (value * factor_q30 + ONE / 2) >> 30
}

/// A ratio in Q30, which is held within ±1.
const fn quotient(dividend: i64, divisor: i64) -> i64 {
    let size = divide(dividend.unsigned_abs(), divisor.unsigned_abs());
    dividend.signum() * if size < ONE as u64 { size as i64 } else { ONE }
}
