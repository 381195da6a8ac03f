//! What programs written against 0.1.0 rely on and no signature shows. `.ci/compatibility` has the
//! rest.

use fixtone::effect::{ChorusConfig, EchoConfig, FlangerConfig, LimiterConfig, ReverbConfig};
use fixtone::{Gain, Processor, Sample, SampleRate, Source};
use fixtone_harness::example;

#[test]
fn a_block_that_is_both_source_and_processor_can_be_amplified() {
    struct Offset;

    impl Source for Offset {
        fn next_sample(&mut self) -> Sample {
            self.process(Sample::ZERO)
        }
    }

    impl Processor for Offset {
        fn process(&mut self, input: Sample) -> Sample {
            input + Sample::ONE
        }
    }

    assert_eq!(Offset.amplify(Gain::percent(50)).next_sample().to_i16(), 16_384);
}

/// A program may have written the length as a number.
#[test]
fn no_effect_needs_a_longer_buffer() {
    for (hertz, released) in [
        (8000, [2000, 132, 32, 5354, 16]),
        (22_050, [5513, 356, 81, 14_788, 44]),
        (48_000, [12_000, 772, 172, 16_174, 96]),
        (96_000, [24_000, 1540, 340, 32_248, 192]),
    ] {
        let rate = SampleRate::new(hertz).unwrap();
        let needed = [
            EchoConfig::new().buffer_len(rate),
            ChorusConfig::new().buffer_len(rate),
            FlangerConfig::new().buffer_len(rate),
            ReverbConfig::new().buffer_len(rate),
            LimiterConfig::new().buffer_len(rate),
        ];
        let fits = needed.iter().zip(released).all(|(&needed, released)| needed <= released);
        assert!(fits, "{needed:?} at {rate}, against {released:?}");
    }
}

#[test]
fn the_examples_take_every_released_flag_and_value() {
    let folder = tempfile::tempdir().unwrap();
    let programs = ["tone", "render", "analyze"].map(|name| example(name).get_program().to_owned());
    let [tone, render, analyze] = &programs;
    let run = |program, arguments: &str| {
        let mut command = std::process::Command::new(program);
        let output = command.args(arguments.split(' ')).current_dir(&folder).output().unwrap();
        assert!(
            output.status.success(),
            "{arguments}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
    };
    let one_note =
        b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\0\x0c\0\x90\x45\x64\x10\x80\x45\0\0\xff\x2f\0";
    std::fs::write(folder.path().join("song.mid"), one_note).unwrap();
    let play = |flags: &str| run(render, &format!("song.mid --rate 16000 {flags}"));

    for wave in ["sine", "saw", "square", "triangle"] {
        run(tone, &format!("--wave {wave} --engine wavetable --seconds 0.1 -o tone.wav"));
        play(&format!("--wave {wave} -o song.wav"));
    }
    run(tone, "--engine polyblep --note 57 --rate 16000 --seconds 0.5 --output tone.wav");
    for preset in "keys pluck pad bass lead electric-piano bell brass bloom mallet".split(' ') {
        play(&format!("--preset {preset}"));
    }
    play(
        "--preset pad --wave saw --voices 1 --mono --high-resolution --max-minutes 1 --output a.wav",
    );
    play("--compress --drive --crush --chorus --flanger --echo --reverb");
    play("--drive=6 --crush=12 --echo=100 --reverb=500");
    run(analyze, "tone.wav --events onsets");
    run(analyze, "tone.wav --events beats");
    run(analyze, "tone.wav --csv readings.csv --plot plot.svg");

    for file in ["fixtone.wav", "song.wav", "a.wav", "readings.csv", "plot.svg"] {
        assert!(folder.path().join(file).is_file(), "{file}");
    }
}
