use std::f64::consts::TAU;

use approx::assert_abs_diff_eq;
use fixtone::Sample;
use fixtone::effect::{DelayLine, Storage};
use fixtone::fixed::types::U32F32;
use fixtone::math::{Hermite, Interpolator, Linear};
use fixtone_harness::measure::{Spectrum, decibels, peak, sine, to_f64, to_sample};

use crate::signals::*;

fn taps_are_exact<T: Storage + 'static>(silence: T, length: usize) {
    let mut line = DelayLine::new(buffer(silence, length)).unwrap();
    assert_eq!(line.max_delay(), length - 1);
    let value = |n: usize| Sample::from_i16(2 * (n * n) as i16);
    for n in 1..=3 * length {
        line.push(value(n));
        for delay in 0..length + 2 {
            let expected = value(n.saturating_sub(delay.min(length - 1)));
            assert_eq!(line.tap(delay), expected);
            assert_eq!(line.interpolate::<Linear>(U32F32::from_num(delay)), expected);
            assert_eq!(line.interpolate::<Hermite>(U32F32::from_num(delay)), expected);
        }
    }
}

#[test]
fn a_read_at_a_whole_delay_returns_that_sample_and_clamps_at_the_end() {
    for length in [1, 2, 3, 4, 5, 16, 37] {
        taps_are_exact(0i16, length);
        taps_are_exact(Sample::ZERO, length);
    }
}

/// The peak error in dBFS for a full-scale sine of 1 kHz, over many fractions and wraps.
fn error<T: Storage + 'static, I: Interpolator>(silence: T) -> f64 {
    let mut line = DelayLine::new(buffer(silence, 23)).unwrap();
    let wave = |time: f64| (TAU * time / 48.0).sin();
    let error = |n: usize| {
        line.push(to_sample(wave(n as f64)));
        let delay = 1.0 + (n as f64 * 0.618).rem_euclid(19.0);
        to_f64(line.interpolate::<I>(U32F32::from_num(delay))) - wave(n as f64 - delay)
    };
    decibels(peak(&(0..5000).map(error).collect::<Vec<_>>()[23..]))
}

#[test]
fn a_read_between_samples_errs_as_its_curve_predicts() {
    let angle = TAU / 48.0;
    let (linear, cubic) = (decibels(angle.powi(2) / 8.0), decibels(angle.powi(3) / 62.0));
    assert_abs_diff_eq!(error::<_, Linear>(Sample::ZERO), linear, epsilon = 0.2);
    assert_abs_diff_eq!(error::<_, Linear>(0i16), linear, epsilon = 0.5);
    assert_abs_diff_eq!(error::<_, Hermite>(Sample::ZERO), cubic, epsilon = 0.5);
    assert!(error::<_, Hermite>(0i16) < -72.0, "{}", error::<_, Hermite>(0i16));
}

#[test]
fn the_sixteen_bit_curve_holds_for_the_most_extreme_taps() {
    let mut line = DelayLine::new(buffer(0i16, 7)).unwrap();
    for signs in 0..16 {
        (0..4).for_each(|bit| line.push([Sample::MIN, Sample::MAX][signs >> bit & 1]));
        let [a, b, c, d] = [0, 1, 2, 3].map(|delay| to_f64(line.tap(delay)));
        for t in (0..1000).map(|n| f64::from(n) / 1000.0) {
            let bend = 2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a);
            let ours = to_f64(line.interpolate::<Hermite>(U32F32::from_num(1.0 + t)));
            assert_abs_diff_eq!(ours, b + 0.5 * t * (c - a + t * bend), epsilon = 0.003);
        }
    }
}

#[test]
fn sixteen_bit_storage_is_quiet_and_clips_at_two() {
    let mut line = DelayLine::new(buffer(0i16, 1)).unwrap();
    let mut store = |x: f64| {
        line.push(to_sample(x));
        to_f64(line.tap(0))
    };
    let stored: Vec<f64> = sine(997.0, 48_000.0, 1.0, 16_384).into_iter().map(&mut store).collect();
    let sinad = Spectrum::new(&stored, 48_000.0).sinad_db(997.0, 0.0, 24_000.0);
    println!("16-bit storage: SINAD {sinad:.1} dB");
    assert!(sinad > 90.0);
    assert_abs_diff_eq!(store(15.0), 2.0, epsilon = 1e-4);
    assert!(store(-15.0) == -2.0);
}

#[test]
fn a_new_line_is_silent_whatever_its_buffer_held() {
    let line = DelayLine::new(buffer(1234i16, 9)).unwrap();
    assert!((0..9).all(|delay| line.tap(delay) == Sample::ZERO));
}

#[test]
fn an_empty_buffer_is_refused() {
    let error = DelayLine::<i16>::new(&mut []).unwrap_err();
    assert_eq!(error.to_string(), "buffer length is 0, but must be at least 1");
}
