//! The Kaiser-windowed sinc, from which the filters are made at compile time.

use core::f64::consts::PI;

use crate::arithmetic::sin_cos;

const Q30: f64 = (1 << 30) as f64;

/// A low-pass kernel at any scale, `time` samples from its centre. The cutoff is a share of the rate.
/// The window reaches `reach` samples to each side, and a larger `beta` lowers its side lobes.
pub(super) const fn windowed_sinc(time: f64, cutoff: f64, reach: f64, beta: f64) -> f64 {
    let time = time.abs();
    let sinc = if time == 0.0 {
        2.0 * cutoff
    } else {
        sin_cos((time * cutoff * 4.0 * Q30) as u64 as u32).0 as f64 / Q30 / (PI * time)
    };
    sinc * kaiser(beta, time / reach)
}

/// The window from −1 to 1. The series of the Bessel function I₀ needs only its argument's square.
const fn kaiser(beta: f64, x: f64) -> f64 {
    let quarter_square = beta * beta * (1.0 - x * x) / 4.0;
    let (mut window, mut term, mut k) = (1.0, 1.0, 1.0);
    while k < 20.0 {
        term *= quarter_square / (k * k);
        window += term;
        k += 1.0;
    }
    window
}
