use fixtone::Sample;
use fixtone::math::Random;
use fixtone::spectrum::{Framer, Spectrum, Window};

use crate::reference::noise;

fn check_frames<const N: usize>() {
    let stream: Vec<Sample> = (1..=2000).map(Sample::from_bits).collect();
    let padded = [&[Sample::ZERO; N][..], &stream].concat();
    for hop in [1, 7, N, N + 1, 160, 999] {
        let expected: Vec<&[Sample]> = padded.windows(N).step_by(hop).skip(1).collect();
        let mut framer = Framer::<N>::new(hop as u32).unwrap();
        let pushed = stream.iter().filter_map(|&x| Some(framer.push(x)?.samples().collect()));
        assert_eq!(pushed.collect::<Vec<Vec<_>>>(), expected, "hop {hop}");

        for chunk_length in [1, 13, 64, 2000] {
            framer.reset();
            let mut fed = Vec::<Vec<_>>::new();
            for mut chunk in stream.chunks(chunk_length) {
                while let Some(frame) = framer.feed(&mut chunk) {
                    fed.push(frame.samples().collect());
                }
                assert!(chunk.is_empty());
            }
            assert_eq!(fed, expected, "hop {hop}, chunks of {chunk_length}");
        }
    }
}

#[test]
fn frames_are_the_last_samples_at_any_hop_and_chunk_size() {
    check_frames::<1>();
    check_frames::<64>();
    check_frames::<100>();
}

#[test]
fn a_hop_of_zero_is_an_error() {
    let error = Framer::<64>::new(0).unwrap_err();
    assert_eq!(error.to_string(), "hop is 0, but must be at least 1");
}

#[test]
fn transforming_a_frame_equals_windowing_a_copy_first() {
    let stream = noise::<2000>(&mut Random::new(1), 24.0);
    let mut input = &stream[..];
    let mut framer = Framer::<256>::new(77).unwrap();
    let (mut direct, mut copied, mut count) = (Spectrum::new(), Spectrum::new(), 0);
    while let Some(frame) = framer.feed(&mut input) {
        direct.transform_frame(frame, Window::blackman());
        let mut block: [Sample; 256] = frame.samples().collect::<Vec<_>>().try_into().unwrap();
        Window::blackman().apply(&mut block);
        copied.transform(&block);
        assert_eq!(direct, copied);
        count += 1;
    }
    assert_eq!(count, 25);
}
