//! Oscillators, per sample, in blocks of 64.

use core::f64::consts::TAU;
use core::hint::black_box;

use fixtone::oscillator::Sine;
use fixtone::{Hertz, Sample, SampleRate, Source};
use fixtone_harness::BLOCK;

use crate::{Entry, Judge, OURS, RATE, Word, power_decibels};

const BLOCKS: usize = 16;
/// The sine has a whole, odd number of cycles in this many samples, so no two phases are alike.
const PERIOD: usize = 1 << 14;
const CYCLES: usize = 151;
/// About 442 Hz, and exact in every library's format.
pub const SINE_HERTZ: f64 = RATE * CYCLES as f64 / PERIOD as f64;

/// Where an oscillator puts one block.
pub trait Block: Clone {
    fn silence() -> Self;
    fn get(&self, index: usize) -> f64;
}

impl<W: Word> Block for [W; BLOCK] {
    fn silence() -> Self {
        [W::default(); BLOCK]
    }

    fn get(&self, index: usize) -> f64 {
        self[index].to_f64()
    }
}

pub(crate) fn run(judge: &mut impl Judge) {
    let sine = Sine::new(SampleRate::hz::<48_000>(), Hertz::from_f32(SINE_HERTZ as f32));
    enter_sine(judge, OURS, sine, fill);
    enter_sine_function(judge, "idsp_i32", |phase| idsp::cossin(phase as i32).1);
    enter_sine_function(judge, "fixed_dsp_i32", |phase| {
        fixed_dsp::basic::sin_i32((phase >> 1) as i32)
    });
}

/// Fills a block from one of fixtone's sources.
pub fn fill(source: &mut impl Source, block: &mut [Sample; BLOCK]) {
    source.fill(black_box(block));
}

/// Times an oscillator, and returns what it plays next.
pub fn time<J: Judge, Oscillator, B: Block, Fill: Fn(&mut Oscillator, &mut B)>(
    judge: &mut J,
    entry: Entry,
    mut oscillator: Oscillator,
    fill: Fill,
) -> impl Iterator<Item = f64> + use<J, Oscillator, B, Fill> {
    let mut block = B::silence();
    judge.time(entry, (BLOCKS * BLOCK) as u32, &(), &mut |()| {
        for _ in 0..BLOCKS {
            fill(black_box(&mut oscillator), black_box(&mut block));
        }
    });
    (0..BLOCK).cycle().map(move |index| {
        if index == 0 {
            fill(&mut oscillator, &mut block);
        }
        block.get(index)
    })
}

/// Enters an oscillator that plays [`SINE_HERTZ`].
pub fn enter_sine<Oscillator, B: Block>(
    judge: &mut impl Judge,
    library: &'static str,
    oscillator: Oscillator,
    fill: impl Fn(&mut Oscillator, &mut B),
) {
    let entry = Entry { work: "sine", library };
    let (mut total, mut in_phase, mut quadrature) = (0.0, 0.0, 0.0);
    for (n, sample) in time(judge, entry, oscillator, fill).take(PERIOD).enumerate() {
        let (sin, cos) = libm::sincos(TAU * (n * CYCLES % PERIOD) as f64 / PERIOD as f64);
        total += sample * sample;
        in_phase += sample * cos;
        quadrature += sample * sin;
    }
    let tone = 2.0 * (in_phase * in_phase + quadrature * quadrature) / PERIOD as f64;
    judge.accuracy(entry, "sinad", power_decibels(tone, total - tone));
}

/// Enters a function from a phase, in which 2³² is a cycle, to its sine.
pub fn enter_sine_function<W: Word>(
    judge: &mut impl Judge,
    library: &'static str,
    sine: impl Fn(u32) -> W,
) {
    let step = (CYCLES as u32) << (32 - PERIOD.ilog2());
    enter_sine(judge, library, (0u32, step), |state, block: &mut [W; BLOCK]| {
        let (mut phase, step) = *state;
        for sample in black_box(&mut block[..]) {
            *sample = sine(phase);
            phase = phase.wrapping_add(step);
        }
        state.0 = phase;
    });
}
