use std::f64::consts::TAU;

use approx::{abs_diff_eq, assert_abs_diff_eq};
use fixtone::pcm::{Ditherer, NoiseShaping, Pwm};
use fixtone::{Processor, Sample, SampleRate, Time};
use fixtone_harness::measure::{Spectrum, decibels, peak, to_f64, to_sample};

use crate::pin::{fitted, full_band_sinads, pulses, sinad, tone};

const CARRIER: f64 = 78_125.0;
const PERIODS: usize = 3 << 14;

fn stage<const FACTOR: usize>(period: u32) -> Pwm<FACTOR> {
    Pwm::new(SampleRate::from_ratio(78_125, FACTOR as u32).unwrap(), period).unwrap()
}

fn run<const FACTOR: usize>(pwm: &mut Pwm<FACTOR>, input: &[Sample]) -> Vec<u16> {
    input.iter().flat_map(|&sample| pwm.convert(sample)).collect()
}

/// Plays a tone through a stage until it has ramped up, then listens to the pin.
fn listen<const N: usize>(mut pwm: Pwm<N>, period: u32, hz: f64, level_db: f64) -> (Spectrum, f64) {
    let frequency = fitted(hz, PERIODS as f64 / CARRIER);
    let input = tone(frequency, CARRIER / N as f64, level_db, PERIODS / N);
    run(&mut pwm, &input);
    (Spectrum::new(&pulses(&run(&mut pwm, &input), period), CARRIER), frequency)
}

fn stage_sinad<const FACTOR: usize>(period: u32, hz: f64, level_db: f64) -> f64 {
    let (spectrum, frequency) = listen(stage::<FACTOR>(period), period, hz, level_db);
    assert_abs_diff_eq!(decibels(spectrum.amplitude(frequency)), level_db, epsilon = 0.05);
    let name = format!("PWM of {period} counts at 78.125 kHz, x{FACTOR}, {hz} Hz, {level_db} dBFS");
    sinad(&name, &spectrum, frequency)
}

#[test]
fn ten_bits_at_78_khz_reach_75_db() {
    assert!(stage_sinad::<2>(1024, 1000.0, -1.0) >= 75.0);
    assert!(stage_sinad::<3>(1024, 1000.0, -1.0) >= 75.0);
    assert!(stage_sinad::<1>(1024, 1000.0, -1.0) >= 75.0);
}

#[test]
fn ten_bits_reach_72_db_up_to_20_khz_and_78_a_weighted() {
    let (spectrum, frequency) = listen(stage::<2>(1024), 1024, 1000.0, -1.0);
    let [plain, weighted] = full_band_sinads(&spectrum, frequency);
    assert!(plain >= 72.0 && weighted >= 78.0, "{plain} and {weighted} dB");
}

#[test]
fn ten_bits_with_plain_shaping_reach_75_db_with_low_and_70_with_high_notes() {
    let listen = |hz| listen(stage::<2>(1024).with_plain_shaping(), 1024, hz, -1.0);
    let name = |hz| format!("PWM of 1024 counts at 78.125 kHz, x2, {hz} Hz, plain shaping");
    for (hz, least) in [(1000.0, 75.0), (4900.0, 75.0), (9000.0, 70.0)] {
        let (spectrum, frequency) = listen(hz);
        assert!(sinad(&name(hz), &spectrum, frequency) >= least);
    }
    let (spectrum, frequency) = listen(1000.0);
    let [plain, weighted] = full_band_sinads(&spectrum, frequency);
    assert!(plain >= 54.0 && weighted >= 62.0, "{plain} and {weighted} dB");
}

#[test]
fn plain_pulses_reach_only_35_db() {
    let frequency = fitted(1000.0, PERIODS as f64 / CARRIER);
    let width = |sample| (512.0 * (1.0 + to_f64(sample))).round() as u16;
    let widths: Vec<u16> = tone(frequency, CARRIER, -1.0, PERIODS).into_iter().map(width).collect();
    let spectrum = Spectrum::new(&pulses(&widths, 1024), CARRIER);
    assert_abs_diff_eq!(
        sinad("plain PWM of 1024 counts", &spectrum, frequency),
        35.0,
        epsilon = 1.0
    );
}

#[test]
fn the_pwm_synth_firmware_reaches_82_db() {
    let carrier = 2.0 * CARRIER;
    let mut pwm = Pwm::<4>::new(SampleRate::from_ratio(156_250, 4).unwrap(), 256).unwrap();
    let frequency = fitted(1000.0, PERIODS as f64 / carrier);
    let input = tone(frequency, carrier / 4.0, -1.0, PERIODS / 4);
    run(&mut pwm, &input);
    let spectrum = Spectrum::new(&pulses(&run(&mut pwm, &input), 256), carrier);
    assert!(sinad("PWM of 256 counts at 156.25 kHz, x4", &spectrum, frequency) >= 82.0);
}

#[test]
fn the_pico_firmware_reaches_76_db_a_weighted() {
    let carrier = 125e6 / 2048.0;
    let mut pwm = Pwm::<2>::new(SampleRate::from_ratio(125_000_000, 4096).unwrap(), 2048).unwrap();
    let frequency = fitted(1000.0, PERIODS as f64 / carrier);
    let input = tone(frequency, carrier / 2.0, -1.0, PERIODS / 2);
    run(&mut pwm, &input);
    let spectrum = Spectrum::new(&pulses(&run(&mut pwm, &input), 2048), carrier);
    sinad("PWM of 2048 counts at 61 kHz, x2", &spectrum, frequency);
    assert!(full_band_sinads(&spectrum, frequency)[1] >= 76.0);
}

#[test]
fn high_notes_stay_clean() {
    for (hz, least) in [(2000.0, 75.0), (3000.0, 75.0), (4900.0, 75.0), (9000.0, 70.0)] {
        assert!(stage_sinad::<2>(1024, hz, -1.0) >= least);
    }
}

#[test]
fn any_period_count_works() {
    for (period, least) in [(25, 33.0), (255, 62.0), (1000, 75.0), (1601, 80.0), (65_535, 95.0)] {
        assert!(stage_sinad::<2>(period, 1000.0, -2.0) >= least);
    }
}

#[test]
fn each_order_of_shaping_lowers_the_noise() {
    use NoiseShaping::{First, Flat, Fourth, Second, Third};
    let sinads = [Flat, First, Second, Third, Fourth].map(|shaping| {
        let (spectrum, frequency) = listen(stage::<2>(1024).with_shaping(shaping), 1024, 1e3, -1.0);
        spectrum.sinad_db(frequency, 20.0, 10_000.0)
    });
    assert!(sinads.windows(2).all(|pair| pair[1] > pair[0] + 2.0), "{sinads:?}");
}

#[test]
fn overload_clips_at_the_rails() {
    for period in [2, 3, 1000, 65_535] {
        let mut pwm = stage::<2>(period).with_ramp(Time::ZERO);
        for (input, rail) in [(Sample::MAX, period as u16), (Sample::MIN, 0)] {
            let widths = run(&mut pwm, &[input; 500]);
            assert!(widths.iter().all(|&width| u32::from(width) <= period));
            assert!(widths[100..].iter().all(|width| width.abs_diff(rail) <= 24));
        }
    }
}

#[test]
fn silence_leaves_no_carrier() {
    let mut pwm = stage::<2>(1024);
    assert!(pwm.is_idle());
    run(&mut pwm, &tone(440.0, CARRIER / 2.0, -6.0, 10_000));
    let mut hiss = Ditherer::new(16, 1).unwrap();
    let mut step = || (pwm.convert(hiss.process(Sample::ZERO)), pwm.is_idle());
    let seconds = (0..200_000).take_while(|_| !step().1).count() as f64 / (CARRIER / 2.0);
    assert!(abs_diff_eq!(seconds, 2.1, epsilon = 0.002), "{seconds}");
    assert!((0..100_000).all(|_| step() == ([0, 0], true)));
    pwm.convert(to_sample(0.001));
    assert!(!pwm.is_idle());
}

#[test]
fn without_an_idle_time_the_carrier_stays_at_half() {
    let mut pwm = stage::<2>(1001).with_idle_after(None);
    let widths = run(&mut pwm, &vec![Sample::ZERO; 120_000]);
    let mean = widths[230_000..].iter().map(|&width| f64::from(width)).sum::<f64>() / 10_000.0;
    assert!(abs_diff_eq!(mean, 500.5, epsilon = 0.01) && !pwm.is_idle(), "{mean}");
}

/// The peak in dBFS between 100 Hz and 5 kHz, where a pop is heard, while a stage wakes for a
/// barely audible blip and goes back to sleep.
fn pop_db(ramp: Time) -> f64 {
    let mut pwm = stage::<2>(1024).with_ramp(ramp).with_idle_after(Some(Time::millis(150)));
    let mut input = vec![Sample::ZERO; 16_384];
    input[2000] = to_sample(0.0001);
    let mut signal = pulses(&run(&mut pwm, &input), 1024);
    assert!(pwm.is_idle() && signal.iter().any(|&level| level > -0.01));

    signal.iter_mut().for_each(|level| *level += 1.0);
    for (corner, high_pass) in [(100.0, true), (5000.0, false)].repeat(3) {
        let mut low = 0.0;
        for level in &mut signal {
            low += (*level - low) * (1.0 - (-TAU * corner / CARRIER).exp());
            *level = if high_pass { *level - low } else { low };
        }
    }
    decibels(peak(&signal))
}

#[test]
fn the_carrier_starts_and_stops_without_a_pop() {
    let (ramped, switched) = (pop_db(Time::millis(100)), pop_db(Time::ZERO));
    println!("pop {ramped:.1} dBFS with the ramp, {switched:.1} dBFS without");
    assert!(ramped < -60.0 && switched > -10.0);
}

#[test]
fn sound_during_the_ramp_down_turns_it_round_without_a_jump() {
    let mut pwm = stage::<2>(60_000).with_idle_after(Some(Time::millis(120)));
    let mut input = vec![Sample::ZERO; 12_000];
    (input[0], input[6500]) = (to_sample(0.0001), to_sample(0.0001));
    let widths = run(&mut pwm, &input);
    assert!(widths[13_000] < 20_000 && widths[20_000].abs_diff(30_000) <= 24);
    assert!(widths.windows(2).all(|pair| pair[0].abs_diff(pair[1]) <= 60));
}

#[test]
fn a_bad_period_is_named() {
    let error = Pwm::<2>::new(SampleRate::hz::<32_000>(), 65_536).unwrap_err();
    assert_eq!(error.to_string(), "PWM period is 65536, but must be from 2 to 65535");
    assert!(Pwm::<2>::new(SampleRate::hz::<32_000>(), 1).is_err());
}
