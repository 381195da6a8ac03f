use fixtone::fixed::types::{I8F24, U32F32};
use fixtone::math::{self, Hermite, Interpolator, Linear};
use fixtone::oscillator::Sine;
use fixtone::signal::{Amplify, LeftRight};
use fixtone::{
    Decibels, Fraction, Gain, Hertz, Interval, Pitch, Processor, Ratio, Sample, SampleRate, Source,
    Stereo, Time,
};

use crate::{Exercise, Rig};

pub(super) const EXERCISES: &[Exercise] = &[
    ("amplify", amplify),
    ("stereo_pair", stereo_pair),
    ("units", units),
    ("math", mathematics),
    ("left_right", left_right),
    ("unit_text", unit_text),
];

fn amplify(rig: &mut Rig) {
    let mut volume = Amplify::<Stereo>::new(rig.dice.gain());
    rig.processor(&mut volume, |volume, dice| volume.set_gain(dice.gain()));
}

fn stereo_pair(rig: &mut Rig) {
    let mut pair = [(); 2].map(|()| Amplify::<Sample>::new(rig.dice.gain()));
    rig.processor(&mut pair, |pair, dice| pair[1].set_gain(dice.gain()));
}

fn left_right(rig: &mut Rig) {
    let dice = &mut rig.dice;
    let volume = dice.one_in(2).then(|| Amplify::new(dice.gain()));
    let [left, right] = [(); 2].map(|()| Sine::new(dice.rate(), dice.hertz()));
    let mut pair = LeftRight::new(left.chain(volume.amplify_output(dice.decibels())), right);
    rig.source(&mut pair, |pair, dice| pair.part_mut::<Amplify, _>().set_gain(dice.gain()));
}

fn unit_text(Rig { dice, digest, .. }: &mut Rig) {
    for _ in 0..32 {
        let mut bytes = dice.pick([
            *b"-1234567890.25 ms",
            *b"     0.00031 kHz ",
            *b"-6.000000000001dB",
            *b"             70% ",
            *b" C#4             ",
        ]);
        dice.damage(&mut bytes);
        let text = str::from_utf8(&bytes).unwrap_or_default();
        digest.record((
            text.parse::<Time>().ok(),
            text.parse::<Hertz>().ok(),
            text.parse::<Gain>().ok(),
        ));
        digest.record((
            text.parse::<Pitch>().ok(),
            text.parse::<SampleRate>().ok(),
            text.parse::<Decibels>().ok(),
        ));
        digest.record((dice.interval().to_cents(), dice.sample() * dice.decibels()));
    }
}

fn units(Rig { dice, digest, .. }: &mut Rig) {
    for _ in 0..64 {
        let (sample, share, rate) = (dice.sample(), dice.fraction(), dice.rate());
        let (whole, divisor) = (dice.around(-200, 200), dice.around(0, 200) as u32);
        digest.record((sample.to_u8(), sample.to_i16(), sample.to_i24(), sample.to_i32()));
        digest.record((sample * dice.sample(), sample * dice.gain(), sample * share, -sample));
        digest.record((Sample::from_i24(whole), Fraction::from(sample), sample.to_decibels()));
        digest.record((dice.hertz().to_hz(), dice.pitch().to_note(), dice.decibels().to_db()));
        digest.record((dice.gain() * dice.gain(), dice.time() * divisor, rate.times(divisor).ok()));
        let word = dice.word();
        digest.record((
            Sample::from_u8(word as u8),
            Sample::from_i16(word as i16),
            Sample::from_i32(word as i32),
        ));
        digest.record((
            Interval::octaves(whole),
            Interval::semitones(whole),
            Time::seconds(word).to_millis(),
        ));
        digest.record(Stereo::new(sample, dice.sample()).to_mono());
        digest.record((
            dice.decibels().to_gain(),
            dice.decibels().to_sample(),
            dice.gain().to_decibels(),
        ));
        digest.record((
            dice.pitch().to_hertz(),
            dice.hertz().to_pitch(),
            dice.pitch() - dice.pitch(),
        ));
        digest.record((
            dice.hertz() + dice.interval(),
            dice.hertz() * dice.ratio(),
            dice.interval() * sample,
        ));
        digest.record((Gain::percent(whole), Hertz::millihertz(whole), Interval::cents(whole)));
        digest.record((
            Ratio::from_ratio(whole as u32, divisor),
            Fraction::from_ratio(whole as u32, divisor),
        ));
        digest.record((share.to_u8(), dice.ratio() * share, dice.time() * share));
        digest.record((
            rate.samples(dice.time()),
            rate.time(dice.word()),
            rate.phase_step(dice.hertz()),
        ));
        digest.record((
            rate.nyquist(),
            rate.to_hz(),
            SampleRate::from_ratio(dice.word(), divisor).ok(),
        ));
    }
}

fn mathematics(Rig { dice, digest, .. }: &mut Rig) {
    for _ in 0..64 {
        let wide = U32F32::from_bits(
            (u64::from(dice.word()) << 32 | u64::from(dice.word())) >> dice.below(64),
        );
        let exponent = I8F24::from_bits(dice.around(-32 << 24, 32 << 24));
        digest.record((
            math::exp2(exponent),
            math::log2(wide),
            math::sqrt(wide),
            math::sine(dice.word()),
        ));
        let (taps, at) = ([(); 4].map(|()| dice.sample()), dice.word());
        let short = taps.map(Sample::to_i16);
        digest.record((Linear::interpolate(taps, at), Linear::interpolate_i16(short, at)));
        digest.record((Hermite::interpolate(taps, at), Hermite::interpolate_i16(short, at)));
    }
}
