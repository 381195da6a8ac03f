//! Finds the most voices with which every block of a song is ready in time.
//!
//! `benches/mcu/fit` has QEMU load a [`Request`], with the song and the bank after it.

#![no_std]
#![no_main]

use core::hint::black_box;

use fixtone::midi::Receiver;
use fixtone::midi::file::{MidiFile, Player, Track};
use fixtone::sampling::soundfont::SoundFont;
use fixtone::synth::{
    Band, GeneralMidi, SoundFontSynth, StereoSynth, SubtractivePatch, effects_buffer_len,
};
use fixtone::{SampleRate, Source, Stereo};
use fixtone_harness::{BLOCK, Bench};
use fixtone_mcu_bench::{Counter, LOADED, exit, or_fail};

const VOICES: usize = 48;
const TRACKS: usize = 256;
const HIGHEST_RATE: SampleRate = SampleRate::hz::<96_000>();

#[repr(C)]
struct Request {
    /// 0 for one patch, 1 for the band and 2 for the bank.
    synth: u32,
    has_effects: u32,
    hertz: u32,
    most_blocks: u32,
    /// Instructions a block.
    budget: u32,
    /// How far the work may fall behind, in instructions: what a queue of blocks allows.
    slack: u32,
    song_len: usize,
    bank_len: usize,
}

/// What a song took, up to its end or to the first block that was late.
#[derive(Default)]
struct Cost {
    blocks: u32,
    total: u64,
    dearest: u32,
    most_sounding: usize,
    is_late: bool,
}

struct Trial<'a> {
    request: &'a Request,
    counter: &'a mut Counter,
    player: Player<'a, [Track<'a>; TRACKS]>,
}

impl Trial<'_> {
    #[inline(never)]
    fn play<S: Source<Stereo> + Receiver>(
        &mut self,
        mut synth: S,
        sounding: fn(&S) -> usize,
    ) -> Cost {
        let (mut player, mut cost) = (self.player.clone(), Cost::default());
        let mut block = [Stereo::ZERO; BLOCK];
        // The first block holds the song's set-up, and is rendered before the output starts.
        player.drive(&mut synth, &mut block);
        let mut behind = 0u32;
        while player.is_playing() && cost.blocks < self.request.most_blocks && !cost.is_late {
            let count = self.counter.count(&mut || {
                player.drive(black_box(&mut synth), black_box(&mut block[..]));
            });
            behind = behind.saturating_add(count).saturating_sub(self.request.budget);
            cost.is_late = behind > self.request.slack;
            cost.blocks += 1;
            cost.total += u64::from(count);
            cost.dearest = cost.dearest.max(count);
            cost.most_sounding = cost.most_sounding.max(sounding(&synth));
        }
        cost
    }

    fn with_voices(&mut self, voices: usize, rate: SampleRate, bank: &[u8]) -> Cost {
        let mut buffer = [0; effects_buffer_len(HIGHEST_RATE)];
        let buffer = &mut buffer[..effects_buffer_len(rate)];
        // The synths share these methods by name, not by a trait.
        macro_rules! limited {
            ($synth:expr) => {{
                let mut synth = $synth;
                synth.set_voice_limit(voices);
                synth
            }};
        }
        let keys = || limited!(StereoSynth::<VOICES>::new(rate, SubtractivePatch::KEYS));
        let band = || limited!(Band::<VOICES>::new(rate, GeneralMidi));
        let font = || or_fail("the bank", SoundFont::new(bank));
        let sampler = || limited!(SoundFontSynth::<VOICES>::new(rate, font()));
        match (self.request.synth, self.request.has_effects != 0) {
            (0, _) => self.play(keys(), |synth| synth.active_voices()),
            (1, false) => self.play(band(), |synth| synth.active_voices()),
            (1, true) => {
                let wet = or_fail("the effects", band().with_effects(buffer));
                self.play(wet, |synth| synth.active_voices())
            }
            (_, false) => self.play(sampler(), |synth| synth.active_voices()),
            (_, true) => {
                let wet = or_fail("the effects", sampler().with_effects(buffer));
                self.play(wet, |synth| synth.active_voices())
            }
        }
    }
}

fn loaded() -> (&'static Request, &'static [u8], &'static [u8]) {
    // SAFETY: the script loads these three one after another, into memory that nothing writes to.
    unsafe {
        let request = &*(LOADED as *const Request);
        let files = (LOADED + size_of::<Request>()) as *const u8;
        let files = core::slice::from_raw_parts(files, request.song_len + request.bank_len);
        let (song, bank) = files.split_at(request.song_len);
        (request, song, bank)
    }
}

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    let (request, song, bank) = loaded();
    let rate = or_fail("the rate", SampleRate::new(request.hertz));
    let file = or_fail("the song", MidiFile::new(song));
    let player = or_fail("the song", Player::with_tracks(rate, file, [Track::EMPTY; TRACKS]));
    let mut counter = Counter::start();
    let mut trial = Trial { request, counter: &mut counter, player };

    let mut voices = VOICES;
    let cost = loop {
        let cost = trial.with_voices(voices, rate, bank);
        if !cost.is_late {
            break cost;
        }
        // A limit that the song had not reached would fail in the same block.
        voices = voices.min(cost.most_sounding).saturating_sub(1);
        if voices == 0 {
            break cost;
        }
    };
    counter.report("voices", voices as u32);
    counter.report("most_sounding", cost.most_sounding as u32);
    counter.report("mean", cost.total.div_ceil(u64::from(cost.blocks.max(1))) as u32);
    counter.report("dearest", cost.dearest);
    exit()
}
