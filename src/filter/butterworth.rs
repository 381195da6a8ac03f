//! Steep, maximally flat filters.

use super::biquad::design::{Design, Response, check_frequency, clamp_frequency};
use super::biquad::section::{Section, cascade};
use crate::arithmetic::{divide, sin_cos};
use crate::signal::check::ensure;
use crate::{ConfigError, Hertz, Ratio, SampleRate};

/// A maximally flat low-pass or high-pass of 1 to 8 second-order `SECTIONS`.
///
/// It is 3 dB down at the cutoff, and each section adds 12 dB an octave to the slope: the order is
/// twice `SECTIONS`. The cutoff has the range, accuracy and glide of a [`Biquad`](super::Biquad)'s.
///
/// ```
/// use fixtone::{Hertz, Processor, Sample, SampleRate, filter::Butterworth};
///
/// let mut filter = Butterworth::<2>::low_pass(SampleRate::hz::<48_000>(), Hertz::new(1000))?;
/// let (up, down) = (Sample::ONE, -Sample::ONE);
/// let mut tone = [[up, up, down, down]; 200]; // 12 kHz
/// filter.process_block(tone.as_flattened_mut());
/// assert!(tone[199][0].to_decibels().to_f32() < -90.0);
/// # Ok::<(), fixtone::ConfigError>(())
/// ```
///
/// ```compile_fail,E0080
/// # use fixtone::{Hertz, SampleRate, filter::Butterworth};
/// let too_steep = Butterworth::<9>::low_pass(SampleRate::hz::<48_000>(), Hertz::new(1000));
/// ```
#[derive(Clone, Debug)]
pub struct Butterworth<const SECTIONS: usize> {
    sections: [Section; SECTIONS],
    rate: SampleRate,
    response: Response,
    cutoff: Hertz,
}

impl<const SECTIONS: usize> Butterworth<SECTIONS> {
    /// In rising order, so that no section's resonance is louder than the input.
    const QS: [Ratio; SECTIONS] = {
        assert!(SECTIONS >= 1 && SECTIONS <= 8, "a Butterworth filter has 1 to 8 sections");
        let mut qs = [Ratio::ZERO; SECTIONS];
        let mut index = 0;
        while index < SECTIONS {
            let (_, cos) = sin_cos((1 << 29) / SECTIONS as u32 * (2 * index as u32 + 1));
            qs[index] = Ratio::from_bits(divide(1 << 46, cos as u64).div_ceil(2) as u32);
            index += 1;
        }
        qs
    };

    /// A filter that passes all below the cutoff.
    ///
    /// # Errors
    /// If the cutoff is not from 0.00005 to 0.49 times the rate.
    pub const fn low_pass(rate: SampleRate, cutoff: Hertz) -> Result<Self, ConfigError> {
        Self::new(rate, Response::LowPass, cutoff)
    }

    /// A filter that passes all above the cutoff.
    ///
    /// # Errors
    /// If the cutoff is not from 0.00005 to 0.49 times the rate.
    pub const fn high_pass(rate: SampleRate, cutoff: Hertz) -> Result<Self, ConfigError> {
        Self::new(rate, Response::HighPass, cutoff)
    }

    const fn new(rate: SampleRate, response: Response, cutoff: Hertz) -> Result<Self, ConfigError> {
        ensure!(check_frequency("cutoff", rate, cutoff));
        let first = Section::new(rate, Design::new(rate, response, cutoff, Self::QS[0]));
        let mut sections = [first; SECTIONS];
        let mut index = 1;
        while index < SECTIONS {
            let design = Design::new(rate, response, cutoff, Self::QS[index]);
            sections[index] = Section::new(rate, design);
            index += 1;
        }
        Ok(Self { sections, rate, response, cutoff })
    }

    /// Changes the cutoff, clamped to the range.
    pub fn set_cutoff(&mut self, cutoff: impl Into<Hertz>) {
        let cutoff = cutoff.into();
        if core::mem::replace(&mut self.cutoff, cutoff) != cutoff {
            for (section, q) in self.sections.iter_mut().zip(Self::QS) {
                section.tune(Design::new(self.rate, self.response, cutoff, q));
            }
        }
    }

    /// The cutoff that it is at or moving to.
    #[must_use]
    pub const fn cutoff(&self) -> Hertz {
        clamp_frequency(self.rate, self.cutoff)
    }
}

cascade!(Butterworth<SECTIONS>, SECTIONS);
