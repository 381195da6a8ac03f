//! A doorbell from one oscillator and one envelope: `cargo run --example beeper`.

use std::error::Error;

use fixtone::envelope::{Adsr, AdsrConfig};
use fixtone::oscillator::Sine;
use fixtone::{Hertz, Pitch, Sample, SampleRate, Source, Time};

const RATE: SampleRate = SampleRate::hz::<16_000>();
const CHIME: AdsrConfig = AdsrConfig::new().with_release(Time::millis(900));

fn main() -> Result<(), Box<dyn Error>> {
    let (mut tone, mut envelope) = (Sine::new(RATE, Hertz::ZERO), Adsr::new(RATE, CHIME));
    let sample_format = hound::SampleFormat::Int;
    let spec = hound::WavSpec {
        channels: 1,
        sample_rate: RATE.to_hz(),
        bits_per_sample: 16,
        sample_format,
    };
    let mut wav = hound::WavWriter::create("beeper.wav", spec)?;

    for (note, millis) in [(76, 400), (72, 1000)] {
        tone.set_frequency(Pitch::note(note));
        envelope.trigger();
        for _ in 0..RATE.samples(Time::millis(millis)) {
            // In firmware, this line is the body of the timer interrupt.
            let sample: Sample = tone.next_sample() * envelope.next_sample();
            wav.write_sample(sample.to_i16())?;
        }
    }
    wav.finalize()?;
    println!("wrote beeper.wav");
    Ok(())
}
