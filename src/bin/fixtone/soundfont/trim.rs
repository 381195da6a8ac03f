//! Cuts a bank down to what some songs play.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Parser;
use fixtone::SampleRate;
use fixtone::midi::Message;
use fixtone::midi::file::{MidiFile, Player, Track};
use fixtone::sampling::soundfont::SoundFont;
use fixtone::synth::SoundFontTrimmer;

use super::Failure;
use crate::output::{Output, is_same_file};
use crate::render::song;

/// Writes a bank with only what some songs play. They render to the same bits with it.
#[derive(Parser)]
pub struct Options {
    /// The whole bank.
    #[arg(value_name = "BANK.sf2")]
    bank: PathBuf,
    /// The songs, as Standard MIDI Files.
    #[arg(long = "for", value_name = "SONG.mid", num_args = 1.., required = true)]
    songs: Vec<PathBuf>,
    /// The file to write.
    #[arg(short, long, value_name = "SMALL.sf2")]
    output: PathBuf,
}

fn listen(trimmer: &mut SoundFontTrimmer<'_>, path: &Path) -> Result<(), Failure> {
    let bytes = song::read(path)?;
    let file = MidiFile::new(&bytes)?;
    if file.is_cut_off() {
        crate::report::warn(&format!("{} is cut off; keeping what it plays", path.display()));
    }
    // Only the order of the messages matters, and at this rate the longest rests pass at once.
    let tracks = vec![Track::EMPTY; file.track_count()];
    let mut player = Player::with_tracks(SampleRate::hz::<1>(), file, tracks)?;
    trimmer.handle(Message::Reset);
    while player.is_playing() {
        player.advance(usize::MAX, |_, message| trimmer.handle(message));
    }
    Ok(())
}

fn naming(path: &Path, cause: impl std::fmt::Display) -> String {
    format!("{}: {cause}", path.display())
}

pub fn run(options: &Options) -> Result<(), Failure> {
    let Options { bank, songs, output } = options;
    if let Some(input) = songs.iter().chain([bank]).find(|input| is_same_file(input, output)) {
        return Err(naming(input, "the output would replace it").into());
    }
    let bytes = fs::read(bank).map_err(|error| naming(bank, format!("cannot read it: {error}")))?;
    let font = SoundFont::new(&bytes).map_err(|error| naming(bank, error))?;
    let mut trimmer = SoundFontTrimmer::new(font);
    for song in songs {
        listen(&mut trimmer, song).map_err(|cause| naming(song, cause))?;
    }
    if trimmer.is_empty() {
        return Err(naming(bank, "the songs play nothing in it, so no bank is left").into());
    }

    let mut small = Vec::new();
    trimmer.write(|piece| small.extend_from_slice(piece));
    let presets = SoundFont::new(&small)?.presets().len();
    let mut file = Output::create(output)?;
    file.file()
        .write_all(&small)
        .map_err(|error| format!("cannot write {}", naming(output, error)))?;
    file.finish()?;
    // A pipe may be carrying the bank, and a closed one is no reason to fail now.
    if output.is_file() {
        let (all, name) = (font.presets().len(), output.display());
        let sizes = format!("{} of {} bytes", small.len(), bytes.len());
        let _ = writeln!(std::io::stdout(), "{name}: {presets} of {all} presets, {sizes}");
    }
    Ok(())
}
