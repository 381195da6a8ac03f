//! Measures of accuracy that need no heap.

use core::f64::consts::TAU;

/// The power of exact values over that of a library's errors.
#[derive(Clone, Copy, Default)]
pub struct Snr {
    signal: f64,
    error: f64,
}

impl Snr {
    pub fn add(&mut self, exact: f64, found: f64) {
        self.signal += exact * exact;
        self.error += (found - exact) * (found - exact);
    }

    pub fn decibels(self) -> f64 {
        10.0 * libm::log10(self.signal / self.error)
    }
}

/// The tone that has `cycles` in the first `length` samples over all else in them, in decibels.
pub fn sinad(signal: impl Iterator<Item = f64>, cycles: usize, length: usize) -> f64 {
    let (mut total, mut in_phase, mut quadrature) = (0.0, 0.0, 0.0);
    for (n, sample) in signal.take(length).enumerate() {
        let (sin, cos) = libm::sincos(TAU * (n * cycles % length) as f64 / length as f64);
        total += sample * sample;
        in_phase += sample * cos;
        quadrature += sample * sin;
    }
    let tone = 2.0 * (in_phase * in_phase + quadrature * quadrature) / length as f64;
    Snr { signal: tone, error: total - tone }.decibels()
}
