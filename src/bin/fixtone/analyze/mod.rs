//! Runs a recording through the analysers, as firmware would run a microphone, in constant memory.

mod csv;
mod listener;
mod plot;
mod progress;
mod recording;
mod settings;
mod summary;
mod timeline;

use std::error::Error;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::{Parser, ValueEnum, value_parser};
use fixtone::analysis::{Bands, MusicReading, PitchReading};

use crate::output::{Output, is_same_file};
use csv::Csv;
use listener::{BARS, Listener};
use progress::Progress;
use recording::Facts;
use settings::Settings;
use summary::Summary;
use timeline::Timeline;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Finds the levels, onsets, tempo, beats or pitch of a recording. With no option, prints a summary.
#[derive(Parser)]
#[command(name = "analyze")]
pub struct Options {
    /// A WAV, AIFF, CAF, AU, FLAC, MP3, AAC, M4A or Ogg Vorbis file, or - for standard input
    #[arg(default_value = "-", hide_default_value = true)]
    file: PathBuf,
    /// Print only a line for each event: its time in seconds, then when it was reported or its hertz
    #[arg(long, value_name = "onsets|beats|pitch")]
    events: Option<Events>,
    /// Write every reading, one each 8 ms, as a table
    #[arg(long, value_name = "OUT")]
    csv: Option<PathBuf>,
    /// Draw the waveform, bands, flux, onsets and beats
    #[arg(long, value_name = "OUT.svg")]
    plot: Option<PathBuf>,
    /// Hear one channel, counted from 1, instead of the mean of all
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..))]
    channel: Option<u16>,
    #[command(flatten)]
    settings: Settings,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Events {
    Onsets,
    Beats,
    Pitch,
}

/// The analysers that the options call for, and what they have found so far.
struct Analysis {
    music: Option<Listener<MusicReading<BARS>>>,
    pitch: Option<Listener<PitchReading>>,
    events: Option<Events>,
    bars: Bands<BARS>,
    csv: Option<Csv>,
    plot: Option<(Output, Timeline)>,
    summary: Summary,
}

impl Analysis {
    fn new(options: &Options, rate: u32) -> Result<Self> {
        let Options { events, csv, plot, settings, .. } = options;
        let (music, bars) = Listener::for_music(rate, settings)?;
        let wants_pitch = *events == Some(Events::Pitch);
        Ok(Self {
            music: (!wants_pitch || csv.is_some() || plot.is_some()).then_some(music),
            pitch: wants_pitch.then(|| Listener::for_pitch(rate, settings)).transpose()?,
            events: *events,
            bars,
            csv: csv.as_deref().map(|path| Csv::create(path, &bars)).transpose()?,
            plot: plot.as_deref().map(Output::create).transpose()?.map(|it| (it, Timeline::new())),
            summary: Summary::new(),
        })
    }

    /// Gives the lines for the events that the samples complete.
    fn hear(&mut self, samples: &[f32]) -> Result<String> {
        let mut lines = String::new();
        self.summary.add_samples(samples);
        for moment in self.music.iter_mut().flat_map(|music| music.hear(samples)) {
            let event = match self.events {
                Some(Events::Onsets) => moment.onset(),
                Some(Events::Beats) => moment.beat(),
                _ => None,
            };
            if let Some(time) = event {
                lines += &format!("{time:.4} {:.4}\n", moment.reported);
            }
            if let Some(csv) = &mut self.csv {
                csv.add(&moment)?;
            }
            if let Some((_, timeline)) = &mut self.plot {
                timeline.add(&moment);
            }
            self.summary.add(&moment);
        }
        let pitches = self.pitch.iter_mut().flat_map(|pitch| pitch.hear(samples));
        for (time, hertz) in pitches.filter_map(|moment| moment.pitch()) {
            lines += &format!("{time:.4} {hertz:.3}\n");
        }
        Ok(lines)
    }

    fn finish(self, options: &Options, facts: &Facts) -> Result<()> {
        let Facts { seconds, rate, channels, .. } = *facts;
        let name = recording::name(&options.file);
        if let Some(((mut output, timeline), path)) = self.plot.zip(options.plot.as_ref()) {
            let short_name = Path::new(&name).file_name().unwrap_or_default().display();
            let title = format!("{short_name}: {}", self.summary.headline());
            let svg = plot::draw(&title, seconds, &timeline, &self.bars)?;
            output.file().write_all(svg.as_bytes()).map_err(|error| cannot_write(path, &error))?;
            output.finish()?;
        }
        if let Some(csv) = self.csv {
            csv.finish()?;
        }
        if self.events.is_some() {
            return Ok(());
        }
        let (plural, summary) = (if channels == 1 { "" } else { "s" }, self.summary);
        print(format_args!(
            "{name}: {seconds:.2} s, {rate} Hz, {channels} channel{plural}\n{summary}"
        ))
    }
}

pub fn run(options: &Options) -> Result<()> {
    if recording::file(&options.file).is_none() && io::stdin().is_terminal() {
        return Err("name a recording, or pipe one in; --help lists the options".into());
    }
    options.settings.check()?;
    check_distinct(options)?;
    let (progress, mut analysis) = (Progress::new(), None);
    let facts =
        recording::read(&options.file, options.channel, &progress, &mut |rate, samples| {
            let analysis = match &mut analysis {
                Some(analysis) => analysis,
                None => analysis.insert(Analysis::new(options, rate)?),
            };
            let lines = analysis.hear(samples)?;
            progress.heard(analysis.summary.samples() / u64::from(rate));
            if lines.is_empty() {
                Ok(())
            } else {
                progress.suspend(|| print(format_args!("{lines}")))
            }
        })?;
    drop(progress);
    for warning in &facts.warnings {
        crate::report::warn(&format!("{} {warning}", recording::name(&options.file)));
    }
    analysis.map_or(Ok(()), |analysis| analysis.finish(options, &facts))
}

fn cannot_write(path: &Path, error: &io::Error) -> Box<dyn Error> {
    format!("cannot write {}: {error}", path.display()).into()
}

/// A reader that leaves early, as `head` does, must not cost the output files.
fn print(text: std::fmt::Arguments<'_>) -> Result<()> {
    match io::stdout().write_fmt(text) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot print: {error}").into())
        }
        _ => Ok(()),
    }
}

/// Refuses to write over the recording, or one output over the other.
fn check_distinct(options: &Options) -> Result<()> {
    let recording = recording::file(&options.file).unwrap_or(Path::new("/dev/stdin"));
    let mut taken = vec![(recording, "the recording")];
    for (path, role) in [(&options.csv, "the table"), (&options.plot, "the plot")] {
        let Some(path) = path else { continue };
        if let Some((_, other)) = taken.iter().find(|(earlier, _)| is_same_file(earlier, path)) {
            return Err(
                format!("cannot write {role} to {}: that is {other}", path.display()).into()
            );
        }
        taken.push((path, role));
    }
    Ok(())
}
