//! The morphing voice.

use core::marker::PhantomData;

use super::MorphPatch;
use super::amplifier::{Amplifier, Line};
use crate::envelope::Contour;
use crate::oscillator::Reader;
use crate::synth::{Note, Voice};
use crate::{Fraction, Pitch, Sample};

/// A blend that an envelope moves through a row of wavetables.
///
/// ```
/// use fixtone::synth::{MorphPatch, MorphVoice, Synth};
/// use fixtone::{Sample, SampleRate, Source, midi::Message};
///
/// let mut synth = Synth::<8, MorphVoice>::new(SampleRate::hz::<48_000>(), MorphPatch::BLOOM);
/// synth.handle(Message::NoteOn { channel: 0, note: 48, velocity: 100 });
/// synth.fill(&mut [Sample::ZERO; 64]);
/// ```
#[derive(Clone, Debug)]
pub struct MorphVoice<'a> {
    amplifier: Amplifier,
    morph: Contour,
    reader: Reader,
    /// In Q30.
    position: Line,
    /// What `reader` was last set to.
    pitch: Pitch,
    patch: PhantomData<MorphPatch<'a>>,
}

impl<'a> Voice for MorphVoice<'a> {
    type Patch = MorphPatch<'a>;

    fn start(note: &Note, patch: &Self::Patch) -> Self {
        Self {
            amplifier: Amplifier::OPENED,
            morph: Contour::OPENED,
            reader: Reader::new(note.rate.phase_step(note.pitch.to_hertz())),
            position: Line::new(patch.rest_position.to_bits()),
            pitch: note.pitch,
            patch: PhantomData,
        }
    }

    fn update(&mut self, note: &Note, patch: &Self::Patch) {
        self.amplifier.update(&patch.envelope, note);
        if note.pitch != self.pitch {
            self.pitch = note.pitch;
            self.reader.set_step(note.rate.phase_step(note.pitch.to_hertz()));
        }
        let level = self.morph.advance(&patch.morph_envelope, &note.rate, note.span);
        let (rest, peak) = (patch.rest_position.to_bits(), patch.peak_position.to_bits());
        self.position.aim(rest + Fraction::from_bits(level).of(peak - rest), note);
    }

    fn render(&mut self, block: &mut [Sample], patch: &Self::Patch) {
        let Self { mut reader, mut position, .. } = *self;
        reader.fill_blend(patch.tables, block, || position.advance());
        (self.reader, self.position) = (reader, position);
        for sample in block {
            *sample = Sample::from_bits(self.amplifier.gain.scale(sample.to_bits()) << 2);
        }
    }

    fn release(&mut self) {
        self.amplifier.contour.set_gate(false);
        self.morph.set_gate(false);
    }

    fn is_finished(&self) -> bool {
        self.amplifier.contour.has_died()
    }
}
