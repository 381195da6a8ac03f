use std::array::from_fn;
use std::f64::consts::TAU;

use fixtone::math::Random;
use fixtone::spectrum::{Complex, Spectrum, fft, inverse_fft};
use fixtone::{Hertz, Sample, SampleRate};
use fixtone_harness::measure::to_sample;
use rustfft::FftDirection::{Forward, Inverse};
use rustfft::num_complex::Complex64;

use crate::reference::{all_steps, exact, noise, rms_error, snr_db, worst_error};

const ONE: f64 = (1 << 27) as f64;

/// Makes a test of each function that runs it at every size.
macro_rules! at_every_size {
    ($($name:ident),* $(,)?) => {
        mod at_every_size {$(
            #[test]
            fn $name() {
                use super::$name as check;
                let sizes = [check::<64>, check::<128>, check::<256>, check::<512>];
                let large_sizes = [check::<1024>, check::<2048>, check::<4096>];
                sizes.iter().chain(&large_sizes).for_each(|check| check());
            }
        )*}
    };
}

at_every_size!(
    scale_is_right_for_a_tone_dc_and_nyquist,
    complex_scale_is_right_for_either_direction_of_turn,
    noise_keeps_its_snr,
    round_trips_return_the_input,
    silence_stays_exactly_silent,
    real_input_at_the_limits_does_not_wrap,
    complex_input_at_the_limits_saturates,
    inverses_of_overloaded_spectra_clip_cleanly,
);

fn spectrum_of<const N: usize>(block: &[Sample; N]) -> Spectrum<N> {
    let mut spectrum = Spectrum::new();
    spectrum.transform(block);
    spectrum
}

fn complex_noise<const N: usize>(random: &mut Random, level: f64) -> [Complex; N] {
    let (re, im) = (noise::<N>(random, level), noise::<N>(random, level));
    from_fn(|n| Complex::new(re[n], im[n]))
}

fn limit(sign: f64) -> Sample {
    if sign >= 0.0 { Sample::MAX } else { Sample::MIN }
}

/// The angles of waves whose signs drive one bin, or one value on the way, as high as it can go.
fn worst_waves<const N: usize>() -> impl Iterator<Item = [f64; N]> {
    let bins = [0, 1, 3, N / 16, N / 8, N / 4 - 1, N / 4, 3 * N / 8, N / 2 - 1, N / 2, 3 * N / 4];
    bins.into_iter().flat_map(|bin| {
        (0..8).map(move |eighth| {
            from_fn(|n| TAU * ((bin * n) as f64 / N as f64 + f64::from(eighth) / 8.0 + 1e-6))
        })
    })
}

fn scale_is_right_for_a_tone_dc_and_nyquist<const N: usize>() {
    let wave = |bin: usize, n: usize| TAU * (bin * n) as f64 / N as f64;
    let block: [Sample; N] = from_fn(|n| {
        to_sample(0.25 + wave(5, n).cos() + 0.5 * wave(N / 4, n).sin() - wave(N / 2, n).cos() / 8.0)
    });
    let mut expected = vec![Complex64::ZERO; N / 2 + 1];
    expected[0].re = 0.25 * ONE;
    expected[5].re = 0.5 * ONE;
    expected[N / 4].im = -0.25 * ONE;
    expected[N / 2].re = -0.125 * ONE;

    let bins = all_steps(spectrum_of(&block).bins());
    assert_eq!(bins.len(), Spectrum::<N>::BINS);
    assert!(worst_error(&bins, &expected) <= 10.0, "{N}");
    assert_eq!(spectrum_of(&[Sample::ONE; N]).bin(0), Some(Sample::ONE.into()), "{N}");
}

fn complex_scale_is_right_for_either_direction_of_turn<const N: usize>() {
    for bin in [0, 7, N / 2, N - 7] {
        let mut points: [Complex; N] = from_fn(|n| {
            let (sin, cos) = (TAU * (bin * n) as f64 / N as f64).sin_cos();
            Complex::new(to_sample(cos), to_sample(sin))
        });
        fft(&mut points);
        let mut expected = vec![Complex64::ZERO; N];
        expected[bin].re = ONE;
        assert!(worst_error(&all_steps(points), &expected) <= 17.0, "{N}, bin {bin}");
    }
}

fn noise_keeps_its_snr<const N: usize>() {
    let mut random = Random::new(1);
    for (level, least) in [(-6.0, 108.0), (-40.0, 74.0)] {
        let block = noise::<N>(&mut random, level);
        let (bins, expected) =
            (all_steps(spectrum_of(&block).bins()), exact(all_steps(block), Forward));
        let (real, real_error) = (snr_db(&bins, &expected), rms_error(&bins, &expected));

        let mut points = complex_noise::<N>(&mut random, level);
        let expected = exact(all_steps(points), Forward);
        fft(&mut points);
        let bins = all_steps(points);
        let (complex, complex_error) = (snr_db(&bins, &expected), rms_error(&bins, &expected));

        println!("{N} points, noise at {level} dBFS: real {real:.1} dB, complex {complex:.1} dB");
        println!("  RMS error in steps: real {real_error:.2}, complex {complex_error:.2}");
        assert!(real >= least && complex >= least);
        assert!(real_error < 2.0 && complex_error < 3.2, "{real_error} {complex_error}");
    }
}

fn round_trips_return_the_input<const N: usize>() {
    let mut random = Random::new(2);
    let tone: [Sample; N] = from_fn(|n| to_sample((0.7 * n as f64).sin()));
    for (name, block) in [("noise", noise::<N>(&mut random, -6.0)), ("tone", tone)] {
        let mut returned = [Sample::MAX; N];
        spectrum_of(&block).inverse(&mut returned);
        let real = snr_db(&all_steps(returned), &all_steps(block));

        let input: [Complex; N] = from_fn(|n| Complex::new(block[n], block[N - 1 - n]));
        let mut points = input;
        fft(&mut points);
        inverse_fft(&mut points);
        let complex = snr_db(&all_steps(points), &all_steps(input));

        println!("{N} points, round trip of {name}: real {real:.1} dB, complex {complex:.1} dB");
        assert!(real >= 96.0 && complex >= 96.0);
    }
}

fn silence_stays_exactly_silent<const N: usize>() {
    let mut spectrum = spectrum_of(&[Sample::MAX; N]);
    spectrum.transform(&[Sample::ZERO; N]);
    assert_eq!(spectrum, Spectrum::default());
    let mut block = [Sample::ONE; N];
    spectrum.inverse(&mut block);
    assert_eq!(block, [Sample::ZERO; N]);
    for transform in [fft::<N>, inverse_fft::<N>] {
        let mut points = [Complex::ZERO; N];
        transform(&mut points);
        assert_eq!(points, [Complex::ZERO; N]);
    }
}

fn real_input_at_the_limits_does_not_wrap<const N: usize>() {
    for angles in worst_waves::<N>() {
        let plain = angles.map(|angle| limit(angle.cos()));
        // The transform works on pairs, so this drives its values rather than the bins.
        let paired = from_fn(|n| limit((angles[n & !1] - (n % 2) as f64 * TAU / 4.0).cos()));
        for block in [plain, paired] {
            let bins = all_steps(spectrum_of(&block).bins());
            let error = worst_error(&bins, &exact(all_steps(block), Forward));
            assert!(error <= 32.0, "{N}: {error}");
        }
    }
}

fn complex_input_at_the_limits_saturates<const N: usize>() {
    for angles in worst_waves::<N>() {
        let mut points = angles.map(|angle| Complex::new(limit(angle.cos()), limit(angle.sin())));
        let expected = exact(all_steps(points), Forward);
        fft(&mut points);
        let error = worst_error(&all_steps(points), &expected);
        assert!(error <= 40.0, "{N}: {error}");
    }
}

fn inverses_of_overloaded_spectra_clip_cleanly<const N: usize>() {
    let mut random = Random::new(3);
    let noises = [-20.0, 0.0, 24.0].map(|level| complex_noise::<N>(&mut random, level));
    let corner = |angle: f64| Complex::new(limit(angle.cos()), limit(angle.sin()));
    let tolerance = 64.0 * N as f64;
    for bins in worst_waves::<N>().step_by(3).map(|angles| angles.map(corner)).chain(noises) {
        let mut points = bins;
        inverse_fft(&mut points);
        let error = worst_error(&all_steps(points), &exact(all_steps(bins), Inverse));
        assert!(error <= tolerance, "complex {N}: {error}");

        let mut spectrum = Spectrum::<N>::new();
        bins.iter().enumerate().for_each(|(index, &bin)| spectrum.set_bin(index, bin));
        let mut mirrored = all_steps(spectrum.bins());
        mirrored.extend(mirrored.clone()[1..N / 2].iter().rev().map(Complex64::conj));
        let mut block = [Sample::ZERO; N];
        spectrum.inverse(&mut block);
        let error = worst_error(&all_steps(block), &exact(mirrored, Inverse));
        assert!(error <= 2.0 * tolerance, "real {N}: {error}");
    }
}

#[test]
fn the_first_and_last_bins_are_real_and_none_lies_beyond() {
    let mut spectrum = Spectrum::<64>::new();
    let value = |index: usize| Complex::new(Sample::from_bits(index as i32 + 1), Sample::ONE);
    (0..100).for_each(|index| spectrum.set_bin(index, value(index)));
    assert_eq!(spectrum.bin(0), Some(value(0).re.into()));
    assert_eq!(spectrum.bin(32), Some(value(32).re.into()));
    assert!((1..32).all(|index| spectrum.bin(index) == Some(value(index))));
    assert_eq!((spectrum.bin(33), spectrum.bin(usize::MAX)), (None, None));
}

#[test]
fn bin_frequencies_follow_the_rate() {
    let (spectrum, rate) = (Spectrum::<512>::new(), SampleRate::hz::<16_000>());
    assert_eq!(spectrum.frequency(rate, 1), Hertz::millihertz(31_250));
    assert_eq!(spectrum.frequency(rate, 256), Hertz::new(8000));
    assert_eq!(spectrum.frequency(rate, usize::MAX), Hertz::new(8000));
}
