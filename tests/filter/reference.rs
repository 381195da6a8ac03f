//! Filters in `f64`, from the formulas of Bristow-Johnson's Audio EQ Cookbook, and the measures
//! that compare ours with them.

use std::f64::consts::TAU;

use fixtone::filter::Response;
use fixtone::{Hertz, Processor, Sample, SampleRate};
use fixtone_harness::measure::{decibels, rms, sine, through, to_f64};
use rustfft::num_complex::Complex64;

pub const RATE: SampleRate = SampleRate::hz::<48_000>();

pub fn hertz(frequency: f64) -> Hertz {
    Hertz::from_bits((frequency * 32_768.0).round() as i32)
}

#[derive(Clone, Copy, Debug)]
pub struct Exact {
    b: [f64; 3],
    a: [f64; 3],
}

impl Exact {
    /// `frequency` is in cycles a sample.
    pub fn new(response: Response, frequency: f64, q: f64) -> Self {
        let (sin, cos) = (TAU * frequency).sin_cos();
        let alpha = sin / (2.0 * q);
        let a = [1.0 + alpha, -2.0 * cos, 1.0 - alpha];
        let amplitude = |gain: fixtone::Decibels| 10f64.powf(f64::from(gain.to_f32()) / 40.0);
        // A high shelf is a low shelf mirrored about a quarter of the rate.
        let shelf = |gain: f64, mirror: f64| {
            let (up, down, cos) = (gain + 1.0, gain - 1.0, mirror * cos);
            let width = 2.0 * gain.sqrt() * alpha;
            let (zero, pole) = (up - down * cos, up + down * cos);
            let b = [zero + width, mirror * 2.0 * (down - up * cos), zero - width];
            (b.map(|b| gain * b), [pole + width, mirror * -2.0 * (down + up * cos), pole - width])
        };
        let (b, a) = match response {
            Response::LowPass => ([0.5, 1.0, 0.5].map(|b| b * (1.0 - cos)), a),
            Response::HighPass => ([0.5, -1.0, 0.5].map(|b| b * (1.0 + cos)), a),
            Response::BandPass => ([alpha, 0.0, -alpha], a),
            Response::Notch => ([1.0, a[1], 1.0], a),
            Response::AllPass => ([a[2], a[1], a[0]], a),
            Response::Peak(gain) => {
                let (above, below) = (alpha * amplitude(gain), alpha / amplitude(gain));
                ([1.0 + above, a[1], 1.0 - above], [1.0 + below, a[1], 1.0 - below])
            }
            Response::LowShelf(gain) => shelf(amplitude(gain), 1.0),
            Response::HighShelf(gain) => shelf(amplitude(gain), -1.0),
            _ => unimplemented!("{response:?} has no reference"),
        };
        Self { b: b.map(|b| b / a[0]), a: a.map(|value| value / a[0]) }
    }

    pub fn gain(&self, frequency: f64) -> f64 {
        let z = Complex64::cis(-TAU * frequency);
        let at = |[c0, c1, c2]: [f64; 3]| c0 + z * (c1 + z * c2);
        (at(self.b) / at(self.a)).norm()
    }

    /// Samples in which the slower pole falls by 100 dB.
    pub fn settling(&self) -> usize {
        let root = Complex64::from(self.a[1] * self.a[1] - 4.0 * self.a[2]).sqrt();
        let radius = (root + self.a[1]).norm().max((root - self.a[1]).norm()) / 2.0;
        50 + (-11.5 / radius.ln()) as usize
    }

    pub fn run(&self, signal: &[f64]) -> Vec<f64> {
        let ([b0, b1, b2], [_, a1, a2], mut state) = (self.b, self.a, [0.0; 2]);
        let step = |&x: &f64| {
            let y = b0 * x + state[0];
            state = [b1 * x - a1 * y + state[1], b2 * x - a2 * y];
            y
        };
        signal.iter().map(step).collect()
    }
}

/// The steady gain for a −6 dBFS sine of `frequency` cycles a sample, by a least-squares fit.
pub fn measured_gain(filter: &mut impl Processor, frequency: f64, settling: usize) -> f64 {
    filter.reset();
    let (turn, mut phasor) = (Complex64::cis(TAU * frequency), Complex64::from(0.5));
    let [mut cc, mut ss, mut cs, mut yc, mut ys] = [0.0; 5];
    for n in 0..settling + 200 + (2.0 / frequency) as usize {
        let y = to_f64(filter.process(Sample::from_bits((phasor.im * 134_217_728.0) as i32)));
        if n >= settling {
            let Complex64 { re: c, im: s } = phasor;
            (cc, ss, cs, yc, ys) = (cc + c * c, ss + s * s, cs + c * s, yc + y * c, ys + y * s);
        }
        phasor *= turn;
    }
    (yc * ss - ys * cs).hypot(ys * cc - yc * cs) / (cc * ss - cs * cs)
}

/// The worst difference in decibels from 20 Hz to 0.45 times the rate, where `exact` is above
/// −60 dB. The points are an octave apart, with more close to `corner`.
pub fn response_error(
    filter: &mut impl Processor,
    (rate, corner): (f64, f64),
    settling: usize,
    exact: impl Fn(f64) -> f64,
) -> f64 {
    let octaves = (0..12).map(|octave| 20.0 * 2f64.powi(octave));
    let near = [0.9, 0.995, 1.0, 1.02].map(|ratio| ratio * corner);
    let points =
        octaves.chain(near).chain([0.45 * rate]).filter(|f| (20.0..=0.45 * rate).contains(f));
    let audible = points.map(|frequency| frequency / rate).filter(|&point| exact(point) > 1e-3);
    let error = |point| decibels(measured_gain(filter, point, settling) / exact(point)).abs();
    audible.map(error).fold(0.0, f64::max)
}

/// How far the difference between two outputs lies below a −6 dBFS sine, in decibels.
pub fn error_margin(ours: &[f64], exact: &[f64]) -> f64 {
    let error: Vec<f64> = ours.iter().zip(exact).map(|(ours, exact)| ours - exact).collect();
    decibels(0.5 / 2f64.sqrt() / rms(&error))
}

/// The peak of what a change adds to a −6 dBFS tone of 200 Hz above 4 kHz, in dBFS, and the peak
/// of the whole output.
pub fn click<F: Processor>(mut filter: F, change: impl FnOnce(&mut F)) -> (f64, f64) {
    use fixtone_harness::measure::peak;
    let tone = sine(200.0, 48_000.0, 0.5, 20_000);
    let mut output = through(&mut filter, &tone[..10_040]);
    change(&mut filter);
    output.extend(through(&mut filter, &tone[10_040..]));
    let high_pass = Exact::new(Response::HighPass, 4000.0 / 48_000.0, 0.7);
    let treble = high_pass.run(&high_pass.run(&high_pass.run(&output)));
    (decibels(peak(&treble[10_000..])), peak(&output[10_000..]))
}

/// Whether silence in leads to silence out within `seconds`, and stays there.
pub fn falls_silent(filter: &mut impl Processor, seconds: usize) -> bool {
    let mut block = [Sample::ZERO; 4800];
    let mut is_silent = || {
        block.fill(Sample::ZERO);
        filter.process_block(&mut block);
        block == [Sample::ZERO; 4800]
    };
    (0..10 * seconds).any(|_| is_silent()) && is_silent()
}
