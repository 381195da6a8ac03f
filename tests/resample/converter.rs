use fixtone::resample::RateConverter;
use fixtone::sampling::{Clip, SamplePlayer};
use fixtone::{Sample, SampleRate, Stereo};
use fixtone_harness::measure::{Spectrum, decibels, largest_step, render, sine, to_f64, to_sample};

const PAIRS: [(u32, u32); 10] = [
    (22_050, 48_000),
    (8000, 48_000),
    (44_100, 48_000),
    (48_000, 48_001),
    (4000, 191_999),
    (48_000, 44_100),
    (48_001, 48_000),
    (44_100, 16_000),
    (96_000, 22_050),
    (191_999, 8000),
];

fn converter(from: u32, to: u32) -> RateConverter {
    RateConverter::new(SampleRate::new(from).unwrap(), SampleRate::new(to).unwrap()).unwrap()
}

/// The spectrum of a converted tone at 0.9 of full scale, over 4,096 samples of the lower rate.
fn converted(mut converter: RateConverter, from: u32, to: u32, hertz: f64) -> Spectrum {
    let samples = |rate: u32, slow: usize| slow * rate as usize / from.min(to) as usize;
    let input: Vec<Sample> =
        sine(hertz, from.into(), 0.9, samples(from, 4400)).into_iter().map(to_sample).collect();
    let length = 4096 * (to / from.min(to) + 1).next_power_of_two() as usize / 2;
    let mut output = vec![Sample::ZERO; samples(to, 64) + length];
    assert_eq!(converter.convert(&input, &mut output).1, output.len());
    Spectrum::new(
        &output[samples(to, 64)..].iter().copied().map(to_f64).collect::<Vec<_>>(),
        to.into(),
    )
}

#[test]
fn tones_up_to_three_eighths_of_the_lower_rate_keep_their_level_and_gain_no_images() {
    let (mut worst, mut ripple) = (f64::MAX, 0f64);
    for (from, to) in PAIRS {
        for share in [0.013, 0.07, 0.141, 0.213, 0.277, 0.331, 0.362, 0.375] {
            let hertz = share * f64::from(from.min(to));
            let spectrum = converted(converter(from, to), from, to, hertz);
            ripple = ripple.max(decibels(spectrum.amplitude(hertz) / 0.9).abs());
            worst = worst.min(spectrum.sinad_db(hertz, 0.0, f64::from(to) / 2.0));
        }
    }
    println!("all images together: {worst:.1} dB down; level within {ripple:.4} dB");
    assert!(worst > 70.0 && ripple < 0.01);
}

#[test]
fn nothing_above_the_band_folds_into_it() {
    let mut worst = f64::MIN;
    for (from, to) in PAIRS.into_iter().filter(|(from, to)| *from > 2 * to) {
        let (lowest, highest) = (0.625 * f64::from(to), 0.499 * f64::from(from));
        for step in 0..=24 {
            let hertz = lowest * (highest / lowest).powf(f64::from(step) / 24.0);
            let spectrum = converted(converter(from, to), from, to, hertz);
            worst = worst.max(decibels(spectrum.band(0.0, 0.375 * f64::from(to)) / 0.9));
        }
    }
    println!("aliases: {worst:.1} dB");
    assert!(worst < -70.0);
}

#[test]
fn a_trim_moves_the_pitch_by_its_parts_in_a_million_and_stays_clean() {
    for (from, to) in [(48_000, 48_000), (22_050, 48_000), (48_000, 44_100), (48_001, 48_000)] {
        for trim in [-20_000, -100, 100, 20_000] {
            let mut converter = converter(from, to);
            converter.set_trim(trim);
            let spectrum = converted(converter, from, to, 7001.0);
            let hertz = 7001.0 * (1.0 + f64::from(trim) / 1e6);
            assert!(
                (spectrum.strongest(6000.0, 8000.0) - hertz).abs() < 0.05,
                "{from} {to} {trim}"
            );
            assert!(spectrum.sinad_db(hertz, 0.0, 20_000.0) > 70.0, "{from} {to} {trim}");
        }
    }
}

#[test]
fn trimming_by_the_level_of_a_buffer_follows_a_fast_clock_without_a_click() {
    let (mut converter, mut buffer, mut output) =
        (converter(48_000, 48_000), Vec::new(), Vec::new());
    let mut input = sine(440.0, 48_000.0, 0.5, 2_000_000).into_iter().map(to_sample);
    buffer.extend(input.by_ref().take(256));
    for block in 0..30_000 {
        // 64 samples and one more in every 50 blocks: 312 parts in a million fast.
        buffer.extend(input.by_ref().take(64 + usize::from(block % 50 == 0)));
        converter.set_trim(10 * (buffer.len() as i32 - 320));
        let mut out = [Sample::ZERO; 64];
        let (taken, given) = converter.convert(&buffer, &mut out);
        buffer.drain(..taken);
        output.extend(out.map(to_f64));
        assert!(given == 64 && buffer.len() < 300);
    }
    assert!((converter.trim() - 312).abs() < 25);
    assert!(largest_step(&output[100..]) < 0.5 * core::f64::consts::TAU * 441.0 / 48_000.0);
}

#[test]
fn each_side_of_a_stereo_stream_equals_a_mono_one() {
    for (from, to) in [(22_050, 48_000), (48_000, 22_050)] {
        let left: Vec<Sample> =
            sine(1000.0, from.into(), 1.0, 500).into_iter().map(to_sample).collect();
        let frames: Vec<_> = left.iter().map(|&left| Stereo::new(left, Sample::ZERO)).collect();
        let (mut mono, mut stereo) = ([Sample::ZERO; 200], [Stereo::ZERO; 200]);
        converter(from, to).convert(&left, &mut mono);
        let rates = [from, to].map(|rate| SampleRate::new(rate).unwrap());
        RateConverter::new(rates[0], rates[1]).unwrap().convert(&frames, &mut stereo);
        assert_eq!(stereo, mono.map(|left| Stereo::new(left, Sample::ZERO)));
    }
}

#[test]
fn the_greatest_ratio_down_adds_no_offset_and_little_noise() {
    let input: Vec<Sample> =
        sine(31.25, 256_000.0, 0.001, 256 * 1100).into_iter().map(to_sample).collect();
    let mut output = [Sample::ZERO; 1088];
    assert_eq!(converter(256_000, 1000).convert(&input, &mut output).1, output.len());
    let output = output.map(to_f64);
    let offset = decibels((output[64..].iter().sum::<f64>() / 1024.0).abs());
    let noise = decibels(Spectrum::new(&output[64..], 1000.0).band(50.0, 500.0));
    println!("offset {offset:.1} dBFS, noise {noise:.1} dBFS");
    assert!(offset < -125.0 && noise < -110.0);
}

#[test]
fn too_great_a_ratio_is_named() {
    let error = RateConverter::<Sample>::new(SampleRate::hz::<100>(), SampleRate::hz::<48_000>());
    assert_eq!(
        error.unwrap_err().to_string(),
        "input rate is 100 Hz, but must be from 187.5 to 12288000 Hz"
    );
}

#[test]
fn a_resampled_player_leaves_no_images_of_a_clip() {
    for (hertz, rate) in [(3000.0, 8000), (5000.0, 22_050)] {
        let samples: Vec<i16> = sine(hertz, rate.into(), 0.9, 9000)
            .iter()
            .map(|x| (x * 32_768.0).round() as i16)
            .collect();
        let clip = Clip::new(SampleRate::new(rate).unwrap(), &samples);
        let mut player = SamplePlayer::resampled(SampleRate::hz::<48_000>(), clip).unwrap();
        player.source_mut().play();
        let spectrum = Spectrum::new(&render(&mut player, 17_384)[1000..], 48_000.0);
        let sinad = spectrum.sinad_db(hertz, 0.0, 24_000.0);
        println!("{hertz} Hz in a clip at {rate} Hz: {sinad:.1} dB");
        assert!(sinad > 70.0);
        assert!(player.source().position().to_millis().abs_diff(362) <= 4);
    }
}

#[test]
fn the_delay_is_as_the_docs_say() {
    for (from, to, delay) in [(16_000, 44_100, 11.5), (44_100, 16_000, 12.0)] {
        let input: Vec<Sample> =
            sine(1000.0, from.into(), 0.9, 2000).into_iter().map(to_sample).collect();
        let mut output = [Sample::ZERO; 500];
        converter(from, to).convert(&input, &mut output);
        for (index, &sample) in output.iter().enumerate().skip(100) {
            let time = index as f64 / f64::from(to) - delay / 16_000.0;
            let expected = 0.9 * (core::f64::consts::TAU * 1000.0 * time).sin();
            approx::assert_abs_diff_eq!(to_f64(sample), expected, epsilon = 1e-3);
        }
    }
}
