//! Saws, squares, triangles, FM and noise, per sample, in blocks of 64.

use embedded_audio::{AdsrSpec, FmVoice, ToneParams, ToneVoice, WavetableVoice};
use fixtone::oscillator::{
    FmOperator, PolyBlepPulse, PolyBlepSaw, PolyBlepTriangle, Sine, Wavetable, WavetableOscillator,
    WhiteNoise,
};
use fixtone::{Fraction, Hertz, Ratio, Source};
use nanoaudio::synth::{Waveform, frequency_increment};

use crate::loops::generate;
use crate::oscillator::{Block, fill, fill_nanoaudio, fill_wavetable, nanoaudio, time};
use crate::{Entry, Judge, OURS, RATE_HZ, SAMPLE_RATE};

/// A prime, so that aliases do not hide on harmonics.
pub const HERTZ: u32 = 439;
const PITCH: Hertz = Hertz::new(HERTZ as i32);

/// Enters an oscillator that plays [`HERTZ`].
pub fn enter<Oscillator, B: Block>(
    judge: &mut impl Judge,
    work: &'static str,
    library: &'static str,
    oscillator: Oscillator,
    fill: impl Fn(&mut Oscillator, &mut B),
) {
    let entry = Entry { work, library };
    let signal = time(judge, entry, oscillator, fill);
    judge.spurs(entry, HERTZ.into(), signal);
}

pub(crate) fn run(judge: &mut impl Judge) {
    let table = WavetableOscillator::new(SAMPLE_RATE, PITCH, Wavetable::SAW);
    enter(judge, "wavetable_saw", OURS, table, fill);
    let mut table = WavetableVoice::saw();
    table.start(HERTZ, RATE_HZ);
    enter(judge, "wavetable_saw", "embedded_audio_core_i8", table, fill_wavetable);

    let theirs = || nanoaudio(frequency_increment(HERTZ as f32, RATE_HZ));
    enter(judge, "polyblep_saw", OURS, PolyBlepSaw::new(SAMPLE_RATE, PITCH), fill);
    enter(judge, "polyblep_saw", "nanoaudio_i16", theirs(), |saw, block| {
        fill_nanoaudio(Waveform::Saw, saw, block)
    });

    enter(judge, "square", OURS, PolyBlepPulse::new(SAMPLE_RATE, PITCH, Fraction::HALF), fill);
    enter(judge, "square", "nanoaudio_i16", theirs(), |square, block| {
        fill_nanoaudio(Waveform::Square, square, block)
    });
    enter_tone_voice(judge, "square", embedded_audio::Waveform::Square);

    enter(judge, "triangle", OURS, PolyBlepTriangle::new(SAMPLE_RATE, PITCH), fill);
    enter(judge, "triangle", "nanoaudio_i16", theirs(), |triangle, block| {
        fill_nanoaudio(Waveform::Triangle, triangle, block)
    });
    enter_tone_voice(judge, "triangle", embedded_audio::Waveform::Triangle);

    let modulator = Sine::new(SAMPLE_RATE, Hertz::new(2 * HERTZ as i32));
    let carrier = FmOperator::new(SAMPLE_RATE, PITCH).with_index(Ratio::from_f32(0.78));
    enter(judge, "fm_pair", OURS, modulator.chain(carrier), fill);
    // A depth of 64 moves the phase by up to an eighth of a cycle, as above.
    let mut pair = FmVoice::new();
    pair.start(HERTZ, 200, 64, RATE_HZ);
    enter(judge, "fm_pair", "embedded_audio_core_i8", pair, |pair, block| {
        generate(pair, block, |pair| pair.next_sample().unwrap_or(0));
    });

    let noise = |library| Entry { work: "white_noise", library };
    _ = time(judge, noise(OURS), WhiteNoise::new(1), fill);
    // It draws a new value whenever its phase wraps.
    _ = time(judge, noise("nanoaudio_i16"), nanoaudio(u32::MAX), |noise, block| {
        fill_nanoaudio(Waveform::Noise, noise, block)
    });
}

fn enter_tone_voice(
    judge: &mut impl Judge,
    work: &'static str,
    waveform: embedded_audio::Waveform,
) {
    let mut voice = ToneVoice::new();
    voice.start(
        ToneParams { freq_hz: HERTZ, duration_ms: 0, waveform, adsr: AdsrSpec::pad() },
        RATE_HZ,
    );
    enter(judge, work, "embedded_audio_core_i8", voice, |voice, block| {
        generate(voice, block, |voice| voice.next_sample().unwrap_or(0));
    });
}
