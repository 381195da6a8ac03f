//! Meters on noise at −6 dBFS that are read every 20 ms: per sample, readings included.

use core::array::from_fn;
use core::f64::consts::TAU;
use core::hint::black_box;
use core::time::Duration;

use embedded_audio::{AudioMeter, GoertzelDetector};
use fixtone::analysis::{RunningRms, peak, rms};
use fixtone::filter::BandMeter;
use fixtone::spectrum::Goertzel;
use fixtone::{Analyzer, Hertz, Sample, Time};
use nanoaudio::analysis::{
    self, BallisticMeter, Ballistics, BandAnalyzer, Detector, LevelMeter, Smooth,
};
use nanoaudio::{Fixed, Float, Representation};

use crate::accuracy::Snr;
use crate::word::noise;
use crate::{Entry, Judge, OURS, RATE, RATE_HZ, SAMPLE_RATE, Word};

const INTERVAL: Time = Time::millis(20);
const LENGTH: usize = SAMPLE_RATE.samples(INTERVAL) as usize;
const READINGS: usize = 16;
const TONE_HZ: u16 = 1000;
const TIME_CONSTANT_MILLIS: u16 = 125;

pub(crate) fn run(judge: &mut impl Judge) {
    goertzel(judge);

    enter(judge, "level", OURS, (), exact_rms, |(), block| {
        black_box(peak(block));
        rms(block)
    });
    nanoaudio_level::<Fixed>(judge, "nanoaudio_i32");
    nanoaudio_level::<Float>(judge, "nanoaudio_f32");
    enter(judge, "level", "embedded_audio_core_f32", (), exact_rms, |(), block| {
        let statistics = AudioMeter::measure(block);
        black_box(statistics.peak);
        statistics.rms
    });

    let ours = RunningRms::new(SAMPLE_RATE, Time::millis(TIME_CONSTANT_MILLIS.into()));
    enter(judge, "running_rms", OURS, ours, exact_running_rms(), |meter, block| {
        meter.push_block(block, &mut |_| {});
        meter.rms()
    });
    nanoaudio_running_rms::<Fixed>(judge, "nanoaudio_i32");
    nanoaudio_running_rms::<Float>(judge, "nanoaudio_f32");

    band_meters(judge);
}

fn goertzel(judge: &mut impl Judge) {
    let roots: [_; LENGTH] = from_fn(|n| libm::sincos(TAU * f64::from(TONE_HZ) * n as f64 / RATE));
    let exact = |block: &[f64]| {
        let terms = block.iter().zip(&roots);
        let (re, im) =
            terms.fold((0.0, 0.0), |(re, im), (x, (sin, cos))| (re + x * cos, im + x * sin));
        2.0 * libm::hypot(re, im) / LENGTH as f64
    };

    let ours = Goertzel::new(SAMPLE_RATE, Hertz::new(TONE_HZ.into()), INTERVAL);
    enter(judge, "goertzel", OURS, ours.expect("the tone is in range"), exact, |meter, block| {
        let mut amplitude = Sample::ZERO;
        meter.push_block(block, &mut |reading| amplitude = reading);
        amplitude
    });

    macro_rules! nanoaudio {
        ($library:literal, $format:ty) => {
            let meter =
                analysis::Goertzel::<$format, 1>::new(RATE_HZ, LENGTH as u16, [TONE_HZ.into()]);
            enter(judge, "goertzel", $library, meter.with_channel(0), exact, |meter, block| {
                feed::<$format>(meter, block);
                meter.magnitudes()[0]
            });
        };
    }
    nanoaudio!("nanoaudio_i32", Fixed);
    nanoaudio!("nanoaudio_f32", Float);

    let detector = GoertzelDetector::new(TONE_HZ.into(), RATE as f32);
    enter(judge, "goertzel", "embedded_audio_core_f32", detector, exact, |detector, block| {
        detector.reset();
        block.iter().for_each(|&sample| detector.update(sample));
        detector.magnitude() * (2.0 / LENGTH as f32)
    });
}

fn nanoaudio_level<R: Smooth<Value: Word>>(judge: &mut impl Judge, library: &'static str) {
    enter(
        judge,
        "level",
        library,
        LevelMeter::<R, 1>::new(LENGTH as u32),
        exact_rms,
        |meter, block| {
            feed::<R>(meter, block);
            black_box(meter.level(0).peak());
            meter.level(0).rms()
        },
    );
}

fn nanoaudio_running_rms<R: Smooth<Value: Word>>(judge: &mut impl Judge, library: &'static str) {
    let time = Duration::from_millis(TIME_CONSTANT_MILLIS.into());
    let meter = BallisticMeter::<R, 1>::new(Ballistics::new(Detector::Rms, time, time), RATE_HZ);
    enter(judge, "running_rms", library, meter, exact_running_rms(), |meter, block| {
        feed::<R>(meter, block);
        meter.level(0)
    });
}

/// Seven bands. The libraries smooth them differently, so there is no common reference for accuracy.
fn band_meters(judge: &mut impl Judge) {
    let entry = |library| Entry { work: "band_meter7", library };
    let ours = BandMeter::<7>::new(SAMPLE_RATE, Hertz::new(63), Hertz::new(16_000), INTERVAL);
    time(judge, entry(OURS), &mut ours.expect("the bands are in range"), |meter, block| {
        meter.push_block(block, &mut |levels| _ = black_box(levels));
    });

    macro_rules! nanoaudio {
        ($library:literal, $format:ty) => {
            let meter = BandAnalyzer::<$format, 7>::logarithmic(RATE_HZ, 63.0, 16_000.0);
            time(judge, entry($library), &mut meter.with_channel(0), |meter, block| {
                feed::<$format>(meter, block);
                meter.levels()
            });
        };
    }
    nanoaudio!("nanoaudio_i32", Fixed);
    nanoaudio!("nanoaudio_f32", Float);
}

/// As a function of its own, so that the compiler may keep the meter in registers.
#[inline(never)]
fn feed<R: Representation>(meter: &mut impl analysis::Analyzer<R>, block: &[R::Value]) {
    block.iter().for_each(|&sample| meter.analyze(&[sample]));
}

fn exact_rms(block: &[f64]) -> f64 {
    libm::sqrt(block.iter().map(|x| x * x).sum::<f64>() / block.len() as f64)
}

fn exact_running_rms() -> impl FnMut(&[f64]) -> f64 {
    let share = -libm::expm1(-1000.0 / (RATE * f64::from(TIME_CONSTANT_MILLIS)));
    let mut mean = 0.0;
    move |block| {
        block.iter().for_each(|x| mean += share * (x * x - mean));
        libm::sqrt(mean)
    }
}

/// Enters a meter that has heard nothing yet. `exact` gives the right reading after each block.
fn enter<Meter, W: Word>(
    judge: &mut impl Judge,
    work: &'static str,
    library: &'static str,
    mut meter: Meter,
    mut exact: impl FnMut(&[f64]) -> f64,
    read: impl Fn(&mut Meter, &[W]) -> W,
) {
    let (entry, mut next, mut snr) = (Entry { work, library }, noise::<W>(-6.0), Snr::default());
    for _ in 0..READINGS {
        let block: [W; LENGTH] = from_fn(|_| next());
        snr.add(exact(&block.map(W::to_f64)), read(&mut meter, &block).to_f64());
    }
    time(judge, entry, &mut meter, read);
    judge.accuracy(entry, "snr", snr.decibels());
}

fn time<Meter, W: Word, Reading>(
    judge: &mut impl Judge,
    entry: Entry,
    meter: &mut Meter,
    read: impl Fn(&mut Meter, &[W]) -> Reading,
) {
    let mut next = noise::<W>(-6.0);
    let block: [W; LENGTH] = from_fn(|_| next());
    judge.time(entry, LENGTH as u32, &(), &mut |()| {
        black_box(read(black_box(meter), black_box(&block[..])));
    });
}
