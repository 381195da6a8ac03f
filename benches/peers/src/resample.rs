//! Conversion of mono between 44.1 and 48 kHz, per sample of output, in blocks of 10 ms.

use core::hint::black_box;

use fixtone::resample::RateConverter;
use fixtone::{Sample, SampleRate};
use nanoaudio::{Fixed, Float, Interpolation, Linear, Representation, Resampler, Sinc};

use crate::accuracy::sinad;
use crate::word::tone;
use crate::{Entry, Judge, OURS, Word};

const BLOCKS_PER_SECOND: usize = 100;

pub(crate) fn run(judge: &mut impl Judge) {
    Blocks::<441, 480>::run(judge, "resample_up");
    Blocks::<480, 441>::run(judge, "resample_down");
}

/// The samples in a block before and after.
struct Blocks<const FROM: usize, const TO: usize>;

impl<const FROM: usize, const TO: usize> Blocks<FROM, TO> {
    const RATES: [u32; 2] = [(FROM * BLOCKS_PER_SECOND) as u32, (TO * BLOCKS_PER_SECOND) as u32];

    fn run(judge: &mut impl Judge, work: &'static str) {
        let entry = |library| Entry { work, library };
        let [from, to] = Self::RATES.map(|hz| SampleRate::new(hz).expect("the rate is in range"));
        let ours = RateConverter::<Sample>::new(from, to).expect("the rates are near");
        Self::enter(judge, entry(OURS), ours, RateConverter::convert);
        Self::nanoaudio::<Sinc, Fixed, i16>(judge, entry("nanoaudio_sinc_i16"));
        Self::nanoaudio::<Sinc, Float, f32>(judge, entry("nanoaudio_sinc_f32"));
        Self::nanoaudio::<Linear, Fixed, i32>(judge, entry("nanoaudio_linear_i32"));
    }

    fn nanoaudio<Kernel: Interpolation<R, 1>, R: Representation, W: Word + nanoaudio::Sample>(
        judge: &mut impl Judge,
        entry: Entry,
    ) {
        let [from, to] = Self::RATES;
        let resampler = Resampler::<Kernel, R, 1>::new(1, from, to).expect("the rates are near");
        Self::enter(judge, entry, resampler, |resampler, input: &[W], output| {
            let progress = resampler.process(input, output);
            (progress.consumed, progress.produced)
        });
    }

    /// `convert` returns how many samples it took and gave.
    fn enter<Converter, W: Word>(
        judge: &mut impl Judge,
        entry: Entry,
        mut converter: Converter,
        convert: impl Fn(&mut Converter, &[W], &mut [W]) -> (usize, usize),
    ) {
        let (mut output, mut place) = ([W::default(); TO], 0);
        // The input is a loop, which goes on from where the last block stopped.
        let mut fill = |input: &[W; FROM], output: &mut [W; TO]| {
            let mut filled = 0;
            while filled < TO {
                let (rest, room) = black_box((&input[place..], &mut output[filled..]));
                let (taken, given) = convert(black_box(&mut converter), rest, room);
                (place, filled) = ((place + taken) % FROM, filled + given);
            }
        };
        judge.time(entry, 2 * TO as u32, &tone(-1.0, 11), &mut |input| {
            (0..2).for_each(|_| fill(input, &mut output));
        });

        for (measure, cycles) in [("sinad1k", 11), ("sinad15k", 149)] {
            let input = tone(-1.0, cycles);
            // The first block holds the end of the last tone.
            (0..2).for_each(|_| fill(&input, &mut output));
            judge.accuracy(entry, measure, sinad(output.into_iter().map(W::to_f64), cycles, TO));
        }
    }
}
