//! The real FFT and its inverse: a complex FFT of half the size on pairs of samples.

use super::butterfly::{GUARD_BITS, check_size, transform_in_place, transform_into};
use super::headroom::Headroom;
use super::point::{Point, Slot};
use super::{Complex, FrameView, Window, twiddle};
use crate::arithmetic::rarely;
use crate::{Hertz, Sample, SampleRate};

/// The spectrum of `N` real samples: `N`/2 + 1 bins, from 0 Hz to half the sample rate.
///
/// Bins hold the DFT divided by `N`; see [the scale](super#scale). Rounding adds under 2 raw steps
/// RMS (−156 dBFS) to each, and no input can overflow. It takes 4·`N` bytes, and transforms need no
/// other buffer.
///
/// ```
/// use fixtone::spectrum::{Complex, Spectrum};
/// use fixtone::{Sample, math::sine};
///
/// // Eight cycles of a sine, on an offset.
/// let mut block: [Sample; 256] = core::array::from_fn(|n| sine((n as u32) << 27) + Sample::ONE);
/// let mut spectrum = Spectrum::new();
/// spectrum.transform(&block);
/// assert_eq!(spectrum.bin(8).unwrap().magnitude().to_i16(), 16_384);
///
/// spectrum.set_bin(0, Complex::ZERO);
/// spectrum.inverse(&mut block);
/// assert_eq!(block[24].to_i16(), -32_768);
/// ```
///
/// `N` is a power of two from 64 to 4096:
///
/// ```compile_fail,E0080
/// fixtone::spectrum::Spectrum::<500>::new();
/// ```
///
/// ```compile_fail,E0080
/// fixtone::spectrum::Spectrum::<8192>::new();
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spectrum<const N: usize> {
    // Real and imaginary parts in turn. The first and last bins are real, and share the first pair.
    parts: [Sample; N],
}

impl<const N: usize> Spectrum<N> {
    /// The number of bins.
    pub const BINS: usize = N / 2 + 1;

    /// The spectrum of silence.
    #[must_use]
    pub const fn new() -> Self {
        check_size::<N>();
        Self { parts: [Sample::ZERO; N] }
    }

    /// Becomes the spectrum of a block.
    pub fn transform(&mut self, block: &[Sample; N]) {
        self.transform_from(|n| block[n % N].to_bits(), GUARD_BITS);
    }

    /// Becomes the spectrum of a frame under a window.
    pub fn transform_frame(&mut self, frame: FrameView<'_, N>, window: Window<N>) {
        self.transform_from(|n| window.weigh_for_fft(n, frame.sample(n)), 0);
    }

    #[inline(always)]
    fn transform_from(&mut self, input: impl Fn(usize) -> i32, shift: u32) {
        let pairs = self.parts.as_chunks_mut::<2>().0;
        transform_into(
            pairs,
            #[inline(always)]
            |i| Point::new(input(2 * i), input(2 * i + 1)),
            |point| point >> shift,
        );
        untangle(&mut self.parts, 0);
    }

    /// Writes the block that has this spectrum, saturating.
    pub fn inverse(&self, block: &mut [Sample; N]) {
        // Untangling can grow a part twofold, so it gets a guard bit of its own.
        let bins = self.parts.as_chunks::<2>().0;
        let headroom = Headroom::measure::<N>(bins, 31 - GUARD_BITS);
        // Conjugating on the way in and out reverses both the untangling and the transform.
        let pairs = block.as_chunks_mut::<2>().0;
        for (pair, bin) in pairs.iter_mut().zip(bins) {
            pair.set(bin.get().map(|part| headroom.before(part)).conjugate());
        }
        block[1] = -block[1];
        untangle(block, 1);
        block[1] = -block[1];
        let pairs = block.as_chunks_mut::<2>().0;
        transform_in_place(pairs, |point| point);
        for pair in pairs {
            pair.set(pair.get().conjugate().map(|part| headroom.after(part)));
        }
    }

    /// One bin, or `None` beyond bin `N`/2.
    #[inline]
    #[must_use]
    pub const fn bin(&self, index: usize) -> Option<Complex> {
        if index > N / 2 {
            None
        } else if index.is_multiple_of(N / 2) {
            Some(Complex::new(self.parts[index / (N / 2)], Sample::ZERO))
        } else {
            Some(Complex::new(self.parts[2 * index % N], self.parts[(2 * index + 1) % N]))
        }
    }

    /// All the bins, from 0 Hz up.
    #[inline]
    pub fn bins(&self) -> impl ExactSizeIterator<Item = Complex> + DoubleEndedIterator + Clone {
        let pairs = self.parts.as_chunks::<2>().0;
        (0..Self::BINS).map(|index| match pairs.get(index) {
            Some(&[re, im]) if index != 0 => Complex::new(re, im),
            _ => {
                rarely();
                self.parts[usize::from(index != 0)].into()
            }
        })
    }

    /// Changes one bin. The first and last keep only the real part; an index beyond the last does
    /// nothing.
    #[inline]
    pub const fn set_bin(&mut self, index: usize, value: Complex) {
        if index == 0 || index == N / 2 {
            self.parts[index / (N / 2)] = value.re;
        } else if index < N / 2 {
            self.parts[2 * index] = value.re;
            self.parts[2 * index + 1] = value.im;
        }
    }

    /// The frequency at the centre of a bin, saturating. An index beyond the last reads as the last.
    #[must_use]
    pub const fn frequency(&self, rate: SampleRate, index: usize) -> Hertz {
        let index = if index > N / 2 { N / 2 } else { index };
        let scaled_millihertz = index as u64 * rate.to_millihertz() as u64 * ((1 << 15) / N as u64);
        Hertz::saturate(((scaled_millihertz + 500) / 1000) as i64)
    }
}

impl<const N: usize> Default for Spectrum<N> {
    fn default() -> Self {
        Self::new()
    }
}

/// Turns the transform of even + i·odd samples into that of all the samples, or back. On the way
/// back the first pair is halved, by an `edge_shift` of 1.
#[inline(always)]
fn untangle<const N: usize>(parts: &mut [Sample; N], edge_shift: u32) {
    let pairs = parts.as_chunks_mut::<2>().0;
    match N {
        64 => untangle_mirrored(pairs, &twiddle::UNTANGLE_64),
        128 => untangle_mirrored(pairs, &twiddle::UNTANGLE_128),
        256 => untangle_mirrored(pairs, &twiddle::UNTANGLE_256),
        512 => untangle_mirrored(pairs, &twiddle::UNTANGLE_512),
        1024 => untangle_mirrored(pairs, &twiddle::UNTANGLE_1024),
        2048 => untangle_mirrored(pairs, &twiddle::UNTANGLE_2048),
        _ => untangle_mirrored(pairs, &twiddle::UNTANGLE_4096),
    }
    let (edges, middle) = (pairs[0].get(), pairs[N / 4].get());
    // These parts are plain averages, of 31 bits.
    pairs[0].set(Point::new(edges.re + edges.im, edges.re - edges.im) >> edge_shift);
    pairs[N / 4].set(middle.conjugate());
}

/// Untangles each bin together with its mirror image.
#[inline(never)]
fn untangle_mirrored<const Q: usize>(pairs: &mut [[Sample; 2]], factors: &[Point; Q]) {
    if let [lower, upper] = pairs.as_chunks_mut::<Q>().0 {
        for k in 1..Q {
            let (low, mirror) = (lower[k].get(), upper[Q - k].get());
            // The difference is twice a bin of the odd samples alone, which is under 2^30 · √½.
            let share = (low - mirror.conjugate()).mul_high(factors[k]);
            lower[k].set(mirror.conjugate() + share);
            upper[Q - k].set((low - share).conjugate());
        }
    }
}
