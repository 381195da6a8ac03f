//! Signals and exact transforms, in raw steps.

use fixtone::Sample;
use fixtone::math::Random;
use fixtone::spectrum::Complex;
use fixtone_harness::measure::{decibels, rms, to_sample};
use rustfft::num_complex::Complex64;
use rustfft::{FftDirection, FftPlanner};

/// Even white noise that peaks at a level in dBFS.
pub fn noise<const N: usize>(random: &mut Random, level: f64) -> [Sample; N] {
    let peak = 10f64.powf(level / 20.0);
    std::array::from_fn(|_| to_sample(peak * f64::from(random.next_u32() as i32) / 2f64.powi(31)))
}

pub fn steps(point: impl Into<Complex>) -> Complex64 {
    let Complex { re, im } = point.into();
    Complex64::new(re.to_bits().into(), im.to_bits().into())
}

pub fn all_steps(points: impl IntoIterator<Item = impl Into<Complex>>) -> Vec<Complex64> {
    points.into_iter().map(steps).collect()
}

/// The DFT divided by its size, or its inverse, clipped as a `Sample` would be.
pub fn exact(mut points: Vec<Complex64>, direction: FftDirection) -> Vec<Complex64> {
    FftPlanner::new().plan_fft(points.len(), direction).process(&mut points);
    let divisor = if direction == FftDirection::Forward { points.len() as f64 } else { 1.0 };
    let clip = |part: f64| (part / divisor).clamp(i32::MIN.into(), i32::MAX.into());
    points.iter().map(|point| Complex64::new(clip(point.re), clip(point.im))).collect()
}

/// The largest error in any part, over as many points as `ours` has.
pub fn worst_error(ours: &[Complex64], exact: &[Complex64]) -> f64 {
    let errors = ours.iter().zip(exact).map(|(ours, exact)| ours - exact);
    errors.map(|error| error.re.abs().max(error.im.abs())).fold(0.0, f64::max)
}

pub fn rms_error(ours: &[Complex64], exact: &[Complex64]) -> f64 {
    rms(&ours.iter().zip(exact).map(|(ours, exact)| (ours - exact).norm()).collect::<Vec<_>>())
}

pub fn snr_db(ours: &[Complex64], exact: &[Complex64]) -> f64 {
    let signal = rms_error(&vec![Complex64::ZERO; ours.len()], exact);
    decibels(signal / rms_error(ours, exact))
}
