//! The same as `fixtone tone`.

#[expect(dead_code, reason = "a tone has no input to keep from its output")]
#[path = "../src/bin/fixtone/output.rs"]
mod output;
#[path = "../src/bin/fixtone/report.rs"]
mod report;
#[path = "../src/bin/fixtone/tone.rs"]
mod tone;
#[path = "../src/bin/fixtone/wav.rs"]
mod wav;
#[path = "../src/bin/fixtone/wave.rs"]
mod wave;

use clap::Parser;

fn main() -> std::process::ExitCode {
    report::exit_status(tone::run(&tone::Options::parse()))
}
