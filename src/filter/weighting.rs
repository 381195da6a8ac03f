//! The frequency weightings of sound level meters.

use super::biquad::design::{Design, UNITY, half_angle};
use super::biquad::kernel::Kernel;
use crate::arithmetic::divide;
use crate::signal::check::{check_thousandths, ensure};
use crate::{ConfigError, Hertz, Processor, Sample, SampleRate};

/// Both curves have two poles at the bottom and two at the top.
const BOTTOM: Hertz = Hertz::millihertz(20_599);
const TOP_MILLIHERTZ: u64 = 12_194_217;
/// A adds poles at 107.65 and 737.86 Hz, which make a pair at this frequency with a Q of 1/3.
const MIDDLE: Hertz = Hertz::millihertz(281_839);
const REFERENCE: Hertz = Hertz::new(1000);
/// What the bottom and the top take from 1 kHz is 0.062 dB. This gives it back, in Q26.
const C_MAKEUP: u64 = (1.007_152 * UNITY as f64) as u64;

/// The A or C weighting of IEC 61672, with a gain of 0 dB at 1 kHz.
///
/// At any rate from 7.9 to 200 kHz it is within 0.7 dB of the standard's formula, from 10 Hz to
/// 20 kHz or 0.45 times the rate if that is lower. Class 2 allows 1 dB or more at every frequency,
/// and needs the response up to 8 kHz: so the filter meets it from a rate of 18 kHz, and at lower
/// rates as far as they reach. A meter's class also depends on its microphone. At 48 kHz,
/// rounding makes 1 kHz read up to 0.1 dB high at −80 dBFS, and 0.5 dB at −100.
///
/// ```
/// use fixtone::{Hertz, Sample, SampleRate, Source, filter::Weighting, oscillator::Sine};
///
/// let rate = SampleRate::hz::<48_000>();
/// let mut hum = [Sample::ZERO; 9600];
/// Sine::new(rate, Hertz::new(100)).chain(Weighting::a(rate)?).fill(&mut hum);
/// assert_eq!(hum[9000..].iter().max().unwrap().to_decibels().to_db(), -19);
/// # Ok::<(), fixtone::ConfigError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Weighting {
    bottom: Kernel,
    middle: Option<Kernel>,
    top: Kernel,
}

impl Weighting {
    /// The A curve, which follows the ear at low levels and is what noise limits are given in.
    ///
    /// # Errors
    /// If the rate is not from 7.9 to 200 kHz.
    pub const fn a(rate: SampleRate) -> Result<Self, ConfigError> {
        let c = ensure!(Self::c(rate));
        Ok(Self { middle: Some(Kernel::new(&middle(rate))), ..c })
    }

    /// The C curve, which is 3 dB down at 31.5 Hz and 8 kHz, for peaks and loud bass.
    ///
    /// # Errors
    /// If the rate is not from 7.9 to 200 kHz.
    pub const fn c(rate: SampleRate) -> Result<Self, ConfigError> {
        let rates = [rate.to_millihertz() as i64, 7_900_000, 200_000_000];
        ensure!(check_thousandths("the weighting's sample rate", " Hz", rates));
        let bottom = Design::from_poles(half_angle(rate, BOTTOM), 2 << 24, [0, 0, C_MAKEUP as i32]);
        Ok(Self { bottom: Kernel::new(&bottom), middle: None, top: Kernel::new(&top(rate)) })
    }

    fn kernels(&mut self) -> impl Iterator<Item = &mut Kernel> {
        [Some(&mut self.bottom), self.middle.as_mut(), Some(&mut self.top)].into_iter().flatten()
    }
}

/// A high-pass raised by what it loses at 1 kHz. With y the squared ratio of the tangents of the
/// two half angles, that is √(1 + 7y + y²).
const fn middle(rate: SampleRate) -> Design {
    const fn tangent_q30((sin, cos): (u32, u32)) -> u64 {
        divide((sin as u64) << 30, cos as u64)
    }
    let poles = half_angle(rate, MIDDLE);
    let ratio_q26 = divide(tangent_q30(poles) << 26, tangent_q30(half_angle(rate, REFERENCE)));
    let y_q26 = (ratio_q26 * ratio_q26) >> 26;
    let makeup_q26 = ((1 << 52) + ((7 * y_q26) << 26) + y_q26 * y_q26).isqrt();
    Design::from_poles(poles, 3 << 24, [0, 0, makeup_q26 as i32])
}

/// The top poles lie near or beyond half the rate, where a bilinear low-pass would fall to nothing.
/// The shelf ((1 + rs/p) / (1 + s/p))² takes their place. It bends as they do at 0 Hz and meets them
/// at 0.4 times the rate if 1/p² = k + (rate / π·top)² and r² = kp².
const fn top(rate: SampleRate) -> Design {
    /// 1/(0.4π)² − 1/tan²(0.4π).
    const K_Q26: u64 = (0.527_684 * UNITY as f64) as u64;
    const PI_TOP_MILLIHERTZ: u64 = (core::f64::consts::PI * TOP_MILLIHERTZ as f64) as u64;
    let ratio_q26 = ((rate.to_millihertz() as u64) << 26) / PI_TOP_MILLIHERTZ;
    let p_squared_q26 = divide(1 << 52, K_Q26 + ((ratio_q26 * ratio_q26) >> 26));
    let r_squared_q52 = K_Q26 * p_squared_q26;
    let gains = [UNITY, r_squared_q52.isqrt() as i32, (r_squared_q52 >> 26) as i32];
    Design::from_poles(((p_squared_q26 << 34).isqrt() as u32, 1 << 30), 2 << 24, gains)
}

impl Processor for Weighting {
    #[inline]
    fn process(&mut self, input: Sample) -> Sample {
        self.kernels().fold(input, |sample, kernel| kernel.process(sample))
    }

    fn process_block(&mut self, block: &mut [Sample]) {
        self.kernels().for_each(|kernel| kernel.process_block(block));
    }

    fn reset(&mut self) {
        self.kernels().for_each(Kernel::reset);
    }
}
