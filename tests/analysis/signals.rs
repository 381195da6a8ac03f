use std::f64::consts::TAU;

use fixtone::math::Random;
use fixtone::{Analyzer, Sample, SampleRate, Time};
use fixtone_harness::measure::to_sample;

pub const RATES: [u32; 7] = [8000, 11_025, 16_000, 22_050, 32_000, 44_100, 48_000];

/// Evaluates `$body` with `$n` as the window that the documentation gives for a rate.
macro_rules! with_window {
    ($rate:expr, $n:ident => $body:expr) => {
        match $rate {
            ..=12_000 => {
                const $n: usize = 256;
                $body
            }
            12_001..=24_000 => {
                const $n: usize = 512;
                $body
            }
            _ => {
                const $n: usize = 1024;
                $body
            }
        }
    };
}

pub(crate) use with_window;

pub fn seconds(time: Time) -> f64 {
    f64::from(time.to_micros()) / 1e6
}

/// The times from `start` up to `end` at a tempo.
pub fn grid(bpm: f64, start: f64, end: f64) -> Vec<f64> {
    (0..).map(|beat| start + f64::from(beat) * 60.0 / bpm).take_while(|&time| time < end).collect()
}

/// The signed distance from the nearest of `truth`.
pub fn error(time: f64, truth: &[f64]) -> f64 {
    truth
        .iter()
        .map(|true_time| time - true_time)
        .min_by(|a, b| a.abs().total_cmp(&b.abs()))
        .unwrap()
}

#[derive(Clone, Copy, Debug)]
pub enum Click {
    Impulse,
    Beep,
    Burst,
    Thump,
}

pub const CLICKS: [Click; 4] = [Click::Impulse, Click::Beep, Click::Burst, Click::Thump];

#[derive(Clone)]
pub struct Audio {
    pub rate: u32,
    pub samples: Vec<f64>,
}

impl Audio {
    pub fn silence(rate: u32, seconds: f64) -> Self {
        Self { rate, samples: vec![0.0; (seconds * f64::from(rate)) as usize] }
    }

    pub fn sample_rate(&self) -> SampleRate {
        SampleRate::new(self.rate).unwrap()
    }

    /// Adds `length` seconds of a function of the time since `start`.
    pub fn with(mut self, start: f64, length: f64, mut wave: impl FnMut(f64) -> f64) -> Self {
        let rate = f64::from(self.rate);
        let samples = self.samples.iter_mut().skip((start * rate).round() as usize);
        for (n, sample) in samples.take((length * rate).ceil() as usize).enumerate() {
            *sample += wave(n as f64 / rate);
        }
        self
    }

    pub fn with_tone(self, frequency: f64, amplitude: f64) -> Self {
        self.with(0.0, f64::MAX, |t| amplitude * (TAU * frequency * t).sin())
    }

    /// White noise, of an RMS level of `amplitude` / √3.
    pub fn with_noise(self, amplitude: f64) -> Self {
        let mut random = Random::new(7);
        self.with(0.0, f64::MAX, |_| amplitude * f64::from(random.next_sample().to_f32()))
    }

    pub fn with_clicks(mut self, click: Click, amplitude: f64, times: &[f64]) -> Self {
        let mut random = Random::new(3);
        for &time in times {
            self = self.with(time, 0.2, |t| {
                let wave = match click {
                    Click::Impulse => f64::from(t == 0.0),
                    Click::Beep => (TAU * 1000.0 * t).sin() * (-t / 0.01).exp(),
                    Click::Burst => f64::from(random.next_sample().to_f32()) * (-t / 0.005).exp(),
                    Click::Thump => (TAU * 80.0 * t).sin() * (-t / 0.025).exp(),
                };
                amplitude * wave
            });
        }
        self
    }

    /// Every reading, with the time of the sample that completed it.
    pub fn through<A: Analyzer>(&self, mut analyzer: A) -> Vec<(f64, A::Reading)> {
        let heard = |(n, &sample): (usize, &f64)| {
            let reading = analyzer.push(to_sample(sample))?;
            Some(((n + 1) as f64 / f64::from(self.rate), reading))
        };
        self.samples.iter().enumerate().filter_map(heard).collect()
    }

    pub fn to_samples(&self) -> Vec<Sample> {
        self.samples.iter().map(|&sample| to_sample(sample)).collect()
    }
}
