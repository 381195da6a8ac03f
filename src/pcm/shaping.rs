//! The plain orders of noise shaping.

use crate::SampleRate;

/// How steeply rounding noise is tilted away from low frequencies: by 6 dB per octave for each
/// order.
///
/// Shaping lowers the noise below a sixth of the output's rate and raises it above, so it pays
/// when that rate is well above the audio band. At order *n*, a code strays by at most
/// 1.5 × 2ⁿ steps from the signal.
///
/// Unless given one of these, [`Pwm`](super::Pwm) and [`Dac`](super::Dac) shape for the ear.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum NoiseShaping {
    /// Order 0: white noise.
    #[default]
    Flat,
    /// Order 1.
    First,
    /// Order 2.
    Second,
    /// Order 3.
    Third,
    /// Order 4.
    Fourth,
}

impl NoiseShaping {
    /// The highest order that lowers the noise below 10 kHz at `factor` times `rate`, and that
    /// leaves room for a signal of −1 dBFS in a range of `steps`.
    pub(super) const fn suited_to(rate: SampleRate, factor: usize, steps: u32) -> Self {
        // At most 4 MHz times 32.
        match (rate.to_hz() * factor as u32, steps) {
            (75_000.., 448..) => Self::Fourth,
            (65_000.., 224..) => Self::Third,
            (55_000.., 112..) => Self::Second,
            (40_000.., _) => Self::First,
            _ => Self::Flat,
        }
    }

    /// The terms of (1 − z⁻¹)ⁿ after the first.
    pub(super) const fn weights(self) -> [i32; 4] {
        match self {
            Self::Flat => [0, 0, 0, 0],
            Self::First => [-1, 0, 0, 0],
            Self::Second => [-2, 1, 0, 0],
            Self::Third => [-3, 3, -1, 0],
            Self::Fourth => [-4, 6, -4, 1],
        }
    }
}
