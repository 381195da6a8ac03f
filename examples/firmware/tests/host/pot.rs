use firmware::pot::{Pot, stage_time};
use fixtone::{Fraction, SampleRate, math::Random};

/// The positions during the second second of readings that stray by up to 24 codes.
fn positions(code: i32) -> Vec<f32> {
    let (mut pot, mut random) = (Pot::new(SampleRate::hz::<500>()), Random::new(1));
    let readings = (0..1000).map(|_| (code + (random.next_u32() % 49) as i32 - 24).clamp(0, 4095));
    readings.map(|reading| pot.update(reading as u16).to_f32()).skip(500).collect()
}

#[test]
fn noise_is_smoothed_and_both_ends_are_reached() {
    assert!(positions(2048).iter().all(|position| (position - 0.5).abs() < 10.0 / 4096.0));
    assert!(positions(0).iter().all(|&position| position == 0.0));
    assert!(positions(4095).iter().all(|&position| position > 0.9999));
}

#[test]
fn times_run_evenly_in_ratio_from_a_tenth_of_a_millisecond_to_819() {
    for percent in 0..=100 {
        let expected = 100.0 * (13.0 * f64::from(percent) / 100.0).exp2();
        let micros = f64::from(stage_time(Fraction::percent(percent)).to_micros());
        assert!((micros - expected).abs() <= 0.5 + 1e-5 * expected, "{percent}%: {micros}");
    }
}
