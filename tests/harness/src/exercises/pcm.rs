use core::hash::Hash;

use fixtone::pcm::{
    Dac, DacScale, Ditherer, I2sFormat, I2sMicrophone, I2sSlots, I2sWord, NoiseShaping, Pwm,
    SigmaDelta,
};
use fixtone::resample::{Downsampler, Oversampled, Upsampler};
use fixtone::signal::{Amplify, Frame};
use fixtone::{Processor, Sample, Stereo, Time};

use crate::{Dice, Exercise, Rig};

pub(super) const EXERCISES: &[Exercise] = &[
    ("ditherer", ditherer),
    ("upsampler", upsampler),
    ("downsampler", downsampler),
    ("oversampled", oversampled),
    ("i2s_mono", i2s::<Sample>),
    ("i2s_stereo", i2s::<Stereo>),
    ("i2s_microphone", microphone),
    ("dac", dac),
    ("dac_scale", dac_scale),
    ("pwm", pwm::<2>),
    ("pwm_unfiltered", pwm::<1>),
    ("sigma_delta", sigma_delta::<2>),
    ("sigma_delta_unfiltered", sigma_delta::<1>),
];

fn shaping(dice: &mut Dice) -> NoiseShaping {
    use NoiseShaping::{First, Flat, Fourth, Second, Third};
    dice.pick([Flat, First, Second, Third, Fourth])
}

fn format(dice: &mut Dice) -> I2sFormat {
    let word = dice.pick([I2sWord::Bits16, I2sWord::Bits24, I2sWord::Bits24In32, I2sWord::Bits32]);
    let slots = dice.pick([I2sSlots::Stereo, I2sSlots::Left, I2sSlots::Right, I2sSlots::Mono]);
    I2sFormat::new(word, slots)
}

/// Runs a block whose one method takes a sample.
fn convert<B, T: Hash>(
    rig: &mut Rig,
    block: &mut B,
    reset: impl Fn(&mut B),
    method: impl Fn(&mut B, Sample) -> T,
) {
    rig.run(block, no_controls, reset, |block, piece: &mut [Sample], _, digest| {
        piece.iter().for_each(|&sample| digest.record(method(block, sample)));
    });
}

fn no_controls<B>(_: &mut B, _: &mut Dice) {}

// Dither never dies away, so this cannot run as a processor.
fn ditherer(rig: &mut Rig) {
    let Ok(ditherer) = Ditherer::new(rig.dice.around(4, 24) as u32, rig.dice.word()) else {
        return;
    };
    let mut ditherer = ditherer.with_shaping(shaping(&mut rig.dice));
    rig.run(&mut ditherer, no_controls, Ditherer::reset, |ditherer, piece, by_sample, digest| {
        match piece {
            [sample] if by_sample => *sample = ditherer.process(*sample),
            _ => ditherer.process_block(piece),
        }
        piece.iter().for_each(|&sample| digest.record(sample));
    });
}

fn upsampler(rig: &mut Rig) {
    convert(rig, &mut Upsampler::<3>::new(), Upsampler::reset, Upsampler::upsample);
}

fn downsampler(rig: &mut Rig) {
    convert(rig, &mut Downsampler::<3>::new(), Downsampler::reset, |downsampler, sample| {
        downsampler.downsample([sample, sample.abs(), sample])
    });
}

fn oversampled(rig: &mut Rig) {
    rig.rounds = 8;
    let mut block = Oversampled::<_, 2, Stereo>::new(Amplify::new(rig.dice.gain()));
    rig.processor(&mut block, |block, dice| block.inner_mut().set_gain(dice.gain()));
}

fn i2s<F: Frame>(rig: &mut Rig) {
    let mut layout = format(&mut rig.dice);
    let control = |layout: &mut I2sFormat, dice: &mut Dice| *layout = format(dice);
    rig.run(
        &mut layout,
        control,
        |_| {},
        |layout, piece: &mut [F], _, digest| {
            let mut bytes = [0; 8 * 256];
            let length = layout.encode(piece, &mut bytes) * layout.frame_bytes();
            let bytes = bytes.get(..length).unwrap_or_default();
            layout.decode(bytes, piece);
            for (n, &frame) in piece.iter().enumerate() {
                digest.record(bytes.get(n * layout.frame_bytes()..(n + 1) * layout.frame_bytes()));
                digest.record_frame(frame);
            }
        },
    );
}

fn microphone(rig: &mut Rig) {
    let layout = format(&mut rig.dice);
    let mut microphone = I2sMicrophone::new(rig.dice.rate(), layout);
    rig.run(&mut microphone, no_controls, I2sMicrophone::reset, |microphone, piece, _, digest| {
        let mut bytes = [0; 8 * 256];
        layout.encode::<Sample>(piece, &mut bytes);
        microphone.decode(&bytes, piece);
        piece.iter().for_each(|&sample| digest.record(sample));
    });
}

fn dac(rig: &mut Rig) {
    let Ok(mut dac) = Dac::<4>::new(rig.dice.rate(), rig.dice.around(4, 16) as u32) else { return };
    if rig.dice.one_in(2) {
        dac = dac.with_shaping(shaping(&mut rig.dice));
    } else if rig.dice.one_in(4) {
        dac = dac.with_plain_shaping();
    }
    convert(rig, &mut dac, Dac::reset, Dac::convert);
}

fn dac_scale(Rig { dice, digest, .. }: &mut Rig) {
    for _ in 0..256 {
        let (bits, sample) = (dice.around(4, 16) as u32, dice.sample());
        digest.record(DacScale::bipolar(bits).ok().map(|scale| scale.code(sample)));
        digest.record(DacScale::unipolar(bits).ok().map(|scale| scale.code(sample)));
    }
}

fn pwm<const FACTOR: usize>(rig: &mut Rig) {
    let dice = &mut rig.dice;
    let Ok(pwm) = Pwm::<FACTOR>::new(dice.rate(), dice.around(2, 65_535) as u32) else { return };
    // Times this short let the gate open and close within the run.
    let mut brief = || Time::micros(dice.around(0, 2000) as u32);
    let (silence, ramp) = (brief(), brief());
    let silence = dice.pick([Some(silence), Some(Time::ZERO), None]);
    let mut pwm = pwm.with_idle_after(silence).with_ramp(ramp);
    if dice.one_in(2) {
        pwm = pwm.with_shaping(shaping(dice));
    } else if dice.one_in(4) {
        pwm = pwm.with_plain_shaping();
    }
    convert(rig, &mut pwm, Pwm::reset, |pwm, sample| (pwm.convert(sample), pwm.is_idle()));
}

fn sigma_delta<const WORDS: usize>(rig: &mut Rig) {
    let mut modulator = SigmaDelta::<WORDS>::new();
    rig.run(
        &mut modulator,
        no_controls,
        SigmaDelta::reset,
        |modulator, piece, by_sample, digest| {
            if let ([sample], true) = (&*piece, by_sample) {
                return modulator.convert(*sample).into_iter().for_each(|word| digest.record(word));
            }
            let mut words = [[0; 4]; 2 * 256];
            let count = modulator.encode(piece, words.as_flattened_mut());
            words
                .iter()
                .take(count * WORDS)
                .for_each(|&word| digest.record(u32::from_le_bytes(word)));
        },
    );
}
