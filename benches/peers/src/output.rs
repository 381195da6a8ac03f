//! From samples to what a converter or a pin takes: per sample, in blocks of 64.

use core::array::from_fn;
use core::hint::black_box;

use embedded_audio::{DutyMode, PwmMapper};
use fixtone::pcm::{Ditherer, Pwm};
use fixtone::{Sample, SampleRate, Time};
use fixtone_harness::BLOCK;

use crate::accuracy::Snr;
use crate::word::{noise, tone};
use crate::{Entry, Judge, OURS, Word};

const LENGTH: usize = 16 * BLOCK;
/// The timer's counts in one period of the carrier.
const COUNTS: u16 = 1024;
const CARRIER_HZ: u32 = 78_125;
/// In [`LENGTH`] pulses: 992 Hz.
const CYCLES: usize = 13;

pub(crate) fn run(judge: &mut impl Judge) {
    narrow(judge, Entry { work: "to_i16", library: OURS }, (), |(), input, output| {
        each(input, output, Sample::to_i16);
    });
    narrow(
        judge,
        Entry { work: "to_i16", library: "nanoaudio_i32" },
        (),
        |(), input: &[i32], output| {
            nanoaudio::convert(input, output);
        },
    );

    let ditherer = Ditherer::new(16, 1).expect("the depth is in range");
    narrow(judge, Entry { work: "dither", library: OURS }, ditherer, |ditherer, input, output| {
        each(input, output, |sample| ditherer.quantize(sample) as i16);
    });
    narrow(
        judge,
        Entry { work: "dither", library: "nanoaudio_i32" },
        1,
        |seed, input: &[i32], output| {
            nanoaudio::convert_dithered(input, output, seed);
        },
    );

    let ours = Pwm::<1>::new(SampleRate::hz::<CARRIER_HZ>(), COUNTS.into());
    let ours = ours.expect("the period is in range").with_ramp(Time::ZERO);
    pwm(judge, OURS, ours, |pwm, input, output| {
        each(input, output, |sample| pwm.convert(sample)[0])
    });
    // Its two sigma-delta modes use only two or three widths, and are far noisier.
    let theirs = (PwmMapper::new(DutyMode::Linear), COUNTS);
    pwm(judge, "embedded_audio_core_i8", theirs, |(mapper, counts), input, output| {
        each(input, output, |sample| mapper.map(sample, *counts));
    });
}

#[inline(always)]
fn each<W: Copy, Code>(input: &[W], output: &mut [Code], mut convert: impl FnMut(W) -> Code) {
    output.iter_mut().zip(input).for_each(|(code, &sample)| *code = convert(sample));
}

/// Converts all the input.
fn in_blocks<State, W, Code>(
    state: &mut State,
    input: &[W],
    output: &mut [Code],
    convert: &impl Fn(&mut State, &[W], &mut [Code]),
) {
    /// Apart from its caller, the compiler knows that the state and the output do not overlap.
    #[inline(never)]
    fn apart<State, W, Code>(
        state: &mut State,
        input: &[W],
        output: &mut [Code],
        convert: &impl Fn(&mut State, &[W], &mut [Code]),
    ) {
        convert(state, input, output);
    }

    for (input, output) in input.chunks_exact(BLOCK).zip(output.chunks_exact_mut(BLOCK)) {
        apart(black_box(state), black_box(input), black_box(output), convert);
    }
}

/// Enters a conversion of noise at −6 dBFS to 16 bits.
fn narrow<State, W: Word>(
    judge: &mut impl Judge,
    entry: Entry,
    mut state: State,
    convert: impl Fn(&mut State, &[W], &mut [i16]),
) {
    let mut next = noise::<W>(-6.0);
    let (input, mut output): ([W; LENGTH], _) = (from_fn(|_| next()), [0; LENGTH]);
    let mut snr = Snr::default();
    in_blocks(&mut state, &input, &mut output, &convert);
    input.iter().zip(output).for_each(|(exact, code)| snr.add(exact.to_f64(), code.to_f64()));

    judge.time(entry, LENGTH as u32, &(), &mut |()| {
        in_blocks(&mut state, &input, &mut output, &convert)
    });
    judge.accuracy(entry, "snr", snr.decibels());
}

/// Enters a conversion of each sample to one pulse's width, and judges the pin, count by count.
fn pwm<State, W: Word>(
    judge: &mut impl Judge,
    library: &'static str,
    mut state: State,
    convert: impl Fn(&mut State, &[W], &mut [u16]),
) {
    let entry = Entry { work: "pwm", library };
    let (input, mut widths) = (tone::<W, LENGTH>(-1.0, CYCLES), [0; LENGTH]);
    in_blocks(&mut state, &input, &mut widths, &convert);
    judge.time(entry, LENGTH as u32, &(), &mut |()| {
        in_blocks(&mut state, &input, &mut widths, &convert)
    });

    let pulses = core::iter::repeat_with(|| {
        in_blocks(&mut state, &input, &mut widths, &convert);
        widths
    });
    let pin =
        pulses.flatten().flat_map(|width| (0..COUNTS).map(move |count| f64::from(count < width)));
    let carrier = f64::from(CARRIER_HZ);
    judge.audible_noise(
        entry,
        carrier * CYCLES as f64 / LENGTH as f64,
        carrier * f64::from(COUNTS),
        pin,
    );
}
