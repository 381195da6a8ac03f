//! Codes for digital-to-analogue converters.

use super::NoiseShaping;
use super::a_weighted::{self, Output};
use super::quantizer::{Quantizer, check_depth, clip_codes, clip_to};
use crate::arithmetic::{clip, mul_high};
use crate::resample::StageUpsampler;
use crate::signal::check::ensure;
use crate::{ConfigError, Sample, SampleRate};

/// The order of the noise shaping. Its weights and its state take nearly all of RISC-V's registers.
const ORDER: usize = 10;

/// Plays audio through a DAC of 4 to 16 bits that is updated `FACTOR` (1 to 32) times per sample.
///
/// It upsamples, dithers and shapes the noise, so an ideal 8-bit DAC at 125 kHz plays 1 kHz at
/// −1 dBFS with a SINAD of 86 dB A-weighted. It is 89 dB up to 10 kHz and 80 dB up to 20 kHz. The
/// noise above the band has an RMS of at most 6 steps. Codes are offset binary: silence is mid-scale.
///
/// ```
/// use fixtone::{Sample, SampleRate, pcm::Dac};
///
/// let mut dac = Dac::<4>::new(SampleRate::hz::<31_250>(), 8)?;
/// for code in dac.convert(Sample::ZERO) {
///     assert!(code.abs_diff(128) <= 12); // write one every 8 µs
/// }
/// # Ok::<(), fixtone::ConfigError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Dac<const FACTOR: usize> {
    upsampler: StageUpsampler<FACTOR>,
    quantizer: Quantizer<ORDER>,
    rate: SampleRate,
    bits: u32,
}

impl<const FACTOR: usize> Dac<FACTOR> {
    /// For samples at `rate`, and a DAC of `bits` that runs at `FACTOR` times that.
    /// The noise is shaped for the least A-weighted level that both allow.
    /// That takes a search, so call this in a `const` or at set-up, not while rendering.
    ///
    /// # Errors
    /// If `bits` is not from 4 to 16.
    pub const fn new(rate: SampleRate, bits: u32) -> Result<Self, ConfigError> {
        ensure!(check_depth(bits, 16));
        let quantizer =
            Quantizer::new(a_weighted::weights(Output::Levels, rate, FACTOR, 1 << bits));
        Ok(Self { upsampler: StageUpsampler::new(), quantizer, rate, bits })
    }

    /// Shapes the noise by a plain order instead.
    pub const fn with_shaping(mut self, shaping: NoiseShaping) -> Self {
        self.quantizer = Quantizer::plain(shaping);
        self
    }

    /// Shapes the noise by the plain order that suits the rate and the depth. That leaves less noise
    /// below about 4 kHz and far more above 10 kHz, so it is for an output with a low cutoff.
    pub const fn with_plain_shaping(self) -> Self {
        let shaping = NoiseShaping::suited_to(self.rate, FACTOR, 1 << self.bits);
        self.with_shaping(shaping)
    }

    /// The codes for one sample, earliest first. They clip at full scale.
    #[inline]
    pub fn convert(&mut self, input: Sample) -> [u16; FACTOR] {
        // The filter takes ±4 to under ±12, which Q27 holds.
        let mut levels = self.upsampler.push(Sample::from_bits(clip(input.to_bits(), 30)));
        // From Q25 of full scale to Q12 steps.
        for level in &mut levels {
            *level = (*level << 2) >> (16 - self.bits);
        }
        self.quantizer.round(&mut levels);
        clip_codes(levels, 1 << (self.bits - 1), (1 << self.bits) - 1)
    }

    /// Forgets all past input, keeping the settings.
    pub const fn reset(&mut self) {
        self.upsampler = StageUpsampler::new();
        self.quantizer.reset();
    }
}

/// Maps a sample to the nearest code of a DAC of 4 to 16 bits, with no dither and no delay, so a
/// steady control voltage stays steady. For audio, [`Dac`] is cleaner.
///
/// ```
/// use fixtone::{Sample, pcm::DacScale};
///
/// let levels = [-Sample::ONE, Sample::ZERO, Sample::ONE];
/// let (envelope, lfo) = (DacScale::unipolar(8)?, DacScale::bipolar(8)?);
/// assert_eq!(levels.map(|level| envelope.code(level)), [0, 0, 255]);
/// assert_eq!(levels.map(|level| lfo.code(level)), [0, 128, 255]);
/// # Ok::<(), fixtone::ConfigError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct DacScale {
    /// The code of a zero sample in half steps, and one more to round.
    origin: i32,
    /// The codes that a rise of 1.0 spans, in Q6.
    span: i32,
    top: u16,
}

impl DacScale {
    /// −1 is code 0, zero is mid-scale and +1 clips to the top code.
    ///
    /// # Errors
    /// If `bits` is not from 4 to 16.
    pub const fn bipolar(bits: u32) -> Result<Self, ConfigError> {
        match Self::unipolar(bits) {
            Ok(Self { top, .. }) => Ok(Self::new(top / 2 + 1, top / 2 + 1, top)),
            Err(error) => Err(error),
        }
    }

    /// Zero is code 0 and +1 is the top code.
    ///
    /// # Errors
    /// If `bits` is not from 4 to 16.
    pub const fn unipolar(bits: u32) -> Result<Self, ConfigError> {
        ensure!(check_depth(bits, 16));
        let top = u16::MAX >> (16 - bits);
        Ok(Self::new(0, top, top))
    }

    const fn new(origin: u16, span: u16, top: u16) -> Self {
        Self { origin: 2 * origin as i32 + 1, span: (span as i32) << 6, top }
    }

    /// The nearest code, clipped to the DAC's range.
    #[inline]
    #[must_use]
    pub const fn code(self, input: Sample) -> u16 {
        let half_steps = self.origin + mul_high(input.to_bits(), self.span);
        clip_to(half_steps >> 1, self.top as i32) as u16
    }
}
