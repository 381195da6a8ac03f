mod controllers;
mod notes;
mod sequencer;
mod svf;
mod voices;

use fixtone::envelope::AdsrConfig;
use fixtone::midi::Message;
use fixtone::oscillator::Wavetable;
use fixtone::synth::{SubtractivePatch, Synth};
use fixtone::{Fraction, SampleRate, Source, Time};
use fixtone_harness::measure::{Spectrum, render};

const RATE: SampleRate = SampleRate::hz::<48_000>();

/// Steady sines, in which any click or change of level or pitch stands out.
const ORGAN: SubtractivePatch = SubtractivePatch::new(Wavetable::SINE)
    .with_envelope(AdsrConfig::new().with_sustain(Fraction::ONE).with_release(Time::millis(20)));

fn organ<const VOICES: usize>(messages: &[Message]) -> Synth<VOICES> {
    let mut synth = Synth::new(RATE, ORGAN);
    send(&mut synth, messages);
    synth
}

fn send<const VOICES: usize>(synth: &mut Synth<VOICES>, messages: &[Message]) {
    messages.iter().for_each(|&message| synth.handle(message));
}

fn on(note: u8, velocity: u8) -> Message {
    Message::NoteOn { channel: 0, note, velocity }
}

fn off(note: u8) -> Message {
    Message::NoteOff { channel: 0, note, velocity: 64 }
}

fn control(controller: u8, value: u8) -> Message {
    Message::ControlChange { channel: 0, controller, value }
}

fn frequency(note: f64) -> f64 {
    440.0 * ((note - 69.0) / 12.0).exp2()
}

/// The spectrum once the controls have settled.
fn listen(synth: &mut impl Source) -> Spectrum {
    Spectrum::new(&render(synth, 20_480)[4096..], 48_000.0)
}

/// The notes that sound once the controls have settled.
fn sounding(synth: &mut impl Source) -> Vec<u8> {
    let spectrum = listen(synth);
    (66..100).step_by(2).filter(|&note| spectrum.amplitude(frequency(note.into())) > 0.05).collect()
}
