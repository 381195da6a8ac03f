use std::f64::consts::TAU;

use approx::assert_abs_diff_eq;
use fixtone::oscillator::Sine;
use fixtone::signal::Amplify;
use fixtone::{Gain, Hertz, Processor, Sample, SampleRate, Source, Stereo};
use fixtone_harness::measure::{largest_step, through, to_f64};

#[test]
fn adaptors_compose_owned_borrowed_and_dynamic_blocks() {
    let sine = |hz| Sine::new(SampleRate::hz::<8000>(), Hertz::new(hz));
    let (mut borrowed, mut double) = (sine(300), Amplify::new(Gain::new(2)));
    let (source, processor): (&mut dyn Source, &mut dyn Processor) = (&mut borrowed, &mut double);
    let mut all = sine(100)
        .amplify(Gain::percent(50))
        .mix(source)
        .multiply(sine(7))
        .chain(processor)
        .into_stereo();
    for _ in 0..2 {
        let mut frames = [Stereo::ZERO; 100];
        all.fill(&mut frames[..99]);
        frames[99] = all.next_sample();
        for (n, frame) in frames.into_iter().enumerate() {
            let wave = |hz: f64| (TAU * hz * n as f64 / 8000.0).sin();
            let expected = 2.0 * (0.5 * wave(100.0) + wave(300.0)) * wave(7.0);
            assert_abs_diff_eq!(to_f64(frame.left), expected, epsilon = 2e-4);
            assert!(frame.left == frame.right);
        }
        all.reset();
    }
}

#[test]
fn a_new_gain_arrives_without_a_step() {
    let mut volume = Amplify::new(Gain::ONE);
    volume.set_gain(Gain::ZERO);
    let output = through(&mut volume, &[1.0; 300]);
    assert!(output[0] > 0.99 && largest_step(&output) < 0.004 && output[299] == 0.0);
}

#[test]
fn a_pair_of_processors_takes_a_channel_each() {
    let mut frames = [Stereo::new(Sample::ONE, -Sample::ONE); 70];
    [2, 3].map(|gain| Amplify::<Sample>::new(Gain::new(gain))).process_block(&mut frames);
    assert!(frames.iter().all(|frame| [frame.left, frame.right].map(to_f64) == [2.0, -3.0]));
}

#[test]
fn a_part_is_found_by_its_type_and_an_absent_processor_changes_nothing() {
    use fixtone::filter::DcBlocker;
    use fixtone::oscillator::Sine;
    use fixtone::signal::Amplify;
    use fixtone::{Decibels, Gain, Hertz, Processor, Sample, SampleRate, Source};

    let rate = SampleRate::hz::<8000>();
    let mut tone = Sine::new(rate, Hertz::ZERO);
    let mut chain = (&mut tone)
        .chain(None::<DcBlocker>.amplify_output(Gain::ONE))
        .into_stereo()
        .chain(None::<[DcBlocker; 2]>);
    chain.part_mut::<Sine, _>().set_frequency(Hertz::new(2000));
    chain.part_mut::<Amplify, _>().set_gain(Decibels::new(-20));
    let peaks: Vec<Sample> =
        (0..400).map(|_| chain.next_sample().left).skip(1).step_by(4).collect();
    assert!(peaks[0].to_f32() > 0.99, "the gain moves smoothly");
    approx::assert_abs_diff_eq!(peaks[99].to_f32(), 0.1, epsilon = 1e-4);
    approx::assert_abs_diff_eq!((Sample::ONE * Decibels::new(-20)).to_f32(), 0.1, epsilon = 1e-6);
}
