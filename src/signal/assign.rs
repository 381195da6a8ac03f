//! `+=`, `-=` and `*=` wherever the plain operator gives back the type on its left.

use core::ops::{Add, AddAssign, Mul, MulAssign, Sub, SubAssign};

use super::{Decibels, Fraction, Gain, Hertz, Interval, Pitch, Ratio, Sample, Stereo, Time};

macro_rules! assigning {
    ($assign:ident $method:ident from $plain:ident $operator:tt for $($name:ty),*) => {$(
        impl<T> $assign<T> for $name
        where
            Self: $plain<T, Output = Self>,
        {
            #[inline]
            fn $method(&mut self, other: T) {
                *self = *self $operator other;
            }
        }
    )*};
}

assigning!(AddAssign add_assign from Add + for Sample, Stereo, Hertz, Pitch, Interval, Decibels, Gain, Ratio, Fraction, Time);
assigning!(SubAssign sub_assign from Sub - for Sample, Stereo, Hertz, Pitch, Interval, Decibels, Gain, Ratio, Fraction, Time);
assigning!(MulAssign mul_assign from Mul * for Sample, Stereo, Hertz, Interval, Decibels, Gain, Ratio, Fraction, Time);
