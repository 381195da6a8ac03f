//! From hertz, Q and decibels to the five numbers that describe a second-order filter.

use crate::arithmetic::{clamp, large_root, quotient, scale_by_octaves, short_quotient, sin_cos};
use crate::signal::check::{check_decibels, check_hertz, check_ratio, ensure};
use crate::{ConfigError, Decibels, Hertz, Ratio, SampleRate};

/// The shape of a [`Biquad`](super::Biquad)'s response. Gains run from −24 to 24 dB.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Response {
    /// Falls by 12 dB an octave above the frequency, where the gain is Q.
    LowPass,
    /// Falls by 12 dB an octave below the frequency, where the gain is Q.
    HighPass,
    /// Passes the frequency at 0 dB, in a band 1/Q of it wide.
    BandPass,
    /// Removes the frequency, in a band 1/Q of it wide.
    Notch,
    /// Keeps every level, and turns the phase by half a cycle at the frequency.
    AllPass,
    /// Raises or lowers a band around the frequency. Q gives its width at half the gain in decibels.
    Peak(Decibels),
    /// Raises or lowers all below the frequency, where the gain in decibels is half.
    LowShelf(Decibels),
    /// Raises or lowers all above the frequency, where the gain in decibels is half.
    HighShelf(Decibels),
}

const LEAST_Q: Ratio = Ratio::from_ratio(1, 10);
const GREATEST_Q: Ratio = Ratio::new(40);
const GREATEST_GAIN: i32 = Decibels::new(24).to_bits();
/// A gain of one.
pub(in crate::filter) const UNITY: i32 = 1 << 26;

/// The lowest and highest frequency of a filter: 0.00005 and 0.49 times the rate.
const fn frequency_range(rate: SampleRate) -> (Hertz, Hertz) {
    let bits = ((rate.to_millihertz() as u64) << 15) / 1000;
    (Hertz::saturate((bits / 20_000) as i64), Hertz::saturate((bits * 49).div_ceil(100) as i64))
}

/// The nearest frequency that a filter can be tuned to.
pub(in crate::filter) const fn clamp_frequency(rate: SampleRate, frequency: Hertz) -> Hertz {
    let (lowest, highest) = frequency_range(rate);
    Hertz::from_bits(clamp(frequency.to_bits(), lowest.to_bits(), highest.to_bits()))
}

/// The nearest Q that a filter can have.
pub(in crate::filter) const fn clamp_q(q: Ratio) -> Ratio {
    let q = if q.to_bits() > GREATEST_Q.to_bits() { GREATEST_Q } else { q };
    if q.to_bits() < LEAST_Q.to_bits() { LEAST_Q } else { q }
}

/// Whether a filter can be tuned to `frequency`.
pub(in crate::filter) const fn check_frequency(
    setting: &'static str,
    rate: SampleRate,
    frequency: Hertz,
) -> Result<(), ConfigError> {
    let (lowest, highest) = frequency_range(rate);
    check_hertz(setting, frequency, lowest, highest)
}

/// Whether a filter can be tuned to `frequency`, and that is at least 3% above `below`.
pub(in crate::filter) const fn check_rising(
    setting: &'static str,
    rate: SampleRate,
    below: Hertz,
    frequency: Hertz,
) -> Result<(), ConfigError> {
    let lowest = Hertz::saturate(below.to_bits() as i64 * 103 / 100 + 1);
    check_hertz(setting, frequency, lowest, frequency_range(rate).1)
}

/// Whether a Q and the gain of a response are in range.
pub(in crate::filter) const fn check_shape(
    response: Response,
    q: Ratio,
) -> Result<(), ConfigError> {
    ensure!(check_ratio("Q", q, LEAST_Q, GREATEST_Q));
    check_decibels("gain", response.gain(), -24, 24)
}

impl Response {
    /// With its gain clamped to the range.
    pub(in crate::filter) const fn clamped(self) -> Self {
        let gain = Decibels::from_bits(clamp(self.gain().to_bits(), -GREATEST_GAIN, GREATEST_GAIN));
        match self {
            Self::Peak(_) => Self::Peak(gain),
            Self::LowShelf(_) => Self::LowShelf(gain),
            Self::HighShelf(_) => Self::HighShelf(gain),
            _ => self,
        }
    }

    pub(in crate::filter) const fn gain(self) -> Decibels {
        match self {
            Self::Peak(gain) | Self::LowShelf(gain) | Self::HighShelf(gain) => gain,
            _ => Decibels::ZERO,
        }
    }
}

/// The sine and cosine, in Q30, of half the angle that a frequency turns in one sample.
/// The frequency is clamped to the range of filters.
pub(in crate::filter) const fn half_angle(rate: SampleRate, frequency: Hertz) -> (u32, u32) {
    const LEAST_STEP: i32 = ((1i64 << 32) / 20_000) as i32;
    const GREATEST_STEP: i32 = ((49i64 << 32) / 100) as i32;
    let step = clamp(rate.phase_step(frequency), LEAST_STEP, GREATEST_STEP);
    let (sin, cos) = sin_cos((step as u32).div_ceil(2));
    (sin as u32, cos as u32)
}

/// One copy of [`scale_by_octaves`] for the several uses that a design has.
#[inline(never)]
const fn scaled(value: u32, octaves: i32) -> u32 {
    if octaves == 0 { value } else { scale_by_octaves(value, octaves) }
}

/// A second-order filter whose denominator is 1 + a₁z⁻¹ + a₂z⁻².
///
/// Every point on a straight line between two designs is stable, and if the ends share a Q, the
/// points between them have about that Q; a line between values of a₁ and a₂ would ring midway.
#[derive(Clone, Copy, Debug)]
pub(in crate::filter) struct Design {
    /// √(1 + a₁ + a₂) in Q30, under 2. For low poles, their angle in radians.
    pub(in crate::filter) speed: i32,
    /// 1 − a₂ in Q30, under 2. For low poles, their angle over Q.
    pub(in crate::filter) loss: i32,
    /// The share of the low-pass, band-pass and high-pass that sum to the input, in Q26.
    pub(in crate::filter) gains: [i32; 3],
}

impl Design {
    /// The bilinear transform of the usual analogue prototypes. Clamps every setting.
    #[inline(never)]
    pub(in crate::filter) const fn new(
        rate: SampleRate,
        response: Response,
        frequency: Hertz,
        q: Ratio,
    ) -> Self {
        let (sin, cos) = half_angle(rate, frequency);
        let damping_q24 = short_quotient(1 << 40, clamp_q(q).to_bits());
        let octaves = response.clamped().gain().to_octaves_q24();
        let whole = scaled(UNITY as u32, octaves) as i32;
        let half = scaled(UNITY as u32, octaves / 2) as i32;
        // Shelves move their poles, and a peak changes their damping, so that a cut undoes a boost.
        let (gains, pole_octaves, damping_octaves) = match response {
            Response::LowPass => ([UNITY, 0, 0], 0, 0),
            Response::HighPass => ([0, 0, UNITY], 0, 0),
            Response::BandPass => ([0, UNITY, 0], 0, 0),
            Response::Notch => ([UNITY, 0, UNITY], 0, 0),
            Response::AllPass => ([UNITY, -UNITY, UNITY], 0, 0),
            Response::Peak(_) => ([UNITY, whole, UNITY], 0, -octaves / 2),
            Response::LowShelf(_) => ([whole, half, UNITY], -octaves / 4, 0),
            Response::HighShelf(_) => ([UNITY, half, whole], octaves / 4, 0),
        };
        let damping_q24 = scaled(damping_q24, damping_octaves);
        Self::from_poles((scaled(sin, pole_octaves), cos), damping_q24, gains)
    }

    /// For poles whose half angle has the tangent `sin` / `cos`, both in Q30, and 1/Q in Q24.
    pub(in crate::filter) const fn from_poles(
        (sin, cos): (u32, u32),
        damping_q24: u32,
        gains: [i32; 3],
    ) -> Self {
        let (sin, cos) = (sin as u64, cos as u64);
        // In Q56: the cross term is at most 20, and the squares sum to between ¼ and 4.
        let cross = ((sin * cos) >> 28) * damping_q24 as u64;
        let scale = ((sin * sin) >> 4) + cross + ((cos * cos) >> 4);
        Self {
            speed: short_quotient(sin << 29, large_root(scale)) as i32,
            loss: short_quotient(cross << 2, (scale >> 29) as u32) as i32,
            gains,
        }
    }

    /// The samples in which the slower pole falls by 200 dB or more; at least 256.
    #[inline(never)]
    pub(in crate::filter) const fn ring_time(&self) -> u32 {
        let (speed, loss) = (self.speed as u32, self.loss as u32);
        // Each of these is twice a time constant, or a little more. That of a complex pair is under
        // 2 / loss. That of a real pole is under loss over the denominator's value at the nearer
        // end of the spectrum: speed² at 0 Hz, and 4 − 2·loss − speed² at half the rate.
        let complex = quotient(u32::MAX, loss);
        let four_over_speed = quotient(u32::MAX, speed) + 1;
        let low = ((loss as u64 * four_over_speed.pow(2) as u64) >> 33) as u32;
        let high = quotient(loss, (1 << 31) - loss - ((speed as u64).pow(2) >> 31) as u32);
        let real = if low > high { low } else { high };
        256 + 12 * (1 + if complex > real { complex } else { real })
    }
}
