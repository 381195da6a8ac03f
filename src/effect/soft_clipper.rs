//! The soft clipper.

use core::marker::PhantomData;

use super::control::{clamp_decibels, glide_samples};
use crate::arithmetic::{Ramp, clip, mul_high, mul_wide};
use crate::signal::Frame;
use crate::signal::check::{check_decibels, ensure};
use crate::{ConfigError, Decibels, Gain, Processor, Sample, SampleRate};

/// Rounds off peaks so that the output stays within ±1: a safety net, or with drive an overdrive.
///
/// An [output level](Self::with_level) follows the curve, to match a driven sound to the clean one.
///
/// Quiet audio is only amplified by the drive. The curve is (15u − 10u³ + 3u⁵) / 8, where u is 8/15
/// of the driven input, and is flat beyond u = ±1. Up to there it adds only a third and a fifth
/// harmonic. Harder drive adds higher ones, and those above half the rate alias: for heavy
/// distortion of high notes, run it at a [raised rate](crate::resample).
///
/// ```
/// use fixtone::{Decibels, Processor, Sample, SampleRate, effect::SoftClipper};
///
/// let mut clipper = SoftClipper::new(SampleRate::hz::<48_000>(), Decibels::ZERO)?;
/// assert_eq!(clipper.process(Sample::from_i16(100)).to_i16(), 100);
/// assert_eq!(clipper.process(Sample::MIN), -Sample::ONE);
/// # Ok::<(), fixtone::ConfigError>(())
/// ```
#[derive(Clone, Debug)]
pub struct SoftClipper<F = Sample> {
    /// From the input to u, in Q24.
    scale: Ramp,
    /// The gain after the curve, in Q24.
    output: Ramp,
    drive: Decibels,
    level: Decibels,
    glide: u32,
    frame: PhantomData<F>,
}

const UNITY: i32 = Gain::ONE.to_bits();

const fn scale(drive: Decibels) -> i32 {
    drive.to_gain().to_bits() / 15 * 8
}

impl<F: Frame> SoftClipper<F> {
    /// A clipper that first amplifies by `drive`.
    ///
    /// # Errors
    /// If the drive is not from −24 to 40 dB.
    pub const fn new(rate: SampleRate, drive: Decibels) -> Result<Self, ConfigError> {
        ensure!(check_decibels("drive", drive, -24, 40));
        Ok(Self {
            scale: Ramp::new(scale(drive)),
            output: Ramp::new(UNITY),
            drive,
            level: Decibels::ZERO,
            glide: glide_samples(rate),
            frame: PhantomData,
        })
    }

    /// Starts at an output level, which no peak passes, clamped to −80 to 12 dB. The default is 0 dB.
    #[must_use]
    pub const fn with_level(mut self, level: Decibels) -> Self {
        self.set_level(level);
        self.output.finish();
        self
    }

    /// Changes the drive, clamped to −24 to 40 dB.
    pub fn set_drive(&mut self, drive: Decibels) {
        self.drive = clamp_decibels(drive, -24, 40);
        self.scale.set(scale(self.drive), self.glide);
    }

    /// The gain before the curve.
    #[must_use]
    pub const fn drive(&self) -> Decibels {
        self.drive
    }

    /// Changes the output level, clamped to −80 to 12 dB.
    pub const fn set_level(&mut self, level: Decibels) {
        self.level = clamp_decibels(level, -80, 12);
        self.output.set(self.level.to_gain().to_bits(), self.glide);
    }

    /// The gain after the curve.
    #[must_use]
    pub const fn level(&self) -> Decibels {
        self.level
    }
}

/// The curve, at a `scale` from the input to u in Q24.
#[inline(always)]
fn bend(input: Sample, scale: i32) -> Sample {
    let u_q51 = mul_wide(input.to_bits(), scale);
    let u_q19 = (u_q51 >> 32) as i32;
    if !(-1 << 19..1 << 19).contains(&u_q19) {
        return Sample::from_bits((u_q19 >> 31) ^ (Sample::ONE.to_bits() - 1));
    }
    let u_q30 = (u_q51 >> 21) as i32;
    let square_q28 = mul_high(u_q30, u_q30);
    // (15 − 10u² + 3u⁴) / 8, which lies from 1 to 15/8.
    let bend_q30 = square_q28 + (square_q28 >> 1) - (5 << 28);
    let gain_q30 = (15 << 27) + (mul_high(square_q28 << 2, bend_q30) << 2);
    Sample::from_bits(clip(mul_high(u_q30, gain_q30) >> 1, 28))
}

#[inline(always)]
fn shape<F: Frame>(input: F, scale: i32, output: i32) -> F {
    let bent = input.map(|sample| bend(sample, scale));
    if output == UNITY { bent } else { bent * Gain::from_bits(output) }
}

impl<F: Frame> Processor<F> for SoftClipper<F> {
    #[inline]
    fn process(&mut self, input: F) -> F {
        shape(input, self.scale.advance(), self.output.advance())
    }

    fn process_block(&mut self, mut block: &mut [F]) {
        while self.scale.remaining() | self.output.remaining() != 0 {
            let Some(frame) = block.split_off_first_mut() else { return };
            *frame = self.process(*frame);
        }
        let (scale, output) = (self.scale.value(), self.output.value());
        block.iter_mut().for_each(|frame| *frame = shape(*frame, scale, output));
    }

    fn reset(&mut self) {
        self.output.finish();
        self.scale.finish();
    }
}
