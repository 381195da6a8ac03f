//! The default noise shaping, against every plain order and against a search in `f64`.

use std::f64::consts::TAU;

use fixtone::math::Random;
use fixtone::pcm::{Dac, NoiseShaping, Pwm};
use fixtone::{Sample, SampleRate, Time};
use fixtone_harness::measure::{Spectrum, a_weight, decibels, rms, to_f64};

use crate::dac::listen_to;
use crate::pin::{fitted, full_band_sinads, held, pulses, tone};

const LENGTH: usize = 1 << 14;
const ORDERS: [NoiseShaping; 5] = {
    use NoiseShaping::{First, Flat, Fourth, Second, Third};
    [Flat, First, Second, Third, Fourth]
};

fn pwm<const FACTOR: usize>(carrier: u32, period: u32) -> Pwm<FACTOR> {
    let rate = SampleRate::from_ratio(carrier, FACTOR as u32).unwrap();
    Pwm::new(rate, period).unwrap().with_idle_after(None).with_ramp(Time::ZERO)
}

/// The widths of the second of two passes.
fn widths<const FACTOR: usize>(mut pwm: Pwm<FACTOR>, input: &[Sample]) -> Vec<u16> {
    input.repeat(2).into_iter().flat_map(|x| pwm.convert(x)).skip(FACTOR * input.len()).collect()
}

fn best(scores: impl IntoIterator<Item = f64>) -> f64 {
    scores.into_iter().fold(f64::MIN, f64::max)
}

#[test]
fn no_plain_order_is_cleaner_on_a_pwm() {
    fn check<const FACTOR: usize>(carrier: u32, period: u32, hz: f64, level_db: f64) {
        let frequency = fitted(hz, LENGTH as f64 / f64::from(carrier));
        let input = tone(frequency, f64::from(carrier) / FACTOR as f64, level_db, LENGTH / FACTOR);
        let sinad = |pwm| {
            let levels = pulses(&widths(pwm, &input), period);
            full_band_sinads(&Spectrum::new(&levels, carrier.into()), frequency)[1]
        };
        let stage = pwm::<FACTOR>(carrier, period);
        let plain = best(ORDERS.map(|order| sinad(stage.clone().with_shaping(order))));
        let ours = sinad(stage);
        println!(
            "{ours:5.1} against {plain:5.1} dB: {period} at {carrier}, {hz} Hz, {level_db} dBFS"
        );
        assert!(ours > plain - 0.3);
    }
    check::<1>(22_050, 1024, 1000.0, -1.0);
    check::<1>(44_100, 1024, 1000.0, -1.0);
    check::<2>(62_500, 256, 1000.0, -1.0);
    check::<2>(78_125, 25, 1000.0, -1.0);
    check::<8>(312_500, 256, 1000.0, -1.0);
    check::<32>(1_000_000, 64, 1000.0, -1.0);
    for (hz, level_db) in [(1000.0, -1.0), (4000.0, -1.0), (9000.0, -12.0)] {
        check::<2>(61_035, 2048, hz, level_db);
        check::<2>(78_125, 1024, hz, level_db);
        check::<4>(156_250, 256, hz, level_db);
    }
}

#[test]
fn no_plain_order_is_cleaner_on_a_dac() {
    fn check<const FACTOR: usize>(rate: u32, bits: u32) {
        let sinad = |dac| full_band_sinads(&listen_to(dac, rate, bits, 997.0), 997.0)[1];
        let stage = Dac::<FACTOR>::new(SampleRate::new(rate).unwrap(), bits).unwrap();
        let plain = best(ORDERS.map(|order| sinad(stage.clone().with_shaping(order))));
        let ours = sinad(stage);
        println!("{ours:5.1} against {plain:5.1} dB: {bits} bits at {FACTOR} x {rate}");
        assert!(ours > plain - 0.3);
    }
    check::<1>(8000, 8);
    check::<1>(32_000, 8);
    check::<1>(48_000, 16);
    check::<2>(32_000, 12);
    check::<3>(27_778, 8);
    check::<4>(31_250, 4);
    check::<4>(31_250, 6);
    check::<4>(44_100, 10);
    check::<16>(48_000, 5);
}

#[test]
fn plain_shaping_is_cleaner_below_4_khz() {
    let low_noise = |spectrum: Spectrum| decibels(spectrum.band(1100.0, 4000.0));
    let stage = pwm::<2>(78_125, 1024);
    let [ours, plain] = [stage.clone(), stage.with_plain_shaping()].map(|pwm| {
        let levels = pulses(&widths(pwm, &[Sample::ZERO; LENGTH / 2]), 1024);
        low_noise(Spectrum::new(&levels, 78_125.0))
    });
    assert!(plain < ours - 3.0, "{plain} and {ours} dBFS");
    let stage = Dac::<4>::new(SampleRate::hz::<31_250>(), 8).unwrap();
    let [ours, plain] = [stage.clone(), stage.with_plain_shaping()]
        .map(|dac| low_noise(listen_to(dac, 31_250, 8, 997.0)));
    assert!(plain < ours - 3.0, "{plain} and {ours} dBFS");
}

/// The monic filter with the least power under the A curve plus a floor, from its normal equations.
fn least_squares(rate: f64, order: usize, floor: f64) -> Vec<f64> {
    let moment = |lag: usize| {
        let power = |hz: f64| a_weight(hz).powi(2) * (TAU * hz * lag as f64 / rate).cos();
        (1..=1000).map(|step| power(f64::from(step) * 20.0)).sum::<f64>() / 1000.0
    };
    let mut moments: Vec<f64> = (0..=order).map(moment).collect();
    moments[0] += floor;
    let row = |i: usize| (1..=order).chain([0]).map(|j| moments[i.abs_diff(j)]).collect();
    let mut rows: Vec<Vec<f64>> = (1..=order).map(row).collect();
    for pivot in 0..order {
        let unit: Vec<f64> = rows[pivot].iter().map(|x| x / rows[pivot][pivot]).collect();
        for row in &mut rows {
            let share = row[pivot];
            row.iter_mut().zip(&unit).for_each(|(x, unit)| *x -= share * unit);
        }
        rows[pivot] = unit;
    }
    rows.iter().map(|row| -row[order]).collect()
}

/// Levels in steps, rounded with triangular dither and the errors fed back.
fn shaped(levels: &[f64], weights: &[f64]) -> Vec<f64> {
    let (mut random, mut errors) = (Random::new(1), vec![0.0; weights.len()]);
    let round = |level: &f64| {
        let wanted = level + weights.iter().zip(&errors).map(|(w, e)| w * e).sum::<f64>();
        let dither = (to_f64(random.next_sample()) + to_f64(random.next_sample())) / 2.0;
        let code = (wanted + dither).round();
        errors.rotate_right(1);
        errors[0] = code - wanted;
        code
    };
    levels.iter().map(round).collect()
}

fn floors() -> impl Iterator<Item = f64> {
    (4..=16).map(|step| 10f64.powf(-f64::from(step) / 2.0))
}

#[test]
fn a_pwm_is_within_a_decibel_of_the_best_filter_of_its_order() {
    for (carrier, period) in [(61_035, 2048), (78_125, 1024), (78_125, 256), (156_250, 256)] {
        let quiet = |widths: &[u16]| {
            let spectrum = Spectrum::new(&pulses(widths, period), carrier.into());
            -decibels(spectrum.a_weighted().band(100.0, 20_000.0))
        };
        let searched = best(floors().map(|floor| {
            let weights = least_squares(carrier.into(), 8, floor);
            let codes = shaped(&[f64::from(period / 2); LENGTH], &weights);
            quiet(&codes.iter().map(|&code| (code as u16).min(period as u16)).collect::<Vec<_>>())
        }));
        let ours = quiet(&widths(pwm::<1>(carrier, period), &[Sample::ZERO; LENGTH]));
        println!("noise −{ours:.1} against −{searched:.1} dBFS: {period} at {carrier}");
        assert!(ours > searched - 1.0);
    }
}

#[test]
fn a_dac_is_within_two_decibels_of_the_best_filter_of_its_order() {
    // On a cleaner output, a record this short would favour a filter that happened not to clip.
    for (rate, bits) in [(48_000, 8), (83_333, 8), (125_000, 8), (125_000, 6), (250_000, 6)] {
        let half = f64::from(1 << (bits - 1));
        let levels: Vec<f64> =
            tone(997.0, rate.into(), -1.0, 1 << 15).into_iter().map(|x| to_f64(x) * half).collect();
        let searched = best(floors().map(|floor| {
            let codes = shaped(&levels, &least_squares(rate.into(), 10, floor));
            let clipped: Vec<f64> =
                codes.iter().map(|code| code.clamp(-half, half - 1.0)).collect();
            full_band_sinads(&held(&clipped, rate.into()), 997.0)[1]
        }));
        let dac = Dac::<1>::new(SampleRate::new(rate).unwrap(), bits).unwrap();
        let ours = full_band_sinads(&listen_to(dac, rate, bits, 997.0), 997.0)[1];
        println!("{ours:.1} against {searched:.1} dB: {bits} bits at {rate}");
        assert!(ours > searched - 2.0);
    }
}

#[test]
fn at_any_rate_the_noise_is_bounded_straight_after_clipping() {
    for rate in (0..=60).map(|step| 4e6f64.powf(f64::from(step) / 60.0) as u32) {
        let Ok(rate) = SampleRate::new(rate) else { continue };
        fn check<const FACTOR: usize>(rate: SampleRate) {
            let mut dac = Dac::<FACTOR>::new(rate, 16).unwrap();
            (0..50).for_each(|_| _ = dac.convert(Sample::MAX));
            // The upsampler holds the overload for 24 samples.
            let codes = std::iter::repeat_with(|| dac.convert(Sample::ZERO)).skip(24).flatten();
            let noise: Vec<f64> = codes.take(4000).map(|code| f64::from(code) - 32_768.0).collect();
            assert!(rms(&noise) < 6.5, "{} at {FACTOR} x {rate:?}", rms(&noise));
        }
        check::<1>(rate);
        check::<32>(rate);
    }
}
