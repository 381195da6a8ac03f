//! The host programs, run as a user runs them.

mod recipes;
mod render;
mod tone;

use std::path::Path;
use std::process::{Command, Output};

use tempfile::TempDir;

/// The first channel of a WAV file.
struct Audio {
    samples: Vec<f64>,
    spec: hound::WavSpec,
}

impl Audio {
    fn read(path: &Path) -> Self {
        let reader = hound::WavReader::open(path).unwrap();
        let spec = reader.spec();
        let codes = reader.into_samples::<i32>().step_by(spec.channels.into());
        let scale = f64::from(1 << (spec.bits_per_sample - 1));
        Self { samples: codes.map(|code| f64::from(code.unwrap()) / scale).collect(), spec }
    }

    fn seconds(&self) -> f64 {
        self.samples.len() as f64 / f64::from(self.spec.sample_rate)
    }
}

/// Runs a program in an empty folder that holds only `song.mid`.
fn run(program: &Command, song: &[u8], arguments: &str) -> (TempDir, Output) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("song.mid"), song).unwrap();
    let mut command = Command::new(program.get_program());
    let output = command.args(arguments.split_whitespace()).current_dir(&folder).output().unwrap();
    (folder, output)
}

fn audio(program: &Command, song: &[u8], arguments: &str) -> Audio {
    let (folder, output) = run(program, song, &format!("{arguments} -o out.wav"));
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Audio::read(&folder.path().join("out.wav"))
}

fn assert_refused(program: &Command, song: &[u8], arguments: &str, cause: &str) {
    let (folder, output) = run(program, song, arguments);
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(1), "{message}");
    assert!(message.contains(cause) && message.lines().count() == 1, "{message}");
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 1, "nothing is left behind");
    assert_eq!(std::fs::read(folder.path().join("song.mid")).unwrap(), song);
}
