//! The SoundFont player beside rustysynth: whole songs on 32 voices, per stereo frame.

use std::hint::black_box;
use std::sync::Arc;

use fixtone::midi::Message;
use fixtone::midi::file::{MidiFile, Player};
use fixtone::sampling::soundfont::SoundFont;
use fixtone::synth::{SoundFontSynth, effects_buffer_len};
use fixtone::{Fraction, Stereo};
use fixtone_harness::BLOCK;
use fixtone_harness::measure::{decibels, rms};
use fixtone_harness::soundfont::{SONG_FRAMES, SONG_RATE, band_bytes, song};
use fixtone_peers::{Entry, Judge, OURS, Word};
use rustysynth::{Synthesizer, SynthesizerSettings};

const VOICES: usize = 32;
/// From Debian's timgm6mb-soundfont and openttd-openmsx.
const REAL_BANK: &str = "/usr/share/sounds/sf2/TimGM6mb.sf2";
const REAL_SONG: &str = "/usr/share/games/openttd/baseset/openmsx/keep_on_rolling.mid";
const REAL_SECONDS: usize = 10;
/// rustysynth's block is its control step too: first ours, which is its default, and then its longest.
const THEIR_BLOCKS: [(&str, usize); 2] = [("rustysynth_f32", 64), ("rustysynth_1024_f32", 1024)];
/// Levels further apart than this would mean that the two are not playing the same thing.
const MOST_DECIBELS: f64 = 3.0;

struct Song {
    bank: Vec<u8>,
    /// In order, each with its frame.
    messages: Vec<(usize, Message)>,
    frames: usize,
}

pub fn run(judge: &mut impl Judge) {
    let generated = Song::generated();
    generated.enter(judge, "soundfont", false);
    generated.enter(judge, "soundfont_effects", true);
    match (std::fs::read(REAL_BANK), std::fs::read(REAL_SONG)) {
        (Ok(bank), Ok(file)) => Song::read(bank, &file).enter(judge, "soundfont_real", false),
        _ => eprintln!("leaving out soundfont_real, which needs {REAL_BANK} and {REAL_SONG}"),
    }
}

impl Song {
    fn generated() -> Self {
        let mut messages = Vec::new();
        song(|frame, message| messages.push((frame as usize, message)));
        messages.sort_by_key(|&(frame, _)| frame);
        Self { bank: band_bytes(), messages, frames: SONG_FRAMES as usize }
    }

    fn read(bank: Vec<u8>, file: &[u8]) -> Self {
        let (mut messages, frames) = (Vec::new(), REAL_SECONDS * SONG_RATE.to_hz() as usize);
        let player = MidiFile::new(file).and_then(|file| Player::new(SONG_RATE, file));
        let mut player = player.expect("the song is a MIDI file");
        player.advance(frames, |frame, message| messages.push((frame, message)));
        Self { bank, messages, frames }
    }

    /// The start and the messages of each block.
    fn blocks(&self, length: usize) -> impl Iterator<Item = (usize, &[(usize, Message)])> {
        let mut rest = &self.messages[..];
        (0..self.frames).step_by(length).map(move |start| {
            let count = rest.iter().take_while(|(frame, _)| *frame < start + length).count();
            let due;
            (due, rest) = rest.split_at(count);
            (start, due)
        })
    }

    fn enter(&self, judge: &mut impl Judge, work: &'static str, has_effects: bool) {
        let font = SoundFont::new(&self.bank).expect("the bank is whole");
        let ours = self.time(judge, Entry { work, library: OURS }, |sink| {
            self.play_ours(font, has_effects, &mut |block| {
                sink(
                    &mut block.iter().flat_map(|frame| [frame.left, frame.right]).map(Word::to_f64),
                );
            });
        });

        let font = rustysynth::SoundFont::new(&mut &self.bank[..]).expect("the bank is whole");
        let font = Arc::new(font);
        for (library, block_size) in THEIR_BLOCKS {
            let mut settings = SynthesizerSettings::new(SONG_RATE.to_hz() as i32);
            settings.block_size = block_size;
            settings.maximum_polyphony = VOICES;
            settings.enable_reverb_and_chorus = has_effects;
            let mut synth = Synthesizer::new(&font, &settings).expect("the settings are in range");
            synth.set_master_volume(0.5);
            let entry = Entry { work, library };
            let theirs = self.time(judge, entry, |sink| self.play_theirs(&mut synth, sink));
            eprintln!("{entry} plays at {theirs:.1} dBFS, and fixtone at {ours:.1}");
            assert!((theirs - ours).abs() < MOST_DECIBELS, "{entry} is not as loud as fixtone");
        }
    }

    /// Times a performance, and returns its RMS level in dBFS.
    fn time(&self, judge: &mut impl Judge, entry: Entry, mut play: impl FnMut(Sink<'_>)) -> f64 {
        judge.time(entry, self.frames as u32, &(), &mut |()| {
            play(&mut |block| _ = black_box(block))
        });
        let mut audio = Vec::new();
        play(&mut |block| audio.extend(block));
        decibels(rms(&audio))
    }

    fn play_ours(&self, font: SoundFont<'_>, has_effects: bool, sink: &mut dyn FnMut(&[Stereo])) {
        let mut synth = SoundFontSynth::<VOICES>::new(SONG_RATE, font);
        synth.set_volume(Fraction::HALF);
        let mut block = [Stereo::ZERO; BLOCK];
        macro_rules! play {
            ($synth:ident) => {
                for (start, due) in self.blocks(BLOCK) {
                    let messages = due.iter().map(|&(frame, message)| (frame - start, message));
                    $synth.fill_with_messages(black_box(&mut block[..]), messages);
                    sink(&block);
                }
            };
        }
        if has_effects {
            let mut buffer = vec![0; effects_buffer_len(SONG_RATE)];
            let mut wet = synth.with_effects(&mut buffer).expect("the buffer is long enough");
            play!(wet);
        } else {
            play!(synth);
        }
    }

    fn play_theirs(&self, synth: &mut Synthesizer, sink: Sink<'_>) {
        synth.reset();
        let [mut left, mut right] = [(); 2].map(|()| vec![0.0; synth.get_block_size()]);
        for (_, due) in self.blocks(left.len()) {
            for (_, message) in due {
                let mut bytes = message.to_bytes().into_iter().map(i32::from);
                let [status, first, second] = [(); 3].map(|()| bytes.next().unwrap_or(0));
                synth.process_midi_message(status & 0x0f, status & 0xf0, first, second);
            }
            synth.render(&mut left, &mut right);
            sink(&mut left.iter().chain(&right).copied().map(f64::from));
        }
    }
}

/// Takes the samples of a block. They are only converted if it reads them.
type Sink<'a> = &'a mut dyn FnMut(&mut dyn Iterator<Item = f64>);
