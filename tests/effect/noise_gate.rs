use approx::assert_abs_diff_eq;
use fixtone::effect::{NoiseGate, NoiseGateConfig};
use fixtone::{Decibels, Processor, Sample, Time};
use fixtone_harness::measure::{peak, sine, through, to_f64, to_sample};

use crate::signals::*;

const USUAL: NoiseGateConfig = NoiseGateConfig::new();

fn gate(config: NoiseGateConfig) -> NoiseGate {
    NoiseGate::new(RATE, config).unwrap()
}

#[test]
fn the_gain_takes_its_attack_hold_and_release_times() {
    let fade = |x: f64| x.clamp(0.0, 1.0).powi(2) * (3.0 - 2.0 * x.clamp(0.0, 1.0));
    let config = USUAL.with_threshold(Decibels::new(-6)).with_attack(Time::millis(10));
    let input = [vec![1.0; 1000], vec![0.125; 10_000]].concat();
    for floor in [Decibels::MIN, Decibels::new(-20)] {
        let output = through(&mut gate(config.with_floor(floor)), &input);
        for (n, (output, input)) in (1..).map(f64::from).zip(output.iter().zip(&input)) {
            let open = fade(n / 480.0).min(fade(1.0 - (n - 1000.0 - 2400.0) / 4800.0));
            let floor = amplitude(level(floor));
            assert_abs_diff_eq!(output / input, floor + (1.0 - floor) * open, epsilon = 1e-5);
        }
    }
}

#[test]
fn hiss_is_silenced_and_a_low_note_passes_untouched() {
    let mut gate = gate(USUAL);
    assert_eq!(peak(&through(&mut gate, &noise(amplitude(-51.0), 48_000))), 0.0);
    let note = sine(20.0, 48e3, amplitude(-49.0), 48_000);
    let exact: Vec<f64> = note.iter().map(|&x| to_f64(to_sample(x))).collect();
    assert!(through(&mut gate, &note)[1000..] == exact[1000..]);
}

#[test]
fn a_level_inside_the_hysteresis_leaves_the_gate_as_it_is() {
    let mut gate = gate(USUAL);
    for (level, open) in
        [(-53.0, false), (-49.0, true), (-55.0, true), (-57.0, false), (-51.0, false)]
    {
        through(&mut gate, &sine(440.0, 48e3, amplitude(level), 24_000));
        assert_eq!(gate.is_open(), open, "{level} dB");
    }
}

#[test]
fn blocks_open_and_close_on_the_same_samples_as_single_frames() {
    let quick = USUAL.with_hold(Time::millis(2)).with_release(Time::millis(1));
    // Bursts over hiss, with gaps on both sides of the hold time and of the whole closing.
    let burst = |gap| [noise(0.5, 70), noise(amplitude(-60.0), gap)].concat();
    let input: Vec<Sample> = (0..400).flat_map(burst).map(to_sample).collect();
    for config in [quick, quick.with_floor(Decibels::new(-20))] {
        let mut single = gate(config);
        let expected: Vec<Sample> = input.iter().map(|&sample| single.process(sample)).collect();
        for length in [1, 7, 64, 1000] {
            let (mut gate, mut output) = (gate(config), input.clone());
            output.chunks_mut(length).for_each(|block| gate.process_block(block));
            assert!(output == expected, "blocks of {length}");
        }
    }
}

#[test]
fn the_louder_channel_opens_both() {
    let mut gate = NoiseGate::new(RATE, USUAL).unwrap();
    let [left, _] = through_stereo(&mut gate, &[0.0001; 100], &[-0.5; 100]);
    assert_abs_diff_eq!(left[99], 0.0001, epsilon = 1e-8);
}

#[test]
fn closing_and_a_new_floor_do_not_click() {
    let shut = USUAL.with_threshold(Decibels::ZERO);
    assert_smooth("gate floor", gate(shut), |gate| gate.set_floor(Decibels::ZERO));
    let open = USUAL.with_hysteresis(Decibels::ZERO);
    assert_smooth("gate closing", gate(open), |gate| gate.set_threshold(Decibels::ZERO));
}

#[test]
fn a_setting_out_of_range_is_named() {
    let error = NoiseGate::<Sample>::new(RATE, USUAL.with_threshold(Decibels::new(3)));
    assert_eq!(error.unwrap_err().to_string(), "threshold is 3 dB, but must be from -100 to 0 dB");
}
