//! Plays a MIDI file, or the built-in tune, through the synth into a WAV file.

mod effects;
mod instrument;
mod preset;
pub mod song;

use std::io::Write;
use std::path::{Path, PathBuf};

use crate::output::is_same_file;
use crate::report::warn;
use crate::wav::{Failure, Wav};
use clap::{Parser, value_parser};
use fixtone::midi::file::MidiFile;
use fixtone::sampling::soundfont::SoundFont;
use fixtone::signal::Frame;
use fixtone::{Decibels, Gain, Sample, SampleRate, Stereo};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use instrument::{BLOCK, Instrument, MOST_VOICES, Sounds};
use preset::Preset;
use song::Song;

const CEILING: Decibels = Decibels::new(-1);
const RATES_WITH_SENDS: std::ops::RangeInclusive<u32> = 7900..=200_000;
/// Room for the last notes' release and the effects' tails.
const LONGEST_TAIL_SECONDS: u64 = 100;

/// Plays a MIDI file, or the built-in tune, into a WAV file.
///
/// It plays on the built-in General MIDI band, unless a SoundFont or a preset is given. A song that
/// would clip is turned down as a whole.
#[derive(Parser)]
#[command(name = "render")]
pub struct Options {
    /// A Standard MIDI File of format 0, 1 or 2.
    #[arg(value_name = "SONG.mid")]
    song: Option<PathBuf>,
    /// The file to write.
    #[arg(short, long, value_name = "OUT.wav", default_value = "fixtone.wav")]
    output: PathBuf,
    /// Samples per second.
    #[arg(long, value_name = "HZ", default_value_t = 48_000, value_parser = value_parser!(u32).range(4000..=384_000))]
    rate: u32,
    /// Play the instruments of a SoundFont 2 bank.
    #[arg(long, value_name = "BANK.sf2", conflicts_with_all = ["preset", "wave"])]
    soundfont: Option<PathBuf>,
    /// Turn off the song's own reverb and chorus sends.
    #[arg(long)]
    dry: bool,
    /// Play every channel on this one sound, and leave out the drums.
    #[arg(long, value_name = "NAME")]
    preset: Option<Preset>,
    /// Another waveform for the presets pluck, pad, bass, lead and keys, which it implies.
    #[arg(long)]
    wave: Option<crate::wave::Wave>,
    /// The most voices at once [default: 64, or 256 with a SoundFont].
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=MOST_VOICES as i64))]
    voices: Option<u16>,
    /// Write one channel instead of two.
    #[arg(long)]
    mono: bool,
    /// Write 24 bits instead of 16 with dither.
    #[arg(long)]
    high_resolution: bool,
    /// The length limit: a longer song is refused.
    #[arg(long, value_name = "MINUTES", default_value_t = 60)]
    max_minutes: u16,
    #[command(flatten)]
    effects: effects::Effects,
}

fn open_bank<'a>(
    path: &Path,
    bytes: &'a mut Vec<u8>,
    output: &Path,
) -> Result<SoundFont<'a>, Failure> {
    *bytes = std::fs::read(path).map_err(|error| format!("cannot read it: {error}"))?;
    if is_same_file(path, output) {
        return Err("the output would replace the bank".into());
    }
    Ok(SoundFont::new(bytes)?)
}

fn open_song<'a>(
    path: &Path,
    bytes: &'a mut Vec<u8>,
    rate: SampleRate,
    options: &Options,
) -> Result<Song<'a>, Failure> {
    *bytes = song::read(path)?;
    if is_same_file(path, &options.output) {
        return Err("the output would replace the song".into());
    }
    let file = MidiFile::new(bytes)?;
    let song = Song::from_file(rate, file)?;
    let (minutes, limit) = (song.seconds() / 60.0, options.max_minutes);
    if minutes > f64::from(limit) {
        return Err(format!(
            "the song lasts {minutes:.1} minutes, over the limit of {limit} (--max-minutes)"
        )
        .into());
    }
    if file.is_cut_off() {
        warn(&format!("{} is cut off; playing what is there", path.display()));
    }
    Ok(song)
}

fn peak(block: &[Stereo]) -> Sample {
    block.iter().map(|frame| frame.peak()).max().unwrap_or_default()
}

fn render(song: &Song<'_>, instrument: &Instrument<'_>, options: &Options) -> Result<(), Failure> {
    let rate = instrument.rate;
    let mut effects = options.effects.build(rate)?;
    let length = (song.seconds() * f64::from(options.rate)).round() as u64;
    let longest = length + LONGEST_TAIL_SECONDS * u64::from(options.rate);
    let (channels, bits) =
        (if options.mono { 1 } else { 2 }, if options.high_resolution { 24 } else { 16 });
    let mut wav = Wav::create(&options.output, rate, channels, bits, longest)?;
    let style = ProgressStyle::with_template("{wide_bar} {percent}%, {eta} left")?;
    let progress =
        ProgressBar::new(2 * length).with_style(style).with_finish(ProgressFinish::AndClear);

    // A rehearsal finds the peak, so that one gain serves the whole song and no note ducks another.
    let mut loudest = Sample::ZERO;
    let drums = instrument.perform(song, length, &mut |block| {
        loudest = loudest.max(peak(block));
        progress.inc(block.len() as u64);
        Ok(())
    })?;
    if drums > 0 {
        let advice = "without --preset and --wave they are played";
        progress.suspend(|| warn(&format!("drum notes left out: {drums}; {advice}")));
    }
    if loudest == Sample::ZERO {
        progress.suspend(|| warn("no note of the song sounds, so the output is silent"));
    }
    let lowering = (loudest.to_decibels() - CEILING).max(Decibels::ZERO);
    let gain = Gain::from(-lowering);

    let (has_effects, mut written) = (!effects.is_empty(), 0);
    let mut record = |block: &mut [Stereo]| {
        block.iter_mut().for_each(|frame| *frame *= gain);
        effects.iter_mut().for_each(|effect| effect.process_block(block));
        progress.inc(block.len() as u64);
        written += block.len() as u64;
        if options.mono {
            wav.write(&block.iter().map(|frame| frame.to_mono()).collect::<Vec<Sample>>())
        } else {
            wav.write(block)
        }
    };
    instrument.perform(song, length, &mut record)?;
    let mut quiet = 0;
    // The other half is for the instrument's own tail.
    for _ in (0..LONGEST_TAIL_SECONDS / 2 * u64::from(options.rate)).step_by(BLOCK) {
        if !has_effects || quiet > rate.samples(options.effects.memory()) as usize {
            break;
        }
        let mut block = [Stereo::ZERO; BLOCK];
        record(&mut block)?;
        quiet = if peak(&block).to_i16() == 0 { quiet + BLOCK } else { 0 };
    }
    progress.finish_and_clear();
    wav.finish()?;

    let (name, seconds) = (options.output.display(), written as f64 / f64::from(options.rate));
    let mut summary = format!("{name}: {seconds:.1} s at {rate}");
    if lowering > Decibels::ZERO {
        summary += &format!(", turned down by {lowering:.1} so as not to clip");
    }
    // A pipe may be carrying the audio, and a closed one is no reason to fail now.
    if options.output.is_file() {
        let _ = writeln!(std::io::stdout(), "{summary}");
    }
    Ok(())
}

pub fn run(options: &Options) -> Result<(), Failure> {
    let (rate, mut bytes) = (SampleRate::new(options.rate)?, Vec::new());
    let song = match &options.song {
        Some(path) => open_song(path, &mut bytes, rate, options)
            .map_err(|cause| format!("{}: {cause}", path.display()))?,
        None => Song::built_in(rate),
    };
    let mut bank = Vec::new();
    let sounds = match (&options.soundfont, options.preset, options.wave) {
        (Some(path), ..) => Sounds::Bank(
            open_bank(path, &mut bank, &options.output)
                .map_err(|cause| format!("{}: {cause}", path.display()))?,
        ),
        (None, None, None) => Sounds::Band,
        (None, preset, wave) => Sounds::Single(preset.unwrap_or(Preset::Keys).patch(wave)?),
    };
    let voices = options
        .voices
        .map_or(if options.soundfont.is_some() { MOST_VOICES } else { 64 }, usize::from);
    let mut is_dry = options.dry || matches!(sounds, Sounds::Single(_));
    if !is_dry && !RATES_WITH_SENDS.contains(&options.rate) {
        warn("the reverb and chorus sends are off, as they need a rate from 7900 to 200000 Hz");
        is_dry = true;
    }
    render(&song, &Instrument { sounds, is_dry, voices, rate }, options)
}
