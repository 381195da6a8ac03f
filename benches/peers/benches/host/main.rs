//! Times every entry with criterion, then prints speed and accuracy side by side.

mod clock;
mod float_peers;

fn main() {
    let mut clock = clock::Clock::from_args();
    fixtone_peers::run(&mut clock);
    float_peers::run(&mut clock);
    clock.finish();
}
