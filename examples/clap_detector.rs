//! A light that two claps switch: `cargo run --example clap_detector`.

use fixtone::analysis::{OnsetConfig, OnsetDetector};
use fixtone::envelope::{Adsr, AdsrConfig};
use fixtone::oscillator::{PinkNoise, WhiteNoise};
use fixtone::{Analyzer, ConfigError, Decibels, Fraction, Sample, SampleRate, Source, Time};

const RATE: SampleRate = SampleRate::hz::<16_000>();
const BLOCK_TIME: Time = Time::millis(10);
const CLAPS: OnsetConfig =
    OnsetConfig::new().with_gate(Decibels::new(-40)).with_minimum_gap(Time::millis(120));

/// Stands in for a microphone in a quiet room, with claps at these milliseconds.
fn microphone(claps: &[u32]) -> impl Iterator<Item = (Time, [Sample; 160])> {
    let burst = AdsrConfig::new().with_attack(Time::millis(1)).with_release(Time::millis(60));
    let mut hands = WhiteNoise::new(1).multiply(Adsr::new(RATE, burst));
    let mut room = PinkNoise::new(2).amplify(Decibels::new(-40));
    (0..6000).step_by(BLOCK_TIME.to_millis() as usize).map(move |millis| {
        if claps.contains(&millis) {
            hands.second_mut().trigger();
        }
        let mut block = [Sample::ZERO; 160];
        (&mut hands).mix(&mut room).fill(&mut block);
        (Time::millis(millis), block)
    })
}

fn main() -> Result<(), ConfigError> {
    let mut detector: OnsetDetector = OnsetDetector::new(RATE, CLAPS)?;
    let (mut first_clap, mut is_lit): (Option<Time>, bool) = (None, false);

    for (now, block) in microphone(&[1000, 1300, 3000, 4500, 4850]) {
        detector.push_block(&block, &mut |onset| {
            if onset.strength < Fraction::HALF {
                return;
            }
            match first_clap.take() {
                Some(first) if now - first < Time::millis(600) => {
                    is_lit = !is_lit;
                    println!("{now}: light {}", if is_lit { "on" } else { "off" });
                }
                _ => first_clap = Some(now),
            }
        });
    }
    Ok(())
}
