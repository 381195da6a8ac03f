//! A whole envelope of straight lines, with no time spent in the sustain: per sample, in blocks of 64.

use core::hint::black_box;

use embedded_audio::AdsrSpec;
use fixtone::envelope::{Adsr, AdsrConfig, Curve};
use fixtone::{Fraction, Time};
use fixtone_harness::BLOCK;
use nanoaudio::synth::Envelope;

use crate::accuracy::Snr;
use crate::loops::generate;
use crate::oscillator::fill;
use crate::{Entry, Judge, OURS, RATE_HZ, SAMPLE_RATE, Word};

/// The attack, the decay to a half and the release, each a whole number of blocks.
const MILLIS: [u16; 3] = [20, 60, 80];
const PER_MILLI: usize = RATE_HZ as usize / 1000;
const HELD: usize = (MILLIS[0] + MILLIS[1]) as usize * PER_MILLI;
const LENGTH: usize = HELD + MILLIS[2] as usize * PER_MILLI;

pub(crate) fn run(judge: &mut impl Judge) {
    let [attack, decay, release] = MILLIS.map(|millis| Time::millis(millis.into()));
    let config = AdsrConfig::new().with_attack(attack).with_decay(decay).with_release(release);
    let config = config.with_sustain(Fraction::HALF).with_curve(Curve::Linear);
    let mut ours = Adsr::new(SAMPLE_RATE, config);
    ours.set_gate(true);
    enter(judge, OURS, ours, fill, |ours| ours.set_gate(false));

    let [attack, decay, release] = MILLIS.map(u32::from);
    let settings = nanoaudio::synth::Adsr::from_millis(attack, decay, 1 << 15, release, RATE_HZ);
    let mut envelope = Envelope::new(settings);
    envelope.trigger();
    let fill = |envelope: &mut Envelope, block: &mut _| {
        generate(envelope, block, |envelope| envelope.next_level() as i16);
    };
    enter(judge, "nanoaudio_i16", envelope, fill, Envelope::release);

    let [attack_ms, decay_ms, release_ms] = MILLIS;
    let spec = AdsrSpec { attack_ms, decay_ms, sustain_q8: 128, release_ms };
    let mut envelope = embedded_audio::Adsr::new(spec, RATE_HZ);
    envelope.trigger();
    let fill = |envelope: &mut embedded_audio::Adsr, block: &mut _| {
        generate(envelope, block, |envelope| {
            envelope.tick();
            envelope.level_q8()
        });
    };
    enter(judge, "embedded_audio_core_i8", envelope, fill, embedded_audio::Adsr::release);
}

/// The level after a number of samples.
fn exact(samples: usize) -> f64 {
    let [attack, decay, release] = MILLIS.map(f64::from);
    let millis = samples as f64 / PER_MILLI as f64;
    let done = |start: f64, length: f64| ((millis - start) / length).clamp(0.0, 1.0);
    done(0.0, attack) - done(attack, decay) / 2.0 - done(attack + decay, release) / 2.0
}

fn enter<E: Clone, W: Word>(
    judge: &mut impl Judge,
    library: &'static str,
    mut started: E,
    fill: impl Fn(&mut E, &mut [W; BLOCK]),
    release: impl Fn(&mut E),
) {
    let (entry, mut block) = (Entry { work: "adsr", library }, [W::default(); BLOCK]);
    let play = |envelope: &mut E, start: usize, block: &mut [W; BLOCK]| {
        if start == HELD {
            release(envelope);
        }
        fill(black_box(envelope), black_box(block));
    };
    judge.time(entry, LENGTH as u32, &started, &mut |envelope| {
        (0..LENGTH).step_by(BLOCK).for_each(|start| play(envelope, start, &mut block));
    });

    let mut snr = Snr::default();
    for start in (0..LENGTH).step_by(BLOCK) {
        play(&mut started, start, &mut block);
        (start + 1..).zip(block).for_each(|(n, level)| snr.add(exact(n), level.to_f64()));
    }
    judge.accuracy(entry, "snr", snr.decibels());
}
