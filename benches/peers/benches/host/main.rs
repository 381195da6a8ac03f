//! Times every entry with criterion, then prints speed and accuracy side by side.

mod clock;
mod float_peers;
mod soundfont;

fn main() {
    let mut clock = clock::Clock::from_args();
    fixtone_peers::run(&mut clock);
    float_peers::run(&mut clock);
    soundfont::run(&mut clock);
    clock.finish();
}
