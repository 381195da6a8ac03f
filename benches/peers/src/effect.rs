//! Effects on noise at −6 dBFS, per sample, in blocks of 64.

use core::array::from_fn;

use embedded_audio::Overdrive;
use embedded_audio::fixed::apply_gain_q8;
use fixtone::effect::{SoftClipper, Tremolo, TremoloConfig};
use fixtone::signal::Amplify;
use fixtone::{Decibels, Gain, Processor, Sample};
use nanoaudio::{Fixed, Float, Volume};

use crate::accuracy::Snr;
use crate::filter::time;
use crate::loops::each;
use crate::word::noise;
use crate::{Entry, Judge, OURS, RATE_HZ, SAMPLE_RATE, Word};

/// The gain in 256ths, which is exact in every library's format.
const GAIN: u8 = 179;

pub(crate) fn run(judge: &mut impl Judge) {
    let ours = Amplify::<Sample>::new(Gain::from_f32(f32::from(GAIN) / 256.0));
    amplify(judge, OURS, ours, Amplify::process_block);
    let volume = Volume::from_raw(u16::from(GAIN) << (Volume::FRACTIONAL_BITS - 8));
    amplify(judge, "nanoaudio_i16", volume, |volume, block| {
        volume.apply_to_using::<Fixed, i16>(block)
    });
    amplify(judge, "nanoaudio_i32", volume, |volume, block| {
        volume.apply_to_using::<Fixed, i32>(block)
    });
    amplify(judge, "nanoaudio_f32", volume, |volume, block| {
        volume.apply_to_using::<Float, f32>(block)
    });
    amplify(judge, "embedded_audio_core_i8", GAIN, |gain, block| {
        each(gain, block, |gain, sample| apply_gain_q8(sample, *gain));
    });

    // The two libraries' curves differ, so there is no common reference for accuracy.
    let ours = |work| Entry { work, library: OURS };
    let theirs = |work| Entry { work, library: "embedded_audio_core_i8" };

    let tremolo = Tremolo::<Sample>::new(SAMPLE_RATE, TremoloConfig::new());
    time(judge, ours("tremolo"), tremolo.expect("the speed is in range"), Tremolo::process_block);
    let mut tremolo = embedded_audio::Tremolo::new();
    tremolo.set_freq(5, RATE_HZ);
    time(judge, theirs("tremolo"), tremolo, |tremolo, block| {
        each(tremolo, block, embedded_audio::Tremolo::process)
    });

    let clipper =
        SoftClipper::<Sample>::new(SAMPLE_RATE, Decibels::new(12)).expect("the drive is in range");
    time(judge, ours("soft_clipper"), clipper, SoftClipper::process_block);
    // This drive amplifies by 12 dB too.
    time(judge, theirs("soft_clipper"), Overdrive::new(0.385), |drive, block| {
        each(drive, block, |drive, sample| drive.process(sample));
    });
}

fn amplify<State, W: Word>(
    judge: &mut impl Judge,
    library: &'static str,
    mut state: State,
    process: impl Fn(&mut State, &mut [W]),
) {
    let (entry, mut next) = (Entry { work: "amplify", library }, noise::<W>(-6.0));
    let input: [W; 1024] = from_fn(|_| next());
    let (mut output, mut snr) = (input, Snr::default());
    process(&mut state, &mut output);
    for (before, after) in input.into_iter().zip(output) {
        snr.add(before.to_f64() * f64::from(GAIN) / 256.0, after.to_f64());
    }
    time(judge, entry, state, process);
    judge.accuracy(entry, "snr", snr.decibels());
}
