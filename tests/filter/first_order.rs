use std::f64::consts::PI;

use approx::abs_diff_eq;
use fixtone::filter::{DcBlocker, OnePole};
use fixtone::{Hertz, Processor, Sample, SampleRate};
use fixtone_harness::measure::{Spectrum, decibels, sine, through};

use crate::reference::*;

#[test]
fn one_pole_responses_are_within_a_tenth_of_a_decibel() {
    for cutoff in [5.0, 50.0, 1000.0, 21_600.0, 23_520.0] {
        let ratio = |point: f64| (PI * point).tan() / (PI * cutoff / 48_000.0).tan();
        let (low, high) =
            (OnePole::low_pass(RATE, hertz(cutoff)), OnePole::high_pass(RATE, hertz(cutoff)));
        for (mut filter, power) in [(low.unwrap(), 2), (high.unwrap(), -2)] {
            let exact = |point| (1.0 + ratio(point).powi(power)).powf(-0.5);
            let error = response_error(&mut filter, (48_000.0, cutoff), 20_000, exact);
            assert!(error < 0.01, "{cutoff} Hz: {error} dB");
            assert!(falls_silent(&mut filter, 2));
        }
    }
}

#[test]
fn a_50_hz_one_pole_is_clean() {
    let mut filter = OnePole::low_pass(RATE, Hertz::new(50)).unwrap();
    let output = through(&mut filter, &sine(31.0, 48_000.0, 0.5, 40_000));
    let sinad = Spectrum::new(&output[7232..], 48_000.0).sinad_db(31.0, 0.0, 24_000.0);
    println!("one-pole at 50 Hz: SINAD {sinad:.1} dB");
    assert!(sinad > 120.0);
}

#[test]
fn a_one_pole_follows_its_formula_over_the_whole_range_and_clips_beyond() {
    let square: Vec<f64> = (0..2000).map(|n| if n / 97 % 2 == 0 { 15.99 } else { -16.0 }).collect();
    // The low-pass overshoots from a quarter of the rate up.
    for cutoff in [200.0, 6000.0, 11_999.0, 12_001.0, 20_000.0] {
        let tangent = (PI * cutoff / 48_000.0).tan();
        let (mut low, mut previous) = (0.0, 0.0);
        let lows = square.iter().map(|&x| {
            low += tangent / (1.0 + tangent) * (x + previous - 2.0 * low);
            previous = x;
            low
        });
        let low_pass = through(&mut OnePole::low_pass(RATE, hertz(cutoff)).unwrap(), &square);
        let high_pass = through(&mut OnePole::high_pass(RATE, hertz(cutoff)).unwrap(), &square);
        for (n, low) in lows.enumerate() {
            for (ours, exact) in [(low_pass[n], low), (high_pass[n], square[n] - low)] {
                let exact = exact.clamp(-16.0, 16.0);
                assert!(
                    abs_diff_eq!(ours, exact, epsilon = 1e-5),
                    "{cutoff} Hz: {ours} for {exact}"
                );
            }
        }
    }
}

#[test]
fn a_one_pole_cutoff_moves_without_a_click() {
    let filter = OnePole::high_pass(RATE, Hertz::new(20)).unwrap();
    let (treble, top) = click(filter, |filter| filter.set_cutoff(Hertz::new(2000)));
    assert!(treble < -60.0 && top < 0.6, "{treble} dBFS, peak {top}");
}

#[test]
fn the_dc_blocker_turns_any_constant_into_exact_silence() {
    let mut blocker = DcBlocker::new(RATE);
    for level in
        [Sample::MAX, Sample::MIN, Sample::from_bits(1), Sample::from_bits(-1), Sample::ZERO]
    {
        let mut block = vec![level; 24_000];
        blocker.process_block(&mut block);
        assert_eq!(block[23_000..], [Sample::ZERO; 1000]);
    }
}

#[test]
fn the_dc_blocker_cuts_off_at_10_hz_at_any_rate() {
    for rate in [8000, 48_000, 192_000] {
        let mut blocker = DcBlocker::new(SampleRate::new(rate).unwrap());
        for frequency in [10.0f64, 20.0, 100.0, 3000.0] {
            let gain = measured_gain(&mut blocker, frequency / f64::from(rate), rate as usize / 4);
            let error = decibels(gain * frequency.hypot(10.0) / frequency);
            assert!(
                abs_diff_eq!(error, 0.0, epsilon = 0.05),
                "{frequency} Hz at {rate} Hz: {error} dB"
            );
        }
    }
}
