//! A synth of eight saws with envelopes, per voice and sample, in blocks of 64.

use core::hint::black_box;

use embedded_audio::{AdsrSpec, AudioConfig, AudioEngine, DutyMode, SAW_TABLE};
use fixtone::envelope::AdsrConfig;
use fixtone::midi::Message;
use fixtone::oscillator::Wavetable;
use fixtone::synth::{SubtractivePatch, Synth};
use fixtone::{Fraction, Hertz, Ratio, Source, Time};
use fixtone_harness::BLOCK;
use nanoaudio::synth::{Adsr, Patch, Synthesis, Waveform};
use nanoaudio::{Fixed, Float};

use crate::filter::nanoaudio_low_pass;
use crate::{Entry, Judge, OURS, RATE_HZ, SAMPLE_RATE, Word};

const VOICES: usize = 8;
const CHORD: [u8; VOICES] = [45, 52, 57, 61, 64, 69, 73, 76];
const A4: u8 = 69;
const BLOCKS: usize = 8;
const CUTOFF: i32 = 2000;
const Q: u32 = 2;

/// A synth that is playing notes at a velocity which cannot clip.
///
/// Their level is moving, which costs more than a sustain, for as long as any benchmark runs,
/// unless `is_held`.
type Start<'a, S> = &'a dyn Fn(&[u8], bool) -> S;

pub(crate) fn run(judge: &mut impl Judge) {
    let plain = SubtractivePatch::new(Wavetable::SAW);
    let theirs = Patch::new(Waveform::Saw, Adsr::GATE);

    ours(judge, "voice", plain.with_cutoff(Hertz::new(CUTOFF)).with_q(Ratio::new(Q)));
    let filtered = Patch { filter: Some(nanoaudio_low_pass(CUTOFF, Q.into())), ..theirs };
    nanoaudio::<Fixed>(judge, Entry { work: "voice", library: "nanoaudio_i32" }, filtered);
    nanoaudio::<Float>(judge, Entry { work: "voice", library: "nanoaudio_f32" }, filtered);

    let work = "voice_unfiltered";
    ours(judge, work, plain);
    nanoaudio::<Fixed>(judge, Entry { work, library: "nanoaudio_i32" }, theirs);
    embedded_audio_core(judge, Entry { work, library: "embedded_audio_core_i8" });
}

fn ours(judge: &mut impl Judge, work: &'static str, patch: SubtractivePatch<'static>) {
    let start = |notes: &[u8], is_held| {
        let moving = AdsrConfig::new().with_decay(Time::MAX);
        let envelope = if is_held { moving.with_sustain(Fraction::ONE) } else { moving };
        let mut synth = Synth::<VOICES>::new(SAMPLE_RATE, patch.with_envelope(envelope));
        for &note in notes {
            synth.handle(Message::NoteOn { channel: 0, note, velocity: 64 });
        }
        synth
    };
    enter(judge, Entry { work, library: OURS }, &start, Synth::fill, Synth::active_voices);
}

fn nanoaudio<R: Synthesis<Value: Word>>(judge: &mut impl Judge, entry: Entry, patch: Patch) {
    use nanoaudio::synth::Synth;

    let start = |notes: &[u8], is_held| {
        let envelope = if is_held { Adsr::GATE } else { Adsr::new(0, 1 << 30, 1 << 15, 0) };
        let mut synth = Synth::<R, VOICES>::new(RATE_HZ);
        for &note in notes {
            synth.note_on(0, note, (40 / notes.len()) as u8, &Patch { envelope, ..patch });
        }
        synth
    };
    enter(judge, entry, &start, Synth::render, Synth::active_voices);
}

fn embedded_audio_core(judge: &mut impl Judge, entry: Entry) {
    let start = |notes: &[u8], is_held| {
        let sustain_q8 = if is_held { 255 } else { 128 };
        let spec = AdsrSpec { attack_ms: 0, decay_ms: u16::MAX, sustain_q8, release_ms: 0 };
        let config = AudioConfig::new(RATE_HZ, 1024, DutyMode::Linear);
        let mut engine = AudioEngine::<VOICES>::with_voice_count(config);
        for &note in notes {
            let hertz = 440.0 * libm::exp2((f64::from(note) - f64::from(A4)) / 12.0);
            engine.play_wavetable(&SAW_TABLE, hertz as u32, spec).expect("a voice is free");
        }
        engine
    };
    let fill = |engine: &mut AudioEngine<'_, VOICES>, block: &mut [i8]| {
        _ = engine.fill_pcm_i8_buffer(block)
    };
    enter(judge, entry, &start, fill, AudioEngine::active_voice_count);
}

/// Times the chord, and judges the spurs of one held note.
fn enter<S, W: Word>(
    judge: &mut impl Judge,
    entry: Entry,
    start: Start<'_, S>,
    fill: impl Fn(&mut S, &mut [W]),
    voices: impl Fn(&S) -> usize,
) {
    let mut block = [W::default(); BLOCK];
    let [mut chord, mut note] = [start(&CHORD, false), start(&[A4], true)].map(|mut synth| {
        // Past the attack.
        (0..32).for_each(|_| fill(&mut synth, &mut block));
        synth
    });
    judge.time(entry, (BLOCKS * BLOCK * VOICES) as u32, &(), &mut |()| {
        (0..BLOCKS).for_each(|_| fill(black_box(&mut chord), black_box(&mut block[..])));
    });
    assert_eq!(voices(&chord), VOICES, "{entry} has lost a voice");

    let blocks = core::iter::repeat_with(|| {
        fill(&mut note, &mut block);
        block
    });
    judge.spurs(entry, 440.0, blocks.flatten().map(W::to_f64));
}
