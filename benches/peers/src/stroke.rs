//! Drums and a plucked string, per sample of the first 43 ms after a stroke, in blocks of 64.
//!
//! The libraries' models differ, so there is no common reference for accuracy.

use core::hint::black_box;

use embedded_audio::{AnalogBassDrum, AnalogSnareDrum, HiHat, KarplusPluck};
use fixtone::oscillator::PluckedString;
use fixtone::synth::drums::{Hat, Kick, Snare};
use fixtone::{Fraction, Hertz, Source};
use fixtone_harness::BLOCK;

use crate::loops::generate;
use crate::{Entry, Judge, OURS, RATE_HZ, SAMPLE_RATE, Word, oscillator};

const BLOCKS: usize = 32;

pub(crate) fn run(judge: &mut impl Judge) {
    macro_rules! drums {
        ($work:literal, $ours:ty, $theirs:ty) => {
            ours(judge, $work, <$ours>::new(SAMPLE_RATE), <$ours>::strike);
            let entry = Entry { work: $work, library: "embedded_audio_core_f32" };
            enter(
                judge,
                entry,
                <$theirs>::new(RATE_HZ as f32),
                <$theirs>::trigger,
                |drum, block| {
                    generate(drum, block, |drum| drum.process(false));
                },
            );
        };
    }
    drums!("kick", Kick, AnalogBassDrum);
    drums!("snare", Snare, AnalogSnareDrum);
    drums!("hat", Hat, HiHat);

    let work = "plucked_string";
    ours(
        judge,
        work,
        PluckedString::<256>::new(SAMPLE_RATE, Hertz::new(440)),
        PluckedString::pluck,
    );
    enter(
        judge,
        Entry { work, library: "embedded_audio_core_i8" },
        KarplusPluck::<256>::new(),
        |string| string.pluck(440, i8::MAX, 0, RATE_HZ),
        // Its state holds the delay line, which is too long to copy for each block.
        |string, block| black_box(&mut block[..]).fill_with(|| string.next_sample().unwrap_or(0)),
    );
}

fn ours<S: Source + Clone>(
    judge: &mut impl Judge,
    work: &'static str,
    source: S,
    strike: fn(&mut S, Fraction),
) {
    let strike = |source: &mut S| strike(source, Fraction::ONE);
    enter(judge, Entry { work, library: OURS }, source, strike, oscillator::fill);
}

fn enter<S: Clone, W: Word>(
    judge: &mut impl Judge,
    entry: Entry,
    mut resting: S,
    strike: impl Fn(&mut S),
    fill: impl Fn(&mut S, &mut [W; BLOCK]),
) {
    let mut block = [W::default(); BLOCK];
    let mut play = |source: &mut S| {
        strike(source);
        (0..BLOCKS).for_each(|_| fill(black_box(source), black_box(&mut block)));
    };
    judge.time(entry, (BLOCKS * BLOCK) as u32, &resting, &mut play);
    play(&mut resting);
    assert!(block.iter().any(|sample| sample.to_f64().abs() > 0.0), "{entry} has fallen silent");
}
