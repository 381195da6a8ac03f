//! The synth that the options choose, and playing a song on it.

use fixtone::midi::controller::{ALL_NOTES_OFF, ALL_SOUND_OFF};
use fixtone::midi::{DrumParts, Message, Receiver};
use fixtone::sampling::soundfont::SoundFont;
use fixtone::synth::{
    Band, FmVoice, GeneralMidi, MorphVoice, SendSource, SoundFontSynth, StereoSynth,
    SubtractiveVoice, Voice, WithEffects, effects_buffer_len,
};
use fixtone::{Fraction, SampleRate, Source, Stereo};

use super::preset::Patch;
use super::song::Song;
use crate::wav::Failure;

pub const MOST_VOICES: usize = 256;
pub const BLOCK: usize = 1024;
/// Notes that still ring this long after the song are faded out.
const LONGEST_RELEASE_SECONDS: usize = 20;

#[derive(Clone, Copy)]
pub enum Sounds<'a> {
    Band,
    Bank(SoundFont<'a>),
    /// One sound for every channel. It has no drums, so their notes are left out.
    Single(Patch),
}

pub struct Instrument<'a> {
    pub sounds: Sounds<'a>,
    /// Whether the reverb and chorus sends are off.
    pub is_dry: bool,
    pub voices: usize,
    pub rate: SampleRate,
}

/// Takes each block of the performance, and may change it.
pub type Listener<'a> = &'a mut dyn FnMut(&mut [Stereo]) -> Result<(), Failure>;

/// Any of the synths, so that one copy of the code plays them all.
trait AnySynth: Source<Stereo> + Receiver {
    fn has_died_away(&self) -> bool;
}

impl<V: Voice> AnySynth for StereoSynth<MOST_VOICES, V> {
    fn has_died_away(&self) -> bool {
        self.is_silent()
    }
}

impl AnySynth for Band<MOST_VOICES> {
    fn has_died_away(&self) -> bool {
        self.is_silent()
    }
}

impl AnySynth for SoundFontSynth<'_, MOST_VOICES> {
    fn has_died_away(&self) -> bool {
        self.is_silent()
    }
}

impl<S: SendSource + Receiver> AnySynth for WithEffects<'_, S> {
    fn has_died_away(&self) -> bool {
        self.is_silent()
    }
}

impl Instrument<'_> {
    /// Plays a song of `length` frames, and then until its last notes have died away. Returns how
    /// many notes were left out for being drums.
    pub fn perform(
        &self,
        song: &Song<'_>,
        length: u64,
        listener: Listener<'_>,
    ) -> Result<u64, Failure> {
        let mut buffer = Vec::new();
        let mut synth = match self.sounds {
            Sounds::Band => {
                let mut synth = Band::<MOST_VOICES>::new(self.rate, GeneralMidi);
                synth.set_voice_limit(self.voices);
                // The usual volume leaves room for sixteen parts, and this tune has one.
                if matches!(song, Song::BuiltIn(_)) {
                    synth.set_volume(Fraction::ONE);
                }
                self.with_sends(synth, &mut buffer)?
            }
            Sounds::Bank(font) => {
                let mut synth = SoundFontSynth::<MOST_VOICES>::new(self.rate, font);
                synth.set_voice_limit(self.voices);
                self.with_sends(synth, &mut buffer)?
            }
            Sounds::Single(Patch::Subtractive(patch)) => self.single::<SubtractiveVoice>(patch),
            Sounds::Single(Patch::Fm(patch)) => self.single::<FmVoice>(patch),
            Sounds::Single(Patch::Morph(patch)) => self.single::<MorphVoice>(patch),
        };
        self.play(&mut *synth, song.clone(), length, listener)
    }

    fn with_sends<'a>(
        &self,
        synth: impl AnySynth + SendSource + 'a,
        buffer: &'a mut Vec<i16>,
    ) -> Result<Box<dyn AnySynth + 'a>, Failure> {
        if self.is_dry {
            return Ok(Box::new(synth));
        }
        buffer.resize(effects_buffer_len(self.rate), 0);
        Ok(Box::new(WithEffects::new(synth, buffer)?))
    }

    fn single<V: Voice + 'static>(&self, patch: V::Patch) -> Box<dyn AnySynth> {
        let mut synth = Box::new(StereoSynth::<MOST_VOICES, V>::new(self.rate, patch));
        synth.set_voice_limit(self.voices);
        synth
    }

    fn play(
        &self,
        synth: &mut dyn AnySynth,
        mut song: Song<'_>,
        length: u64,
        listener: Listener<'_>,
    ) -> Result<u64, Failure> {
        let mut drums = matches!(self.sounds, Sounds::Single(_)).then(DrumParts::new);
        let (mut block, mut left_out) = ([Stereo::ZERO; BLOCK], 0);
        for start in (0..length).step_by(BLOCK) {
            let block = &mut block[..(length - start).min(BLOCK as u64) as usize];
            let mut filled = 0;
            song.advance(block.len(), |offset, message| {
                drums.iter_mut().for_each(|drums| drums.handle(message));
                match message {
                    Message::NoteOn { channel, .. }
                        if drums.as_ref().is_some_and(|drums| drums.contains(channel)) =>
                    {
                        left_out += 1
                    }
                    _ => {
                        synth.fill(&mut block[std::mem::replace(&mut filled, offset)..offset]);
                        synth.handle(message);
                    }
                }
            });
            synth.fill(&mut block[filled..]);
            listener(block)?;
        }
        // What falls on the very end, with the lifting of the pedals. A note there would have no length.
        song.advance(2, |_, message| {
            if !matches!(message, Message::NoteOn { .. }) {
                synth.handle(message);
            }
        });
        for (controller, seconds) in [(ALL_NOTES_OFF, LONGEST_RELEASE_SECONDS), (ALL_SOUND_OFF, 10)]
        {
            (0..16).for_each(|channel| {
                synth.handle(Message::ControlChange { channel, controller, value: 0 })
            });
            for _ in (0..seconds * self.rate.to_hz() as usize).step_by(BLOCK) {
                if synth.has_died_away() {
                    break;
                }
                synth.fill(&mut block);
                listener(&mut block)?;
            }
        }
        Ok(left_out)
    }
}
