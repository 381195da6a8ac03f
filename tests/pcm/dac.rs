use approx::assert_abs_diff_eq;
use fixtone::pcm::{Dac, DacScale, NoiseShaping};
use fixtone::{Sample, SampleRate};
use fixtone_harness::measure::{Spectrum, decibels, to_f64, to_sample};

use crate::pin::{full_band_sinads, held, sinad, tone};

fn voltage(code: u16, bits: u32) -> f64 {
    f64::from(code) / f64::from(1 << (bits - 1)) - 1.0
}

fn listen<const FACTOR: usize>(rate: u32, bits: u32, frequency: f64) -> Spectrum {
    listen_to(
        Dac::<FACTOR>::new(SampleRate::new(rate).unwrap(), bits).unwrap(),
        rate,
        bits,
        frequency,
    )
}

pub fn listen_to<const FACTOR: usize>(
    mut dac: Dac<FACTOR>,
    rate: u32,
    bits: u32,
    frequency: f64,
) -> Spectrum {
    let input = tone(frequency, rate.into(), -1.0, 1 << 15);
    let codes = input.into_iter().flat_map(|sample| dac.convert(sample));
    let levels: Vec<f64> = codes.map(|code| voltage(code, bits)).collect();
    held(&levels, f64::from(rate) * FACTOR as f64)
}

#[test]
fn eight_bits_at_125_khz_as_in_the_firmware_reach_72_db() {
    let spectrum = listen::<4>(31_250, 8, 1000.0);
    assert!(sinad("8-bit DAC at 125 kHz, x4", &spectrum, 1000.0) >= 72.0);
    let [plain, weighted] = full_band_sinads(&spectrum, 1000.0);
    assert!(plain >= 78.0 && weighted >= 84.0, "{plain} and {weighted} dB");
    assert_abs_diff_eq!(decibels(spectrum.amplitude(1000.0)), -1.0, epsilon = 0.02);
    assert!(sinad("8-bit DAC at 125 kHz, x5", &listen::<5>(25_000, 8, 1000.0), 1000.0) >= 72.0);
}

#[test]
fn eight_bits_with_plain_shaping_reach_72_db() {
    let dac = Dac::<4>::new(SampleRate::hz::<31_250>(), 8).unwrap().with_plain_shaping();
    let spectrum = listen_to(dac, 31_250, 8, 1000.0);
    assert!(sinad("8-bit DAC at 125 kHz, x4, plain shaping", &spectrum, 1000.0) >= 72.0);
    let [plain, weighted] = full_band_sinads(&spectrum, 1000.0);
    assert!(plain >= 58.0 && weighted >= 65.0, "{plain} and {weighted} dB");
}

#[test]
fn eight_bits_at_83_khz_reach_65_db() {
    assert!(sinad("8-bit DAC at 83.3 kHz, x3", &listen::<3>(27_778, 8, 1000.0), 1000.0) >= 65.0);
}

#[test]
fn plain_codes_reach_about_50_db() {
    let scale = DacScale::bipolar(8).unwrap();
    let input = tone(1000.0, 22_050.0, -1.0, 1 << 15);
    let levels: Vec<f64> = input.into_iter().map(|sample| voltage(scale.code(sample), 8)).collect();
    let sinad = sinad("plain 8-bit DAC at 22.05 kHz", &held(&levels, 22_050.0), 1000.0);
    assert!((49.0..52.0).contains(&sinad));
}

#[test]
fn the_stages_filter_is_flat_and_holds_images_70_db_down() {
    fn check<const FACTOR: usize>() {
        let rate = SampleRate::hz::<10_000>();
        for frequency in (1..=40).map(|step| f64::from(step) * 100.0) {
            let mut dac = Dac::<FACTOR>::new(rate, 16).unwrap().with_shaping(NoiseShaping::Flat);
            let codes = tone(frequency, 1e4, -1.0, 2048).into_iter().flat_map(|x| dac.convert(x));
            let levels: Vec<f64> = codes.map(|code| voltage(code, 16)).collect();
            let spectrum = Spectrum::new(&levels, 1e4 * FACTOR as f64);
            assert_abs_diff_eq!(decibels(spectrum.amplitude(frequency)), -1.0, epsilon = 0.01);
            let images = decibels(spectrum.band(5000.0, 1e6)) + 1.0;
            assert!(images < -70.0, "x{FACTOR} at {frequency}: {images}");
        }
    }
    check::<2>();
    check::<3>();
    check::<4>();
    check::<8>();
}

#[test]
fn overload_holds_the_rail_and_silence_returns_to_mid_scale() {
    for bits in 4..=16 {
        let mut dac = Dac::<4>::new(SampleRate::hz::<31_250>(), bits).unwrap();
        let mut mean = |input| {
            let codes = (0..1024).flat_map(|_| dac.convert(input)).skip(96);
            codes.map(f64::from).sum::<f64>() / 4000.0
        };
        assert_eq!(mean(Sample::MAX), f64::from((1 << bits) - 1));
        assert_eq!(mean(Sample::MIN), 0.0);
        assert_abs_diff_eq!(mean(Sample::ZERO), f64::from(1 << (bits - 1)), epsilon = 0.02);
    }
}

#[test]
fn control_voltages_take_the_nearest_code() {
    for bits in 4..=16 {
        let (bipolar, unipolar) =
            (DacScale::bipolar(bits).unwrap(), DacScale::unipolar(bits).unwrap());
        let (middle, top) = (f64::from(1 << (bits - 1)), f64::from((1 << bits) - 1));
        let sweep = (-1200..=1200).map(|step| to_sample(f64::from(step) / 1000.0));
        for sample in sweep.chain([Sample::MIN, Sample::MAX]) {
            let level = to_f64(sample);
            assert_eq!(f64::from(unipolar.code(sample)), (level * top).round().clamp(0.0, top));
            let expected = ((level + 1.0) * middle).round().clamp(0.0, top);
            assert_eq!(f64::from(bipolar.code(sample)), expected);
        }
    }
}

#[test]
fn a_bad_depth_is_named() {
    let error = Dac::<2>::new(SampleRate::hz::<32_000>(), 17).unwrap_err();
    assert_eq!(error.to_string(), "bit depth is 17, but must be from 4 to 16");
    assert!(DacScale::bipolar(0).is_err() && DacScale::unipolar(17).is_err());
}
