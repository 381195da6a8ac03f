use std::f64::consts::PI;

use approx::{abs_diff_eq, assert_abs_diff_eq};
use fixtone::pcm::{Ditherer, NoiseShaping};
use fixtone::{Processor, Sample};
use fixtone_harness::measure::{Spectrum, decibels, peak, rms, sine, through, to_sample};

const ORDERS: [NoiseShaping; 5] = [
    NoiseShaping::Flat,
    NoiseShaping::First,
    NoiseShaping::Second,
    NoiseShaping::Third,
    NoiseShaping::Fourth,
];

/// What the ditherer adds to a signal, in steps of its depth.
fn error_steps(ditherer: &mut Ditherer, bits: u32, signal: &[f64]) -> Vec<f64> {
    let steps = f64::from(1 << (bits - 1));
    through(ditherer, signal).iter().zip(signal).map(|(out, x)| (out - x) * steps).collect()
}

#[test]
fn dither_is_one_step_either_way_at_every_depth() {
    for bits in 4..=24 {
        // Only triangular dither of this size makes the error's mean and power the same at every
        // position between two steps: zero, and a quarter of a step squared.
        for position in [0.0, 0.25, 0.5, 0.75] {
            let level = (1.0 + position) / f64::from(1 << (bits - 1));
            let error =
                error_steps(&mut Ditherer::new(bits, bits).unwrap(), bits, &[level; 40_000]);
            let mean = error.iter().sum::<f64>() / error.len() as f64;
            assert!(
                abs_diff_eq!(mean, 0.0, epsilon = 0.01),
                "{bits} bits at {position}: mean {mean}"
            );
            assert!(abs_diff_eq!(rms(&error), 0.5, epsilon = 0.01), "{bits} bits at {position}");
            assert!(peak(&error) <= 1.5);
        }
    }
}

#[test]
fn a_tone_smaller_than_a_step_survives_without_harmonics() {
    let input = sine(997.0, 48_000.0, 0.4 / 128.0, 1 << 18);
    let spectrum = Spectrum::new(&through(&mut Ditherer::new(8, 1).unwrap(), &input), 48_000.0);
    assert_abs_diff_eq!(decibels(spectrum.amplitude(997.0) * 128.0 / 0.4), 0.0, epsilon = 0.2);
    for harmonic in 2..10 {
        assert!(spectrum.amplitude(997.0 * f64::from(harmonic)) < 0.04 * 0.4 / 128.0);
    }
}

#[test]
fn noise_follows_the_formula_of_its_order() {
    let input = sine(0.0123, 1.0, 0.5, 1 << 17);
    for (order, shaping) in (0..).zip(ORDERS) {
        let error =
            error_steps(&mut Ditherer::new(12, 5).unwrap().with_shaping(shaping), 12, &input);
        assert!(peak(&error) <= 1.5 * 2f64.powi(order) + 0.001);
        let spectrum = Spectrum::new(&error, 1.0);
        for low in (1..25).map(|band| f64::from(band) * 0.02) {
            let gain =
                |n| (2.0 * (PI * (low + (f64::from(n) + 0.5) * 0.0002)).sin()).powi(2 * order);
            // A power of ¼ is spread over a band of ½, and a sine's amplitude squared is twice that.
            let expected = ((0..100).map(gain).sum::<f64>() * 0.0002).sqrt();
            let excess = decibels(spectrum.band(low, low + 0.02) / expected);
            assert!(
                abs_diff_eq!(excess, 0.0, epsilon = 0.7),
                "order {order} at {low}: {excess} dB"
            );
        }
    }
}

#[test]
fn flat_noise_is_white_in_its_level_and_in_its_power() {
    let error = error_steps(&mut Ditherer::new(16, 3).unwrap(), 16, &vec![0.0; 1 << 18]);
    let power: Vec<f64> = error.iter().map(|error| error * error - 0.25).collect();
    for signal in [&error, &power] {
        let correlation = |lag: usize| {
            let sum: f64 = signal.iter().zip(&signal[lag..]).map(|(a, b)| a * b).sum();
            sum / (signal.len() - lag) as f64 / rms(signal).powi(2)
        };
        // A generator modulo a power of two is weakest at lags that are powers of two.
        for lag in (1..64).chain((6..=16).map(|octave| 1 << octave)) {
            assert!(abs_diff_eq!(correlation(lag), 0.0, epsilon = 0.01), "lag {lag}");
        }
    }
    // The tallest of 2¹⁷ bins of white noise is about 12 times their mean.
    let bins = Spectrum::new(&error, 1.0).power;
    let mean = bins.iter().sum::<f64>() / bins.len() as f64;
    assert!(peak(&bins) < 20.0 * mean);
}

#[test]
fn the_dither_has_a_triangular_spread() {
    // A triangle from −1 to 1 passes x with a chance of (1 − x)²/2.
    for position in (0..=10).map(|tenth| f64::from(tenth) / 20.0) {
        let (mut ditherer, input) = (Ditherer::new(8, 4).unwrap(), to_sample(position / 128.0));
        let codes: Vec<i32> = (0..100_000).map(|_| ditherer.quantize(input)).collect();
        let share = |code| codes.iter().filter(|&&other| other == code).count() as f64 / 1e5;
        assert_abs_diff_eq!(share(1), (0.5 + position).powi(2) / 2.0, epsilon = 0.005);
        assert_abs_diff_eq!(share(-1), (0.5 - position).powi(2) / 2.0, epsilon = 0.005);
        assert_abs_diff_eq!(share(-1) + share(0) + share(1), 1.0, epsilon = 1e-9);
    }
}

#[test]
fn shaped_noise_that_is_wider_than_the_range_clips_on_its_own_side() {
    let mut ditherer = Ditherer::new(4, 1).unwrap().with_shaping(NoiseShaping::Fourth);
    let codes: Vec<i32> = (0..100_000).map(|_| ditherer.quantize(to_sample(-1.0 / 16.0))).collect();
    let count = |code| codes.iter().filter(|&&other| other == code).count() as f64;
    assert!(abs_diff_eq!(count(-8) / count(7), 1.0, epsilon = 0.1) && count(7) > 1000.0);
}

#[test]
fn a_shaper_recovers_from_clipping_at_once() {
    for (order, shaping) in (0..).zip(ORDERS) {
        let mut ditherer = Ditherer::new(8, 2).unwrap().with_shaping(shaping);
        for (overload, rail) in [(Sample::MAX, 127), (Sample::MIN, -128)] {
            assert!((0..10_000).all(|_| ditherer.quantize(overload) == rail));
            let error = error_steps(&mut ditherer, 8, &[0.1; 1000]);
            assert!(peak(&error) <= 1.5 * 2f64.powi(order) + 0.001);
        }
    }
}

#[test]
fn processed_samples_convert_to_the_same_codes() {
    let mut codes = Ditherer::new(16, 9).unwrap().with_shaping(NoiseShaping::Second);
    let mut samples = codes.clone();
    for input in sine(440.0, 48_000.0, 1.2, 2000).into_iter().map(to_sample) {
        assert_eq!(i32::from(samples.process(input).to_i16()), codes.quantize(input));
    }
}

#[test]
fn a_seed_repeats_and_its_neighbour_is_unrelated() {
    let noise = |seed| error_steps(&mut Ditherer::new(16, seed).unwrap(), 16, &[0.0; 40_000]);
    assert_eq!(noise(0), noise(0));
    let shared: f64 = noise(0).iter().zip(noise(1)).map(|(a, b)| a * b).sum();
    assert_abs_diff_eq!(shared / 40_000.0 / 0.25, 0.0, epsilon = 0.02);
}

#[test]
fn a_bad_depth_is_named() {
    let error = Ditherer::new(25, 0).unwrap_err();
    assert_eq!(error.to_string(), "bit depth is 25, but must be from 4 to 24");
    assert!(Ditherer::new(3, 0).is_err() && Ditherer::new(u32::MAX, 0).is_err());
}
