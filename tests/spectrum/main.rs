//! Windows, transforms, frames and Goertzel filters against `f64` references.

mod complex;
mod fft;
mod framer;
mod goertzel;
mod reference;
mod window;
