//! Sines, and how any oscillator is timed: per sample, in blocks of 64.

use core::hint::black_box;

use embedded_audio::{AdsrSpec, Pcm8Stream, ToneParams, ToneVoice, WavetableVoice, flags};
use fixtone::oscillator::{Clip, SamplePlayer, Sine};
use fixtone::{Hertz, Ratio, Sample, Source};
use fixtone_harness::BLOCK;
use nanoaudio::synth::{Oscillator, Waveform};

use crate::accuracy::sinad;
use crate::loops::generate;
use crate::word::tone;
use crate::{Entry, Judge, OURS, RATE, SAMPLE_RATE, Word};

const BLOCKS: usize = 16;
/// The sine has a whole, odd number of cycles in this many samples, so no two phases are alike.
const PERIOD: usize = 1 << 14;
const CYCLES: usize = 151;
/// Per sample, where 2³² is a cycle.
const STEP: u32 = (CYCLES as u32) << (32 - PERIOD.ilog2());
/// About 442 Hz, and exact in every library's format.
pub const SINE_HERTZ: f64 = RATE * CYCLES as f64 / PERIOD as f64;

/// Where an oscillator puts one block.
pub trait Block: Clone {
    fn silence() -> Self;
    fn get(&self, index: usize) -> f64;
}

impl<W: Word> Block for [W; BLOCK] {
    fn silence() -> Self {
        [W::default(); BLOCK]
    }

    fn get(&self, index: usize) -> f64 {
        self[index].to_f64()
    }
}

pub(crate) fn run(judge: &mut impl Judge) {
    let sine = Sine::new(SAMPLE_RATE, Hertz::from_f32(SINE_HERTZ as f32));
    enter_sine(judge, OURS, sine, fill);
    enter_sine_function(judge, "idsp_i32", |phase| idsp::cossin(phase as i32).1);
    enter_sine_function(judge, "fixed_dsp_i32", |phase| {
        fixed_dsp::basic::sin_i32((phase >> 1) as i32)
    });
    enter_sine(judge, "nanoaudio_i16", nanoaudio(STEP), |sine, block| {
        fill_nanoaudio(Waveform::Sine, sine, block)
    });

    // It takes whole hertz, so the period stands in for the rate.
    let (freq_hz, rate) = (CYCLES as u32, PERIOD as u32);
    let (mut parabola, waveform) = (ToneVoice::new(), embedded_audio::Waveform::Sine);
    parabola.start(ToneParams { freq_hz, duration_ms: 0, waveform, adsr: AdsrSpec::pad() }, rate);
    enter_sine(judge, "embedded_audio_core_i8", parabola, |voice, block| {
        generate(voice, block, |voice| voice.next_sample().unwrap_or(0));
    });
    // It reads a table as signed bytes, though its own tables are centred on 128.
    let table = tone::<i8, 256>(-0.1, 1).map(i8::cast_unsigned);
    let mut voice = WavetableVoice::new(&table);
    voice.start(freq_hz, rate);
    enter_sine(judge, "embedded_audio_core_table_i8", voice, fill_wavetable);

    sample_players(judge);
}

/// A looped recording of a sine with 32 points to a cycle, slowed down to [`SINE_HERTZ`].
fn sample_players(judge: &mut impl Judge) {
    const LENGTH: usize = 1024;
    const POINTS: usize = 32;
    let speed = Ratio::from_ratio((CYCLES * POINTS) as u32, PERIOD as u32);
    let entry = |library| Entry { work: "sample_player", library };

    let recording = tone::<i16, LENGTH>(-0.1, LENGTH / POINTS);
    let clip = Clip::new(SAMPLE_RATE, &recording).with_loop(0..LENGTH).expect("the loop fits");
    let mut player = SamplePlayer::new(SAMPLE_RATE, clip);
    player.set_speed(speed);
    player.play();
    enter_tone(judge, entry(OURS), player, fill);

    let recording = tone::<i8, LENGTH>(-0.1, LENGTH / POINTS).map(i8::cast_unsigned);
    let player = Pcm8Stream::with_speed(&recording, flags::LOOP | flags::SIGNED, speed.to_bits());
    enter_tone(judge, entry("embedded_audio_core_i8"), player, |player, block| {
        generate(player, block, |player| player.next_sample().unwrap_or(0));
    });
}

pub(crate) fn nanoaudio(step: u32) -> Oscillator {
    let mut oscillator = Oscillator::default();
    oscillator.set_increment(step);
    oscillator
}

/// Naming the waveform at each sample lets the compiler drop the choice from the loop.
#[inline(always)]
pub(crate) fn fill_nanoaudio(
    waveform: Waveform,
    oscillator: &mut Oscillator,
    block: &mut [i16; BLOCK],
) {
    generate(oscillator, block, |oscillator| {
        oscillator.set_waveform(waveform);
        oscillator.next_sample()
    });
}

pub(crate) fn fill_wavetable(voice: &mut WavetableVoice<'_>, block: &mut [i8; BLOCK]) {
    generate(voice, block, |voice| voice.next_sample().unwrap_or(0));
}

/// Fills a block from one of fixtone's sources.
pub fn fill(source: &mut impl Source, block: &mut [Sample; BLOCK]) {
    source.fill(black_box(block));
}

/// Times an oscillator, and returns what it plays next.
pub fn time<J: Judge, Oscillator, B: Block, Fill: Fn(&mut Oscillator, &mut B)>(
    judge: &mut J,
    entry: Entry,
    mut oscillator: Oscillator,
    fill: Fill,
) -> impl Iterator<Item = f64> + use<J, Oscillator, B, Fill> {
    let mut block = B::silence();
    judge.time(entry, (BLOCKS * BLOCK) as u32, &(), &mut |()| {
        for _ in 0..BLOCKS {
            fill(black_box(&mut oscillator), black_box(&mut block));
        }
    });
    (0..BLOCK).cycle().map(move |index| {
        if index == 0 {
            fill(&mut oscillator, &mut block);
        }
        block.get(index)
    })
}

/// Enters an oscillator that plays [`SINE_HERTZ`].
pub fn enter_sine<Oscillator, B: Block>(
    judge: &mut impl Judge,
    library: &'static str,
    oscillator: Oscillator,
    fill: impl Fn(&mut Oscillator, &mut B),
) {
    enter_tone(judge, Entry { work: "sine", library }, oscillator, fill);
}

fn enter_tone<Oscillator, B: Block>(
    judge: &mut impl Judge,
    entry: Entry,
    oscillator: Oscillator,
    fill: impl Fn(&mut Oscillator, &mut B),
) {
    let decibels = sinad(time(judge, entry, oscillator, fill), CYCLES, PERIOD);
    judge.accuracy(entry, "sinad", decibels);
}

/// Enters a function from a phase, in which 2³² is a cycle, to its sine.
pub fn enter_sine_function<W: Word>(
    judge: &mut impl Judge,
    library: &'static str,
    sine: impl Fn(u32) -> W,
) {
    enter_sine(judge, library, (0u32, STEP), |state, block: &mut [W; BLOCK]| {
        let (mut phase, step) = *state;
        for sample in black_box(&mut block[..]) {
            *sample = sine(phase);
            phase = phase.wrapping_add(step);
        }
        state.0 = phase;
    });
}
