//! The chorus and the flanger.

use std::f64::consts::{PI, TAU};

use approx::abs_diff_eq;
use fixtone::effect::{Chorus, ChorusConfig, Flanger, FlangerConfig, Storage};
use fixtone::{Fraction, Gain, Hertz, Processor, Sample, SampleRate, Stereo, Time};
use fixtone_harness::measure::{Spectrum, decibels, peak, rms, sine, through, to_sample};
use rustfft::num_complex::Complex64;

use crate::signals::*;

const STILL: FlangerConfig = FlangerConfig::new().with_depth(Time::ZERO).with_feedback(Gain::ZERO);

fn flanger<T: Storage + 'static>(silence: T, config: FlangerConfig) -> Flanger<'static, Sample, T> {
    Flanger::new(RATE, buffer(silence, config.buffer_len(RATE)), config).unwrap()
}

fn gain(effect: &mut impl Processor, frequency: f64) -> f64 {
    effect.reset();
    let output = through(effect, &sine(frequency, 48_000.0, 0.25, 16_384));
    Spectrum::new(&output[12_288..], 48_000.0).amplitude(frequency) / 0.25
}

#[test]
fn notches_lie_at_odd_multiples_of_half_the_inverse_delay() {
    // 1,010 µs is 48.48 samples: about the worst place to interpolate.
    for (micros, depth) in [(1000, -80.0), (1010, -55.0)] {
        let mut comb = flanger(0i16, STILL.with_delay(Time::micros(micros)));
        for multiple in 1..=6 {
            let gain = decibels(gain(&mut comb, f64::from(multiple) * 5e5 / f64::from(micros)));
            let expected = if multiple % 2 == 1 {
                gain < depth
            } else {
                abs_diff_eq!(gain, 0.0, epsilon = 0.01)
            };
            assert!(expected, "{micros} µs, multiple {multiple}: {gain} dB");
        }
    }
}

#[test]
fn feedback_shapes_the_comb_and_gains_at_most_6_decibels() {
    for percent in [-95, -50, 50, 95] {
        let config = STILL.with_delay(Time::millis(1)).with_feedback(Gain::percent(percent));
        let (mut comb, feedback) = (flanger(0i16, config), f64::from(percent) / 100.0);
        for frequency in [500.0, 730.0, 1000.0, 4100.0] {
            let delay = Complex64::cis(-TAU * frequency / 1000.0);
            let wet = (1.0 - feedback * feedback) * delay / (1.0 - feedback * delay);
            let (ours, exact) = (gain(&mut comb, frequency), (0.5 + 0.5 * wet).norm());
            assert!(
                abs_diff_eq!(ours, exact, epsilon = 0.005),
                "{percent}% at {frequency} Hz: {ours}, {exact}"
            );
            assert!(ours < 2.0);
        }
    }
}

/// A tone of `frequency` through a delay of 12 to 16 ms that swings twice a second.
fn wavering(frequency: f64, start: f64) -> Vec<f64> {
    let delay = |time: f64| 0.014 - 0.002 * (TAU * 2.0 * time + start).cos();
    let at = |time: f64| 0.5 * (TAU * frequency * (time - delay(time))).sin();
    (0..48_000).map(|n| at(f64::from(n) / 48_000.0)).collect()
}

const WET: ChorusConfig = ChorusConfig::new().with_speed(Hertz::new(2)).with_mix(Fraction::ONE);

#[test]
fn the_chorus_delay_follows_a_sine_in_opposite_directions() {
    let mut chorus = Chorus::new(RATE, buffer(0i16, 2 * WET.buffer_len(RATE)), WET).unwrap();
    let tone = sine(440.0, 48_000.0, 0.5, 48_000);
    let sides = through_stereo(&mut chorus, &tone, &tone);
    for (ours, start) in sides.iter().zip([0.0, PI]) {
        let error = decibels(peak(&difference(ours, &wavering(440.0, start))[1000..]));
        assert!(error < -70.0, "{error} dBFS");
    }
}

#[test]
fn the_sweep_keeps_to_its_sine_at_any_speed_and_rate() {
    for rate in [SampleRate::hz::<8000>(), SampleRate::hz::<16_000>(), RATE] {
        let hertz = f64::from(rate.to_hz());
        for speed in [100, 700, 1400, 5000, 10_000].map(Hertz::millihertz) {
            let config = WET.with_speed(speed).with_depth(Time::millis(20));
            let mut chorus = Chorus::new(rate, buffer(0i16, config.buffer_len(rate)), config);
            let output = through(chorus.as_mut().unwrap(), &sine(200.0, hertz, 0.5, 50_000));
            let step = TAU * f64::from(rate.phase_step(speed)) / 2f64.powi(32);
            let at =
                |n: f64| 0.5 * (TAU * 200.0 * (n / hertz - 0.022 + 0.01 * (step * n).cos())).sin();
            let exact: Vec<f64> = (0..50_000).map(f64::from).map(at).collect();
            let error = decibels(rms(&difference(&output, &exact)[2000..]) / rms(&exact));
            assert!(error < -74.0, "{speed} at {rate}: {error} dB");
        }
    }
}

#[test]
fn a_delay_and_a_depth_that_move_together_stay_within_the_buffer() {
    // The depth arrives while the delay is still on its way down, at the top of the swing.
    let config = WET.with_delay(Time::millis(20)).with_depth(Time::ZERO).with_speed(Hertz::new(3));
    let mut chorus = Chorus::new(RATE, buffer(Sample::ZERO, 964), config).unwrap();
    let clock: Vec<f64> = (0..20_000).map(|n| f64::from(n) / 2048.0).collect();
    chorus.set_delay(Time::millis(2));
    chorus.set_depth(Time::millis(18));
    let mut output = vec![];
    for (round, block) in (0..).zip(clock.chunks(100)) {
        chorus.set_delay(Time::micros(2000 - round));
        output.extend(through(&mut chorus, block));
    }
    let delays: Vec<f64> = difference(&clock, &output).iter().map(|lag| lag * 2048.0).collect();
    assert!(abs_diff_eq!(peak(&delays), 962.0, epsilon = 0.01), "{}", peak(&delays));
    assert!(peak(&difference(&delays[1001..], &delays[1000..])) < 0.5);
}

#[test]
fn a_sweep_adds_no_zipper_noise() {
    let mut chorus = Chorus::new(RATE, buffer(0i16, WET.buffer_len(RATE)), WET).unwrap();
    let output = through(&mut chorus, &sine(997.0, 48_000.0, 0.5, 33_768));
    let spectrum = Spectrum::new(&output[1000..], 48_000.0);
    let noise = decibels(spectrum.band(0.0, 900.0).hypot(spectrum.band(1100.0, 24_000.0)) / 0.5);
    println!("chorus: noise and spurs {noise:.1} dB");
    assert!(noise < -75.0);
}

#[test]
fn a_stereo_flanger_keeps_its_channels_apart() {
    let config = FlangerConfig::new();
    let mut stereo = Flanger::new(RATE, buffer(0i16, 2 * config.buffer_len(RATE)), config).unwrap();
    let input = noise(0.5, 5000);
    let [left, right] = through_stereo(&mut stereo, &input, &[0.0; 5000]);
    assert_eq!(left, through(&mut flanger(0i16, config), &input));
    assert_eq!(peak(&right), 0.0);
}

fn dies_away<T: Storage + 'static>(silence: T) {
    for (percent, depth) in [(95, 0), (-95, 0), (95, 3000), (-95, 3000)] {
        let config = FlangerConfig::new().with_delay(Time::micros(510)).with_speed(Hertz::new(10));
        let config = config.with_depth(Time::micros(depth)).with_feedback(Gain::percent(percent));
        for input in [noise(15.0, 2000), vec![15.0; 2000], vec![-15.0; 2000]] {
            let mut flanger = flanger(silence, config);
            assert!(rms(&through(&mut flanger, &input)) > 1.0);
            assert!(falls_silent(&mut flanger, 3), "{config:?}");
        }
    }
}

#[test]
fn the_greatest_feedback_leaves_no_limit_cycle_or_offset() {
    dies_away(0i16);
    dies_away(Sample::ZERO);
}

#[test]
fn controls_do_not_click() {
    let chorus = || Chorus::<Stereo>::new(RATE, buffer(0, 4000), ChorusConfig::new()).unwrap();
    assert_smooth("chorus delay", chorus(), |chorus| chorus.set_delay(Time::millis(30)));
    assert_smooth("chorus delay past the end", chorus(), |chorus| chorus.set_delay(Time::MAX));
    assert_smooth("chorus depth", chorus(), |chorus| chorus.set_depth(Time::MAX));
    assert_smooth("chorus speed", chorus(), |chorus| chorus.set_speed(Hertz::new(10)));
    assert_smooth("chorus mix", chorus(), |chorus| chorus.set_mix(Fraction::ONE));
    let flanger = || flanger(0i16, FlangerConfig::new());
    assert_smooth("flanger feedback", flanger(), |it| it.set_feedback(Gain::percent(-95)));
    assert_smooth("flanger delay", flanger(), |flanger| flanger.set_delay(Time::ZERO));
}

#[test]
fn a_new_delay_is_reached_exactly() {
    let config = WET.with_depth(Time::ZERO);
    let mut chorus = Chorus::new(RATE, buffer(0i16, 1000), config).unwrap();
    chorus.set_delay(Time::millis(5));
    chorus.process_block(&mut [Sample::ZERO; 9600]);
    let mut block = [Sample::ZERO; 241];
    block[0] = to_sample(0.5);
    chorus.process_block(&mut block);
    assert_eq!(block[239..], [Sample::ZERO, to_sample(0.5)]);
}

#[test]
fn settings_out_of_range_are_named() {
    let error =
        |config| Flanger::<Sample>::new(RATE, buffer(0, 100), config).unwrap_err().to_string();
    assert_eq!(
        error(FlangerConfig::new()),
        "flanger buffer length is 100, but must be at least 172"
    );
    assert_eq!(
        error(STILL.with_delay(Time::ZERO)),
        "delay is 0 ms, but must be from 0.042 to 333.333 ms"
    );
    assert_eq!(
        error(STILL.with_depth(Time::seconds(1))),
        "depth is 1000 ms, but must be from 0 to 333.333 ms"
    );
    assert_eq!(
        error(STILL.with_speed(Hertz::new(11))),
        "speed is 11 Hz, but must be from 0 to 10 Hz"
    );
    assert_eq!(
        error(STILL.with_feedback(Gain::ONE)),
        "feedback is 100%, but must be from -95 to 95%"
    );
}
