//! A precise sine, for coefficients and tables.

use super::mul_wide;

/// The sine and cosine of a phase in Q30, within 2 steps.
pub(crate) const fn sin_cos(phase: u32) -> (i32, i32) {
    const PI_Q29: i32 = (core::f64::consts::PI * (1 << 29) as f64 + 0.5) as i32;
    // Q31 reciprocals of the factorials from 12! and 11! down to 2! and 3!.
    const COSINE_SERIES: [i32; 6] = [4, 592, 53_261, 2_982_616, 89_478_485, 1_073_741_824];
    const SINE_SERIES: [i32; 5] = [54, 5918, 426_088, 17_895_697, 357_913_941];

    const fn mul_q31(a: i32, b: i32) -> i32 {
        ((mul_wide(a, b) + (1 << 30)) >> 31) as i32
    }

    /// What the alternating series in x² takes away from 1. Inlined, it would be unrolled.
    #[inline(never)]
    const fn shortfall(series: &[i32], square: i32) -> i32 {
        let (mut sum, mut i) = (0, 0);
        while i < series.len() {
            sum = mul_q31(series[i] - sum, square);
            i += 1;
        }
        sum
    }

    // The angle from the nearest axis, at most π/4, in Q31 radians.
    let quadrant = phase.wrapping_add(1 << 29) >> 30;
    let x = mul_q31((phase << 2) as i32, PI_Q29);
    let square = mul_q31(x, x);
    let sin = (x - mul_q31(x, shortfall(&SINE_SERIES, square)) + 1) >> 1;
    let cos = (1 << 30) - ((shortfall(&COSINE_SERIES, square) + 1) >> 1);
    match quadrant {
        0 => (sin, cos),
        1 => (cos, -sin),
        2 => (-sin, -cos),
        _ => (-cos, sin),
    }
}

#[cfg(test)]
mod tests {
    extern crate std;

    #[test]
    fn precise_sine_and_cosine_are_within_two_steps() {
        for phase in (0..=u32::MAX).step_by(65_521).chain((0..8).map(|eighth| eighth << 29)) {
            let (sin, cos) = (f64::from(phase) / 2f64.powi(32) * core::f64::consts::TAU).sin_cos();
            let (our_sin, our_cos) = super::sin_cos(phase);
            assert!((f64::from(our_sin) - sin * 2f64.powi(30)).abs() <= 2.0, "{phase}");
            assert!((f64::from(our_cos) - cos * 2f64.powi(30)).abs() <= 2.0, "{phase}");
        }
    }
}
