use approx::abs_diff_eq;
use fixtone::envelope::Smoother;
use fixtone::{Hertz, Sample, SampleRate, Time};
use fixtone_harness::measure::render;

#[test]
fn it_follows_an_exponential_at_any_time_constant() {
    for micros in [0, 30, 1000, 2_000_000] {
        let mut smoother =
            Smoother::new(SampleRate::hz::<48_000>(), Time::micros(micros), -Sample::ONE);
        smoother.set_target(Sample::ONE);
        for (n, value) in render(&mut smoother, 100_000).into_iter().enumerate() {
            let expected = 1.0 - 2.0 * (-(n as f64 + 1.0) / (0.048 * f64::from(micros))).exp();
            assert!(abs_diff_eq!(value, expected, epsilon = 1e-4), "{micros} µs, sample {n}");
        }
    }
}

#[test]
fn it_lands_exactly_from_either_side_without_passing() {
    for (from, to) in
        [(Hertz::MIN, Hertz::MAX), (Hertz::MAX, Hertz::MIN), (Hertz::ZERO, Hertz::from_bits(1))]
    {
        let mut smoother = Smoother::new(SampleRate::hz::<1000>(), Time::millis(100), from);
        smoother.set_target(to);
        let values: Vec<Hertz> = (0..3000).map(|_| smoother.next_value()).collect();
        assert!(values.is_sorted_by(|a, b| if from < to { a <= b } else { a >= b }));
        assert!(smoother.is_settled() && smoother.value() == to);
    }
}

#[test]
fn a_target_that_jitters_from_side_to_side_is_averaged_to_the_last_place() {
    let mut smoother = Smoother::new(SampleRate::hz::<1000>(), Time::seconds(20), Hertz::ZERO);
    let (mut expected, share) = (0.0, 1.0 - (-1.0 / 20_000f64).exp());
    for target in [900, -300, 700, -500, -100].into_iter().cycle().take(50_000) {
        let before = smoother.value();
        smoother.set_target(Hertz::from_bits(target));
        assert_eq!(smoother.value(), before);
        expected += share * (f64::from(target) - expected);
        let value = f64::from(smoother.next_value().to_bits());
        assert!(abs_diff_eq!(value, expected, epsilon = 1.5), "{value} for {expected}");
    }
}
