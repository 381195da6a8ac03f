use std::f64::consts::TAU;

use fixtone::effect::{Echo, EchoConfig, StereoEcho, Storage};
use fixtone::{Fraction, Hertz, Processor, Sample, SampleRate, Stereo, Time};
use fixtone_harness::measure::{decibels, peak, rms, through};

use crate::signals::*;

/// Only the repeats, undamped, 480 samples apart and each half the last.
const WET: EchoConfig = EchoConfig::new()
    .with_delay(Time::millis(10))
    .with_feedback(Fraction::HALF)
    .with_damping(Hertz::MAX)
    .with_mix(Fraction::ONE);

fn pulses(signal: &[f64]) -> Vec<(usize, f64)> {
    signal.iter().copied().enumerate().filter(|&(_, x)| x != 0.0).collect()
}

#[test]
fn repeats_arrive_to_the_sample_and_fall_by_the_feedback() {
    for (millihertz, micros, samples) in [
        (48_000_000, 250_000, 12_000),
        (44_100_000, 33_333, 1470),
        (22_222_222, 100_000, 2222),
        (8_000_000, 125, 1),
    ] {
        let rate = SampleRate::from_millihertz(millihertz).unwrap();
        let config = WET.with_delay(Time::micros(micros));
        assert_eq!(config.buffer_len(rate), samples);
        for spare in [0, 1, 777] {
            let mut echo = Echo::new(rate, buffer(0i16, samples + spare), config).unwrap();
            let output = through(&mut echo, &followed_by_silence(vec![1.0], 3 * samples + 1));
            assert_eq!(pulses(&output), [(samples, 1.0), (2 * samples, 0.5), (3 * samples, 0.25)]);
        }
    }
}

#[test]
fn a_damped_echo_follows_its_difference_equation() {
    let input = noise(0.5, 20_000);
    let pole = (-TAU * 2000.0 / 48_000.0).exp();
    let (mut line, mut low) = (vec![0.0; 480], 0.0);
    let step = |(n, &x): (usize, &f64)| {
        let repeat = line[n];
        low = pole * low + (1.0 - pole) * repeat;
        line.push(x + 0.8 * low);
        0.75 * x + 0.25 * repeat
    };
    let exact: Vec<f64> = input.iter().enumerate().map(step).collect();

    let config = WET.with_feedback(Fraction::percent(80)).with_damping(Hertz::new(2000));
    let config = config.with_mix(Fraction::percent(25));
    let short = through(&mut Echo::new(RATE, buffer(0i16, 480), config).unwrap(), &input);
    let long = through(&mut Echo::new(RATE, buffer(Sample::ZERO, 500), config).unwrap(), &input);
    for output in [short, long] {
        let error = decibels(rms(&difference(&output, &exact)));
        assert!(error < -90.0, "{error} dBFS");
    }
}

#[test]
fn a_dry_echo_passes_the_whole_range_of_a_sample() {
    let mut echo = Echo::new(RATE, buffer(0i16, 480), WET.with_mix(Fraction::ZERO)).unwrap();
    let input = noise(15.9, 2000);
    assert!(peak(&difference(&through(&mut echo, &input), &input)) < 1e-7);
}

#[test]
fn an_overloaded_loop_clips_and_does_not_wrap() {
    let config = WET.with_feedback(Fraction::percent(99));
    for sign in [1.0, -1.0] {
        let mut echo = Echo::new(RATE, buffer(Sample::ZERO, 480), config).unwrap();
        let output = through(&mut echo, &[15.0 * sign; 5000]);
        assert!(output[960..].iter().all(|x| x * sign > 15.99));
    }
}

#[test]
fn ping_pong_repeats_change_sides_and_plain_ones_do_not() {
    let (silence, pulse) = (vec![0.0; 1500], followed_by_silence(vec![1.0], 1500));
    let mut echo = StereoEcho::new(RATE, buffer(0i16, 960), WET).unwrap();
    let [left, right] = through_stereo(&mut echo, &silence, &pulse);
    assert_eq!(
        (pulses(&left), pulses(&right)),
        (vec![(480, 0.5), (1440, 0.125)], vec![(960, 0.25)])
    );

    echo.set_ping_pong(Fraction::ZERO);
    echo.reset();
    let [left, right] = through_stereo(&mut echo, &silence, &pulse);
    assert_eq!((left, pulses(&right)), (silence, vec![(480, 1.0), (960, 0.5), (1440, 0.25)]));
}

fn dies_away<T: Storage + 'static>(silence: T) {
    for damping in [Hertz::new(100), Hertz::new(6000), Hertz::MAX] {
        let config = WET.with_delay(Time::micros(200)).with_feedback(Fraction::percent(99));
        let config = config.with_damping(damping).with_ping_pong(Fraction::percent(30));
        for offset in [Sample::MAX, Sample::MIN] {
            let mut mono = Echo::new(RATE, buffer(silence, 10), config).unwrap();
            mono.process_block(&mut [offset; 1000]);
            let mut stereo = StereoEcho::new(RATE, buffer(silence, 20), config).unwrap();
            stereo.process_block(&mut [Stereo::from(offset); 1000]);
            assert!(falls_silent(&mut mono, 5) && falls_silent(&mut stereo, 5), "{damping}");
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
    let config = WET.with_mix(Fraction::HALF);
    let mono = || Echo::new(RATE, buffer(0i16, 4000), config).unwrap();
    assert_smooth("echo delay", mono(), |echo| echo.set_delay(Time::millis(59)));
    assert_smooth("echo feedback", mono(), |echo| echo.set_feedback(Fraction::ZERO));
    assert_smooth("echo damping", mono(), |echo| echo.set_damping(Hertz::new(100)));
    assert_smooth("echo mix", mono(), |echo| echo.set_mix(Fraction::ONE));
    let stereo = || StereoEcho::new(RATE, buffer(0i16, 8000), config).unwrap();
    assert_smooth("stereo echo delay", stereo(), |echo| echo.set_delay(Time::millis(59)));
    assert_smooth("ping-pong", stereo(), |echo| echo.set_ping_pong(Fraction::ZERO));
}

#[test]
fn a_turned_delay_knob_ends_on_its_last_value_within_the_buffer() {
    for (last, expected) in [(Time::millis(15), 720), (Time::MAX, 1000), (Time::ZERO, 1)] {
        let mut echo = Echo::new(RATE, buffer(0i16, 1000), WET).unwrap();
        for delay in [Time::millis(3), Time::millis(7), last] {
            echo.set_delay(delay);
            echo.process_block(&mut [Sample::ZERO; 100]);
        }
        echo.process_block(&mut [Sample::ZERO; 4000]);
        let output = through(&mut echo, &followed_by_silence(vec![1.0], 1001));
        assert_eq!(pulses(&output)[0], (expected, 1.0));
    }
}

#[test]
fn settings_out_of_range_are_named() {
    let error = |config| Echo::new(RATE, buffer(0i16, 480), config).unwrap_err().to_string();
    assert_eq!(
        error(WET.with_delay(Time::millis(11))),
        "echo buffer length is 480, but must be at least 528"
    );
    assert_eq!(error(WET.with_delay(Time::ZERO)), "delay is 0 ms, but must be at least 0.021 ms");
    assert_eq!(
        error(WET.with_feedback(Fraction::ONE)),
        "feedback is 100%, but must be from 0 to 99%"
    );
    assert_eq!(
        error(WET.with_damping(Hertz::new(50))),
        "damping is 50 Hz, but must be at least 100 Hz"
    );
    assert_eq!(
        StereoEcho::new(RATE, buffer(0i16, 959), WET).unwrap_err().to_string(),
        "stereo echo buffer length (twice buffer_len) is 959, but must be at least 960"
    );
}
