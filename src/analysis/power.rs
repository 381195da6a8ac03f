//! A power spectrum kept as running sums, so that any band costs one subtraction.
//!
//! Powers are in Q54 and cover the positive frequencies. Under a Hann window they add up to 3/16
//! of the mean square, so no sum reaches 2⁶⁰.

use crate::math::{divide, log2_q24, scale_by_octaves};
use crate::spectrum::Spectrum;
use crate::{Decibels, Fraction, Sample};

/// A power in doublings above one raw step, in Q8, so 256 is 3.01 dB.
pub(super) type LogPower = i32;

/// log₂(1 + i/256) in Q8.
static MANTISSA_LOGS: [u8; 256] = {
    let mut table = [0; 256];
    let mut i = 0;
    while i < 256 {
        table[i] = ((log2_q24(256 + i as u64) + (1 << 15)) >> 16) as u8;
        i += 1;
    }
    table
};

/// Within 0.03 dB, for a third of the work of [`log2_q24`]. Zero reads as one raw step.
#[inline(always)]
pub(super) const fn log_power(power: u64) -> LogPower {
    // Leaves at least nine bits in one word, unless the power itself has fewer.
    let (word, top_bit) = if power >> 32 == 0 {
        (power as u32 | 1, 31)
    } else if power >> 48 == 0 {
        ((power >> 16) as u32, 47)
    } else {
        ((power >> 32) as u32, 63)
    };
    let zeros = word.leading_zeros();
    let mantissa = ((word << (zeros & 31)) >> 23) as u8;
    ((top_bit - zeros as i32) << 8) + MANTISSA_LOGS[mantissa as usize] as i32
}

/// A number of decibels as a difference of [`LogPower`]s.
pub(super) const fn log_ratio(decibels: Decibels) -> LogPower {
    decibels.to_octaves_q24() >> 15
}

/// The [`LogPower`] of a signal that has this RMS level.
pub(super) const fn log_power_at(level: Decibels) -> LogPower {
    log_power(3 << 50) + log_ratio(level)
}

/// The RMS level of a signal that has this power.
pub(super) fn to_rms(power: u64) -> Sample {
    // A 32-bit core takes a root faster through logarithms. This is √(16/3) in Q24.
    const SCALE: u32 = ((16u64 << 48) / 3).isqrt() as u32;
    if power == 0 {
        return Sample::ZERO;
    }
    Sample::saturate(scale_by_octaves(SCALE, (log2_q24(power) >> 1) - (24 << 24)).into())
}

/// `part / whole` in Q16, for a part under 2¹⁶ times the whole. Nothing over nothing is zero.
fn ratio_q16(part: u128, whole: u64) -> u64 {
    let excess = (u64::BITS - whole.leading_zeros()).saturating_sub(32);
    divide(((part >> excess) as u64) << 16, (whole >> excess).max(1))
}

#[derive(Clone, Debug)]
pub(super) struct PowerSpectrum<const N: usize> {
    /// Pair k is the power of bins 0 to k, low word first; the last pair includes the last bin.
    /// It would be a `[u64; N / 2]` if the language allowed that.
    words: [u32; N],
}

#[inline(always)]
const fn join(&[low, high]: &[u32; 2]) -> u64 {
    (high as u64) << 32 | low as u64
}

impl<const N: usize> PowerSpectrum<N> {
    pub(super) const fn new() -> Self {
        Self { words: [0; N] }
    }

    #[inline(never)]
    pub(super) fn measure(&mut self, spectrum: &Spectrum<N>) {
        let power = |bin| spectrum.bin(bin).map_or(0, |bin| bin.power().to_bits());
        let split = |sum: u64| [sum as u32, (sum >> 32) as u32];
        let sums = self.words.as_chunks_mut::<2>().0;
        // The first and last bins have no mirror image, so they count half.
        let mut sum = power(0) / 2;
        sums[0] = split(sum);
        for (bin, slot) in sums.iter_mut().enumerate().skip(1) {
            sum += power(bin);
            *slot = split(sum);
        }
        sums[N / 2 - 1] = split(sum + power(N / 2) / 2);
    }

    #[inline(always)]
    fn sums(&self) -> &[[u32; 2]] {
        self.words.as_chunks().0
    }

    /// The power of bins 0 to `bin`.
    #[inline(always)]
    pub(super) fn through(&self, bin: usize) -> u64 {
        join(&self.sums()[bin.min(N / 2 - 1)])
    }

    pub(super) fn total(&self) -> u64 {
        self.through(N / 2)
    }

    /// The power below a frequency given in bins, in Q8. A bin's power is spread over its width.
    pub(super) fn below(&self, frequency_q8: u32) -> u64 {
        if frequency_q8 == 0 {
            return 0;
        }
        let (bin, share) = ((frequency_q8 + 128) as usize >> 8, (frequency_q8 + 128) & 255);
        let lower = bin.checked_sub(1).map_or(0, |bin| self.through(bin));
        lower + ((self.through(bin) - lower) >> 8) * u64::from(share)
    }

    /// The mean frequency, weighted by power, in bins in Q16.
    pub(super) fn centroid_q16(&self) -> u64 {
        // Summing the power above each bin counts bin k exactly k times.
        let (mut low, mut high) = (0u64, 0u64);
        for &[low_word, high_word] in self.sums() {
            low += u64::from(low_word);
            high += u64::from(high_word);
        }
        let below = (u128::from(high) << 32) + u128::from(low);
        ratio_q16(u128::from(self.total()) * (N as u128 / 2) - below, self.total())
    }

    /// The frequency below which 85% of the power lies, in bins in Q16.
    pub(super) fn rolloff_q16(&self) -> u64 {
        let wanted = self.total() / 20 * 17;
        let bin = self.sums().partition_point(|sum| join(sum) < wanted);
        let Some(before) = bin.checked_sub(1) else { return 0 };
        let lower = self.through(before);
        let share = ratio_q16((wanted - lower).into(), self.through(bin) - lower);
        ((bin as u64) << 16) + share - (1 << 15)
    }

    /// How much of the power is spread out and not in narrow peaks: near 0 for tones, 1 for a click.
    pub(super) fn breadth(&self) -> Fraction {
        // A tone covers four bins, so it cannot fill three neighbouring cells of two.
        let (mut below, mut cells, mut spread) = (0, [0u64; 2], 0u64);
        for [_, sum] in self.sums().as_chunks().0 {
            let cell = join(sum) - below;
            spread += cell.min(cells[0]).min(cells[1]);
            (below, cells) = (join(sum), [cells[1], cell]);
        }
        // Doubled, because the cells of noise are uneven and keep under half.
        Fraction::saturate((ratio_q16(spread.into(), self.total()) << 15) as i64)
    }
}
