//! Low-pass filters on noise at −6 dBFS, per sample, in blocks of 64.

use core::array::from_fn;
use core::f64::consts::TAU;
use core::hint::black_box;

use biquad::Biquad as _;
use dsp_fixedpoint::Q32;
use dsp_process::SplitInplace;
use embedded_audio::{BiquadAudioFilter, BiquadAudioFilterQ15};
use fixtone::filter::{Biquad, Response, Svf, SvfMode};
use fixtone::{Hertz, Processor};
use fixtone_harness::BLOCK;
use idsp::iir::{DirectForm1, DirectForm1Dither, DirectForm1Wide, DirectForm2Transposed};
use nanoaudio::synth::{Filter, FilterSettings};
use nanoaudio::{Fixed, Float};

use crate::accuracy::Snr;
use crate::loops::{each, in_fours};
use crate::word::noise;
use crate::{Entry, Judge, OURS, RATE, RATE_HZ, SAMPLE_RATE, Word};

const BLOCKS: usize = 16;
/// Long enough for 17 cycles of the lowest cutoff.
const ACCURACY_BLOCKS: usize = 256;

/// An easy biquad, and one whose poles are so near 1 that rounding shows.
pub const BIQUADS: [LowPass; 2] =
    [LowPass { work: "biquad", hertz: 1000 }, LowPass { work: "biquad_50_hz", hertz: 50 }];
pub const SVF: LowPass = LowPass { work: "svf", hertz: 1000 };

/// A second-order low-pass with a flat pass band, by the bilinear transform.
#[derive(Clone, Copy, Debug)]
pub struct LowPass {
    pub work: &'static str,
    pub hertz: i32,
}

impl LowPass {
    pub const Q: f64 = Biquad::FLAT_Q.to_bits() as f64 / 65_536.0;

    /// The weights of x₀, x₁, x₂, y₁ and y₂ in y₀.
    pub fn weights(self) -> [f64; 5] {
        let (sin, cos) = libm::sincos(TAU * f64::from(self.hertz) / RATE);
        let alpha = sin / (2.0 * Self::Q);
        let edge = (1.0 - cos) / 2.0;
        [edge, 2.0 * edge, edge, 2.0 * cos, alpha - 1.0].map(|weight| weight / (1.0 + alpha))
    }

    /// Enters a silent filter. Its error against `f64` includes that of its coefficients.
    pub fn enter<W: Word, Filter>(
        self,
        judge: &mut impl Judge,
        library: &'static str,
        mut filter: Filter,
        process: impl Fn(&mut Filter, &mut [W]),
    ) {
        let entry = Entry { work: self.work, library };
        let (mut next, weights) = (noise::<W>(-6.0), self.weights());
        let (mut history, mut snr) = ([0.0; 4], Snr::default());
        for _ in 0..ACCURACY_BLOCKS {
            let input: [W; BLOCK] = from_fn(|_| next());
            let mut output = input;
            process(&mut filter, &mut output);
            for (x0, y0) in input.into_iter().map(W::to_f64).zip(output.map(W::to_f64)) {
                let [x1, x2, y1, y2] = history;
                let exact: f64 = [x0, x1, x2, y1, y2].iter().zip(weights).map(|(v, w)| v * w).sum();
                history = [x0, x1, exact, y1];
                snr.add(exact, y0);
            }
        }

        time(judge, entry, filter, process);
        judge.accuracy(entry, "snr", snr.decibels());
    }
}

/// Times a filter.
pub fn time<W: Word, Filter>(
    judge: &mut impl Judge,
    entry: Entry,
    mut filter: Filter,
    process: impl Fn(&mut Filter, &mut [W]),
) {
    let mut next = noise::<W>(-6.0);
    let input: [W; BLOCKS * BLOCK] = from_fn(|_| next());
    judge.time(entry, input.len() as u32, &input, &mut |audio| {
        for block in audio.chunks_exact_mut(BLOCK) {
            process(black_box(&mut filter), black_box(block));
        }
    });
}

/// nanoaudio's settings for a low-pass. Its resonance takes the damping from 2 down to 1/16.
pub(crate) fn nanoaudio_low_pass(hertz: i32, q: f64) -> FilterSettings {
    FilterSettings::low_pass(hertz as f32, ((2.0 - 1.0 / q) / (2.0 - 1.0 / 16.0)) as f32)
}

pub(crate) fn run(judge: &mut impl Judge) {
    for design in BIQUADS {
        let cutoff = Hertz::new(design.hertz);
        let ours = Biquad::new(SAMPLE_RATE, Response::LowPass, cutoff, Biquad::FLAT_Q);
        design.enter(judge, OURS, ours.expect("the cutoff is in range"), Biquad::process_block);

        idsp::<Q32<30>, i32, DirectForm1<i32>>(judge, design, "idsp_i32");
        idsp::<Q32<30>, i32, DirectForm1Dither>(judge, design, "idsp_dither_i32");
        idsp::<Q32<30>, i32, DirectForm1Wide>(judge, design, "idsp_wide_i32");
        idsp::<f32, f32, DirectForm1<f32>>(judge, design, "idsp_f32");
        idsp::<f32, f32, DirectForm2Transposed<f32>>(judge, design, "idsp_transposed_f32");

        let [b0, b1, b2, y1, y2] = design.weights().map(|weight| weight as f32);
        let coefficients = biquad::Coefficients { b0, b1, b2, a1: -y1, a2: -y2 };
        let filter = biquad::DirectForm2Transposed::<f32>::new(coefficients);
        design.enter(judge, "biquad_f32", filter, |filter, block| {
            in_fours(block, |piece| piece.iter_mut().for_each(|x| *x = filter.run(*x)));
        });

        let filter = BiquadAudioFilter::new(b0, b1, b2, y1, y2);
        design.enter(judge, "embedded_audio_core_f32", filter, BiquadAudioFilter::process_buffer);
        let [b0, b1, b2, y1, y2] = design.weights().map(|weight| i16::from_f64(weight / 2.0));
        let filter = BiquadAudioFilterQ15::new(b0, b1, b2, -y1, -y2);
        design.enter(judge, "embedded_audio_core_i16", filter, |filter, block| {
            each(filter, block, BiquadAudioFilterQ15::process_sample_i16);
        });
    }
    state_variable_filters(judge);
}

fn state_variable_filters(judge: &mut impl Judge) {
    let ours = Svf::new(SAMPLE_RATE, SvfMode::LowPass, Hertz::new(SVF.hertz), Biquad::FLAT_Q);
    SVF.enter(judge, OURS, ours, Svf::process_block);
    let settings = nanoaudio_low_pass(SVF.hertz, LowPass::Q);
    SVF.enter(judge, "nanoaudio_i32", Filter::<Fixed>::new(settings, RATE_HZ), |filter, block| {
        each(filter, block, Filter::process);
    });
    SVF.enter(judge, "nanoaudio_f32", Filter::<Float>::new(settings, RATE_HZ), |filter, block| {
        each(filter, block, Filter::process);
    });
}

fn idsp<Weight, W: Word, State: Default>(
    judge: &mut impl Judge,
    design: LowPass,
    library: &'static str,
) where
    idsp::iir::Biquad<Weight>: From<[f64; 5]> + SplitInplace<W, State>,
{
    let filter = (idsp::iir::Biquad::from(design.weights()), State::default());
    design.enter(judge, library, filter, |(filter, kept), block| {
        // A local copy of the state can stay in registers.
        let mut state = core::mem::take(kept);
        in_fours(block, |piece| filter.inplace(&mut state, piece));
        *kept = state;
    });
}
