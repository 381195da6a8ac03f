//! The libraries' number formats.

use core::f64::consts::TAU;

use fixtone::Sample;
use fixtone::math::Random;

/// A sample in which 1.0 is full scale.
pub trait Word: Copy + Default {
    fn from_f64(value: f64) -> Self;
    fn to_f64(self) -> f64;
}

macro_rules! word {
    ($type:ty, $full_scale:expr, $from_steps:expr, $to_steps:expr) => {
        impl Word for $type {
            fn from_f64(value: f64) -> Self {
                $from_steps(value * $full_scale)
            }

            fn to_f64(self) -> f64 {
                $to_steps(self) / $full_scale
            }
        }
    };
}

word!(i8, 128.0, |steps| libm::round(steps) as i8, f64::from);
// A level, which has no sign.
word!(u8, 255.0, |steps| libm::round(steps) as u8, f64::from);
word!(i16, 32_768.0, |steps| libm::round(steps) as i16, f64::from);
word!(i32, 2_147_483_648.0, |steps| libm::round(steps) as i32, f64::from);
word!(f32, 1.0, |value| value as f32, f64::from);
word!(
    Sample,
    f64::from(Sample::ONE.to_bits()),
    |steps| Sample::from_bits(libm::round(steps) as i32),
    |sample: Sample| f64::from(sample.to_bits())
);

/// Even white noise that peaks at a level in dBFS.
pub(crate) fn noise<W: Word>(level: f64) -> impl FnMut() -> W {
    let (mut random, peak) = (Random::new(1), libm::pow(10.0, level / 20.0));
    move || W::from_f64(peak * (random.next_u32() as i32).to_f64())
}

/// Whole cycles of a sine that peaks at a level in dBFS.
pub(crate) fn tone<W: Word, const N: usize>(level: f64, cycles: usize) -> [W; N] {
    let peak = libm::pow(10.0, level / 20.0);
    core::array::from_fn(|n| {
        W::from_f64(peak * libm::sin(TAU * (n * cycles % N) as f64 / N as f64))
    })
}
