use approx::assert_abs_diff_eq;
use fixtone::envelope::{Adsr, AdsrConfig, Curve, Stage};
use fixtone::{Fraction, SampleRate, Source, Time};
use fixtone_harness::measure::{largest_step, render};

const CURVES: [Curve; 2] = [Curve::Linear, Curve::Exponential];

/// An envelope at 48 kHz whose gate has just risen.
fn opened(millis: [u32; 3], sustain: Fraction, curve: Curve) -> Adsr {
    let [attack, decay, release] = millis.map(Time::millis);
    let config = AdsrConfig::new().with_attack(attack).with_decay(decay).with_release(release);
    let mut envelope =
        Adsr::new(SampleRate::hz::<48_000>(), config.with_sustain(sustain).with_curve(curve));
    envelope.set_gate(true);
    envelope
}

/// What is left of a stage's span when `x` of its time has passed.
fn left(curve: Curve, x: f64, octaves: f64) -> f64 {
    match curve {
        Curve::Linear => 1.0 - x,
        _ => ((-octaves * x).exp2() - (-octaves).exp2()) / (1.0 - (-octaves).exp2()),
    }
}

/// Runs through the current stage and returns its length in samples.
fn stage_length(envelope: &mut Adsr) -> u32 {
    let stage = envelope.stage();
    (1..10_000_000).find(|_| (envelope.next_sample(), envelope.stage()).1 != stage).unwrap()
}

#[test]
fn stages_last_their_time_to_the_sample_and_end_on_their_level() {
    let nearly_one = Fraction::from_bits((1 << 30) - 3);
    let cases = [
        ([1, 7, 13], Fraction::HALF),
        ([30_000, 60_000, 3], nearly_one),
        ([3, 100, 30_000], Fraction::from_bits(5)),
    ];
    for (curve, (millis, sustain)) in
        CURVES.into_iter().flat_map(|curve| cases.map(|case| (curve, case)))
    {
        let mut envelope = opened(millis, sustain, curve);
        assert_eq!(
            (stage_length(&mut envelope), envelope.level()),
            (48 * millis[0], Fraction::ONE)
        );
        assert_eq!((stage_length(&mut envelope), envelope.level()), (48 * millis[1], sustain));
        envelope.set_gate(false);
        assert_eq!(
            (stage_length(&mut envelope), envelope.level()),
            (48 * millis[2], Fraction::ZERO)
        );
        assert!(envelope.is_idle());
    }
}

#[test]
fn curves_follow_their_formulas() {
    for curve in CURVES {
        let levels = render(&mut opened([10, 10, 0], Fraction::percent(25), curve), 960);
        for n in 0..480 {
            let x = (n + 1) as f64 / 480.0;
            assert_abs_diff_eq!(levels[n], 1.0 - left(curve, x, 2.0), epsilon = 1e-3);
            assert_abs_diff_eq!(levels[480 + n], 0.25 + 0.75 * left(curve, x, 8.0), epsilon = 1e-3);
        }
    }
}

#[test]
fn a_stage_of_any_length_keeps_close_to_its_formula_and_never_turns_back() {
    let rate = SampleRate::hz::<1000>();
    for length in (1..600).chain([4801, 65_537, 1_500_000]) {
        for curve in CURVES {
            let time = Time::millis(length);
            let config = AdsrConfig::new().with_attack(time).with_release(time).with_curve(curve);
            let mut envelope = Adsr::new(rate, config);
            envelope.trigger();
            for (octaves, from, to) in [(2.0, 0.0, 1.0), (8.0, 1.0, 0.0)] {
                let levels = render(&mut envelope, length as usize);
                assert!(levels.is_sorted_by(|a, b| (b - a) * (to - from) >= 0.0), "{length}");
                assert_eq!(levels.last(), Some(&to));
                for (n, level) in (1..).zip(levels) {
                    let left = left(curve, f64::from(n) / f64::from(length), octaves);
                    assert_abs_diff_eq!(level, to + (from - to) * left, epsilon = 1e-4);
                }
            }
        }
    }
}

#[test]
fn a_new_time_takes_over_from_the_sample_where_it_is_set() {
    for played in [1, 100, 256, 257, 1000] {
        let mut envelope = opened([100, 100, 100], Fraction::HALF, Curve::Exponential);
        render(&mut envelope, played);
        envelope.set_attack(Time::millis(200));
        for (n, level) in (1..).zip(render(&mut envelope, 600)) {
            let x = played as f64 / 4800.0 + f64::from(n) / 9600.0;
            assert_abs_diff_eq!(level, 1.0 - left(Curve::Exponential, x, 2.0), epsilon = 2e-6);
        }
    }
}

#[test]
fn decay_takes_its_time_at_any_sustain_and_sustain_zero_does_not_lock() {
    for percent in [0, 1, 50, 100] {
        let mut envelope = opened([1, 50, 5], Fraction::percent(percent), Curve::Exponential);
        for _ in 0..2 {
            assert_eq!([stage_length(&mut envelope), stage_length(&mut envelope)], [48, 2400]);
            envelope.set_gate(false);
            assert_eq!(stage_length(&mut envelope), 240);
            envelope.set_gate(true);
        }
    }
}

#[test]
fn zero_times_jump() {
    let mut envelope = opened([0; 3], Fraction::HALF, Curve::Exponential);
    assert_eq!(render(&mut envelope, 2), [0.5; 2]);
    envelope.set_gate(false);
    assert_eq!(render(&mut envelope, 2), [0.0; 2]);
    assert!(envelope.is_idle());
}

#[test]
fn release_and_retrigger_start_from_the_current_level() {
    for curve in CURVES {
        let mut envelope = opened([100, 100, 50], Fraction::HALF, curve);
        let mut levels = render(&mut envelope, 2000);
        envelope.set_gate(false);
        assert_eq!(stage_length(&mut envelope.clone()), 2400);
        levels.extend(render(&mut envelope, 300));
        envelope.set_gate(true);
        levels.extend(render(&mut envelope, 6000));
        envelope.trigger();
        assert_eq!(envelope.stage(), Stage::Attack);
        levels.extend(render(&mut envelope, 10_000));
        assert!(largest_step(&levels) < 0.002);
        assert_eq!(envelope.stage(), Stage::Sustain);
    }
}

#[test]
fn repeating_a_gate_changes_nothing() {
    let mut envelope = opened([10, 10, 10], Fraction::HALF, Curve::Linear);
    for gate in [true, false] {
        envelope.set_gate(gate);
        render(&mut envelope, 200);
        envelope.set_gate(gate);
        assert_eq!(stage_length(&mut envelope), 280);
    }
}

#[test]
fn a_trigger_without_a_gate_attacks_and_releases() {
    let mut envelope = opened([2, 500, 3], Fraction::HALF, Curve::Linear);
    envelope.reset();
    envelope.trigger();
    assert_eq!([stage_length(&mut envelope), stage_length(&mut envelope)], [96, 144]);
    assert!(envelope.is_idle());
}

#[test]
fn settings_change_while_it_runs_without_a_jump() {
    let mut envelope = opened([100, 100, 100], Fraction::HALF, Curve::Linear);
    let mut levels = render(&mut envelope, 2400);
    envelope.set_attack(Time::millis(20));
    envelope.set_curve(Curve::Exponential);
    assert!(stage_length(&mut envelope.clone()).abs_diff(480) <= 1);
    for sustain in [0, 100, 30] {
        levels.extend(render(&mut envelope, 3000));
        envelope.set_sustain(Fraction::percent(sustain));
    }
    levels.extend(render(&mut envelope, 3000));
    assert!(largest_step(&levels) < 0.003);
    assert_eq!(envelope.level(), Fraction::percent(30));
}
