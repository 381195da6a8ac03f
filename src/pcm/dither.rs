//! Reducing the bit depth without distortion.

use super::NoiseShaping;
use super::quantizer::check_depth;
use super::triangle::Triangle;
use crate::arithmetic::{rarely, unrolled};
use crate::signal::check::ensure;
use crate::{ConfigError, Processor, Sample};

const ONE: i32 = Sample::ONE.to_bits();

/// Rounds samples to 4 to 24 bits with triangular (TPDF) dither of ±1 step, which turns the
/// distortion of rounding into steady noise.
///
/// [`quantize`](Self::quantize) gives integer codes. As a [`Processor`] it gives samples that lie
/// exactly on the steps, which [`Sample::to_i16`] and the like then convert without loss. For
/// stereo, use two with different seeds.
///
/// ```
/// use fixtone::{Sample, pcm::Ditherer};
///
/// let mut ditherer = Ditherer::new(16, 1)?;
/// let quarter_step = Sample::from_i24(64);
/// let sum: i32 = (0..10_000).map(|_| ditherer.quantize(quarter_step)).sum();
/// assert!((2300..2700).contains(&sum)); // plain rounding would give 0
/// # Ok::<(), fixtone::ConfigError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Ditherer {
    shaping: NoiseShaping,
    /// A chain of integrators of the input less the output, one for each order, as raw samples.
    sums: [i32; 4],
    triangle: Triangle,
    seed: u32,
    /// The bits of a raw sample that lie below a step.
    dropped: u32,
}

impl Ditherer {
    /// Dithers to a depth of `bits`, without shaping. The same seed gives the same noise.
    ///
    /// # Errors
    /// If `bits` is not from 4 to 24.
    pub const fn new(bits: u32, seed: u32) -> Result<Self, ConfigError> {
        ensure!(check_depth(bits, 24));
        let (shaping, triangle) = (NoiseShaping::Flat, Triangle::new(seed));
        Ok(Self { shaping, sums: [0; 4], triangle, seed, dropped: 28 - bits })
    }

    /// Tilts the noise towards high frequencies.
    pub const fn with_shaping(mut self, shaping: NoiseShaping) -> Self {
        self.shaping = shaping;
        self.restart();
        self
    }

    /// The signed code of a sample, clipped to the depth: −32,768 to 32,767 at 16 bits.
    #[inline]
    pub const fn quantize(&mut self, input: Sample) -> i32 {
        self.round(input, self.shaping).to_bits() >> self.dropped
    }

    /// Clipping comes after the loop, which therefore has nothing to recover from.
    #[inline(always)]
    const fn round(&mut self, input: Sample, shaping: NoiseShaping) -> Sample {
        let (input, step) = (input.to_bits(), 1 << self.dropped);
        let order = shaping as usize;
        // Far beyond full scale the sums wrap, but they are right again once the output is taken off.
        let (mut wanted, mut stage) = (input, 0);
        while stage < order {
            wanted = wanted.wrapping_add(self.sums[stage]);
            self.sums[stage] = wanted;
            stage += 1;
        }
        let dither = if order == 0 {
            // With no integrator to remove the dither's offset, it is drawn finely enough to have none.
            self.triangle.next(28) >> (28 - self.dropped)
        } else {
            self.triangle.next(self.dropped)
        };
        let rounded = wanted.wrapping_add(dither) & -step;
        while stage > 0 {
            stage -= 1;
            self.sums[stage] = self.sums[stage].wrapping_sub(rounded);
        }
        if rounded.wrapping_add(ONE) as u32 <= (2 * ONE - step) as u32 {
            return Sample::from_bits(rounded);
        }
        rarely();
        let is_low = (input >> 1) + (rounded.wrapping_sub(input) >> 1) < 0;
        Sample::from_bits(if is_low { -ONE } else { ONE - step })
    }

    #[inline(always)]
    fn round_block(&mut self, block: &mut [Sample], shaping: NoiseShaping) {
        // A local copy stays in registers.
        let mut ditherer = self.clone();
        unrolled(
            block,
            #[inline(always)]
            |sample| *sample = ditherer.round(*sample, shaping),
        );
        (self.sums, self.triangle) = (ditherer.sums, ditherer.triangle);
    }

    const fn restart(&mut self) {
        (self.sums, self.triangle) = ([0; 4], Triangle::new(self.seed));
    }
}

impl Processor for Ditherer {
    #[inline]
    fn process(&mut self, input: Sample) -> Sample {
        self.round(input, self.shaping)
    }

    #[inline]
    fn process_block(&mut self, block: &mut [Sample]) {
        use NoiseShaping::{First, Flat, Fourth, Second, Third};
        // Each order gets a loop with only its own integrators.
        match self.shaping {
            Flat => self.round_block(block, Flat),
            First => self.round_block(block, First),
            Second => self.round_block(block, Second),
            Third => self.round_block(block, Third),
            Fourth => self.round_block(block, Fourth),
        }
    }

    fn reset(&mut self) {
        self.restart();
    }
}
