//! Recordings to play, and the measures that the tests share.

use fixtone::oscillator::Clip;
use fixtone::{Hertz, SampleRate, Source};
use fixtone_harness::measure::{Spectrum, decibels, peak, render, sine};

pub const RATE: SampleRate = SampleRate::hz::<48_000>();

pub fn clip(rate: u32, signal: &[f64]) -> Clip<'static> {
    let samples: Vec<i16> = signal.iter().map(|x| (x * 32_768.0).round() as i16).collect();
    Clip::new(SampleRate::new(rate).unwrap(), samples.leak())
}

/// A −6 dBFS sine, with its frequency as the root.
pub fn tone(rate: u32, frequency: i32, length: usize) -> Clip<'static> {
    clip(rate, &sine(frequency.into(), rate.into(), 0.5, length)).with_root(Hertz::new(frequency))
}

pub fn spectrum(source: &mut impl Source) -> Spectrum {
    Spectrum::new(&render(source, 16_384), 48_000.0)
}

/// The peak above 4 kHz, in dBFS. A jump of 0.01 reads −54 dBFS.
pub fn click(signal: &[f64]) -> f64 {
    let high_pass = |signal: Vec<f64>, _| {
        let mut low = 0.0;
        let step = |x: f64| {
            low += 0.33 * (x - low);
            x - low
        };
        signal.into_iter().map(step).collect()
    };
    decibels(peak(&(0..4).fold(signal.to_vec(), high_pass)[100..]))
}

/// The output before and after a change, which comes at the crest of a tone of 200 Hz.
pub fn around<S: Source>(source: &mut S, change: impl FnOnce(&mut S)) -> Vec<f64> {
    let mut output = render(source, 9660);
    change(source);
    output.extend(render(source, 9600));
    output
}
