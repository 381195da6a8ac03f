//! The real FFT of 512 points, its magnitudes, and the complex FFT of 256, per transform.

use core::array::from_fn;
use core::f64::consts::TAU;
use core::hint::black_box;

use embedded_audio::{AudioSpectrumAnalyzer, WindowType};
use fixed_dsp::transform::{RfftI16, RfftI32};
use fixtone::Sample;
use fixtone::spectrum::{Complex, Spectrum, fft};
use nanoaudio::analysis::{self, Analyzer, Window};
use nanoaudio::{Fixed, Float};

use crate::accuracy::Snr;
use crate::word::noise;
use crate::{Entry, Judge, OURS, RATE_HZ, Word};

pub const SIZE: usize = 512;
const MAGNITUDES: &str = "magnitudes512";

/// A real or complex input.
trait Point: Copy {
    type Part: Word;
    fn draw(next: impl FnMut() -> Self::Part) -> Self;
    fn parts(self) -> [f64; 2];
}

impl<W: Word> Point for W {
    type Part = W;

    fn draw(mut next: impl FnMut() -> W) -> W {
        next()
    }

    fn parts(self) -> [f64; 2] {
        [self.to_f64(), 0.0]
    }
}

macro_rules! complex_point {
    ($type:ty, $part:ty) => {
        impl Point for $type {
            type Part = $part;

            fn draw(mut next: impl FnMut() -> $part) -> Self {
                Self::new(next(), next())
            }

            fn parts(self) -> [f64; 2] {
                [self.re, self.im].map(Word::to_f64)
            }
        }
    };
}

complex_point!(Complex, Sample);
complex_point!(microfft::Complex32, f32);

fn real(library: &'static str) -> Entry {
    Entry { work: "rfft512", library }
}

pub(crate) fn run(judge: &mut impl Judge) {
    enter(
        judge,
        real(OURS),
        Spectrum::new(),
        |input: &mut [Sample; SIZE], spectrum| spectrum.transform(input),
        |_, spectrum, k| spectrum.bin(k).map_or([0.0; 2], Complex::parts),
    );
    enter(
        judge,
        real("microfft_f32"),
        (),
        |input, ()| _ = microfft::real::rfft_512(input),
        |parts, (), k| interleaved(parts, k).map(|part| part / SIZE as f64),
    );

    let (long, short) = (RfftI32::new(SIZE, false, true), RfftI16::new(SIZE, false, true));
    enter_interleaved(judge, "fixed_dsp_i32", |input, output| long.run(input, output));
    enter_interleaved(judge, "fixed_dsp_i16", |input, output| short.run(input, output));

    let complex = |library| Entry { work: "fft256", library };
    enter(judge, complex(OURS), (), |points, ()| fft::<256>(points), |bins, (), k| bins[k].parts());
    enter(
        judge,
        complex("microfft_f32"),
        (),
        |points, ()| _ = microfft::complex::cfft_256(points),
        |bins, (), k| bins[k].parts().map(|part| part / 256.0),
    );
    magnitudes(judge);
}

/// Without a window, since embedded-audio-core would work out its own afresh on every call.
fn magnitudes(judge: &mut impl Judge) {
    let mut spectrum = Spectrum::new();
    enter_magnitudes(judge, OURS, 1.0, |input, output| {
        spectrum.transform(input);
        store(output, spectrum.bins().map(Complex::magnitude));
    });

    macro_rules! nanoaudio {
        ($library:literal, $format:ty) => {
            let spectrum = analysis::Spectrum::<$format, SIZE>::new(RATE_HZ);
            let mut spectrum = spectrum.with_channel(0).with_window(Window::Rectangular);
            enter_magnitudes(judge, $library, 2.0, |input, output| {
                input.iter().for_each(|&sample| spectrum.analyze(&[sample]));
                store(output, spectrum.magnitudes());
            });
        };
    }
    nanoaudio!("nanoaudio_i32", Fixed);
    nanoaudio!("nanoaudio_f32", Float);

    enter_magnitudes(judge, "embedded_audio_core_f32", SIZE as f64, |input, output| {
        AudioSpectrumAnalyzer::analyze_spectrum(input, WindowType::Rectangular, output);
    });
}

fn store<W>(output: &mut [W], values: impl Iterator<Item = W>) {
    output.iter_mut().zip(values).for_each(|(slot, value)| *slot = value);
}

/// Enters a transform that writes the magnitudes of the DFT over its size, times `scale`.
fn enter_magnitudes<W: Word>(
    judge: &mut impl Judge,
    library: &'static str,
    scale: f64,
    transform: impl FnMut(&mut [W; SIZE], &mut [W; SIZE / 2]),
) {
    let entry = Entry { work: MAGNITUDES, library };
    enter(judge, entry, [W::default(); SIZE / 2], transform, |_, magnitudes, k| {
        [magnitudes[k].to_f64() / scale, 0.0]
    });
}

/// Enters a transform that writes the DFT over its size as real and imaginary parts in turn.
pub fn enter_interleaved<W: Word>(
    judge: &mut impl Judge,
    library: &'static str,
    transform: impl FnMut(&mut [W; SIZE], &mut [W; 2 * SIZE]),
) {
    enter(judge, real(library), [W::default(); 2 * SIZE], transform, |_, parts, k| {
        interleaved(parts, k)
    });
}

fn interleaved<W: Word>(parts: &[W], k: usize) -> [f64; 2] {
    [parts[2 * k].to_f64(), parts[2 * k + 1].to_f64()]
}

/// `bin` reads the DFT over its size from what `transform` has left in the input and the output.
fn enter<P: Point, Output, const N: usize>(
    judge: &mut impl Judge,
    entry: Entry,
    mut output: Output,
    mut transform: impl FnMut(&mut [P; N], &mut Output),
    bin: impl Fn(&[P; N], &Output, usize) -> [f64; 2],
) {
    let block = |level| {
        let mut next = noise(level);
        from_fn(|_| P::draw(&mut next))
    };
    judge.time(entry, 1, &block(-6.0), &mut |input| {
        transform(black_box(input), black_box(&mut output));
    });

    let roots: [_; N] = from_fn(|n| libm::sincos(-TAU * n as f64 / N as f64));
    for (measure, level) in [("snr6", -6.0), ("snr40", -40.0)] {
        let mut input = block(level);
        let exact_input = input.map(|point| point.parts().map(|part| part / N as f64));
        transform(&mut input, &mut output);

        // The libraries pack a real transform's first and last bins differently, so those are left out.
        let mut snr = Snr::default();
        for k in 1..N / 2 {
            let mut exact =
                exact_input.iter().enumerate().fold([0.0; 2], |[re, im], (n, [x, y])| {
                    let (sin, cos) = roots[k * n % N];
                    [re + x * cos - y * sin, im + x * sin + y * cos]
                });
            if entry.work == MAGNITUDES {
                exact = [libm::hypot(exact[0], exact[1]), 0.0];
            }
            for (exact, part) in exact.into_iter().zip(bin(&input, &output, k)) {
                snr.add(exact, part);
            }
        }
        judge.accuracy(entry, measure, snr.decibels());
    }
}
