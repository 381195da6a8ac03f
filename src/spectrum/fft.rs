//! The complex FFT and its inverse.

use super::Complex;
use super::butterfly::{GUARD_BITS, check_size, transform_in_place};
use super::headroom::Headroom;
use super::point::{Point, Slot};

/// Replaces `N` complex points by their DFT divided by `N`, in natural order.
///
/// Rounding adds about 3 raw steps RMS to each bin, and a part beyond the range of a
/// [`Sample`](crate::Sample) saturates. For real input a [`Spectrum`](super::Spectrum) takes half
/// the time and half the memory.
///
/// ```
/// use fixtone::Sample;
/// use fixtone::spectrum::{Complex, fft};
///
/// let mut points = [Complex::from(Sample::ONE); 64];
/// fft(&mut points);
/// assert_eq!(points[0].re, Sample::ONE);
/// assert_eq!(points[1], Complex::ZERO);
/// ```
///
/// `N` is a power of two from 64 to 4096:
///
/// ```compile_fail,E0080
/// # use fixtone::spectrum::{Complex, fft};
/// fft(&mut [Complex::ZERO; 100]);
/// ```
pub fn fft<const N: usize>(points: &mut [Complex; N]) {
    check_size::<N>();
    transform_in_place(points, |point| point >> GUARD_BITS);
    points.iter_mut().for_each(|point| *point = *point + *point);
}

/// Undoes [`fft`]: replaces `N` bins by the sum of their waves, saturating.
///
/// ```
/// use fixtone::Sample;
/// use fixtone::spectrum::{Complex, inverse_fft};
///
/// let mut points = [Complex::ZERO; 64];
/// points[16].re = Sample::ONE; // a quarter turn a sample
/// inverse_fft(&mut points);
/// assert_eq!(points[1], Complex::new(Sample::ZERO, Sample::ONE));
/// ```
pub fn inverse_fft<const N: usize>(points: &mut [Complex; N]) {
    check_size::<N>();
    let headroom = Headroom::measure::<N>(points, 32 - GUARD_BITS);
    // Exchanging the two parts on the way in and out reverses the direction of a transform.
    let exchange = |point: Point| Point::new(point.im, point.re);
    transform_in_place(points, |point| exchange(point).map(|part| headroom.before(part)));
    for point in points {
        point.set(exchange(point.get()).map(|part| headroom.after(part)));
    }
}
