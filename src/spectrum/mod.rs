//! From samples to frequencies: windows, FFTs, short-time frames and Goertzel filters.
//!
//! | To find | Use |
//! |---|---|
//! | The spectrum of a block, or the block of a spectrum | [`Spectrum`] |
//! | The spectrum of a stream, as it changes | [`Framer`], [`Window`] and [`Spectrum`] |
//! | The level of a few known frequencies | [`Goertzel`] or [`GoertzelBank`] |
//! | The transform of complex data | [`fft`] and [`inverse_fft`] |
//!
//! # Scale
//!
//! Forward transforms divide by their size and inverses do not, so a reading does not depend on the
//! size and a round trip returns the input. A sine of amplitude *A* reads *A*/2 in its bin, because
//! the other half lies at the negative frequency. A constant *A* reads *A* in bin 0, and alternating
//! ±*A* reads *A* in the last bin. A window multiplies all of these by its [gain](Window::gain).
//!
//! # Sizes
//!
//! A transform takes a power of two from 64 to 4096 points; any other size does not compile.
//! Firmware holds tables for the sizes that it uses and no others.
//!
//! ```
//! use fixtone::spectrum::{Framer, Spectrum, Window};
//! use fixtone::{Hertz, Sample, SampleRate, math::sine};
//!
//! const RATE: SampleRate = SampleRate::hz::<16_000>();
//! let microphone: [Sample; 1024] = core::array::from_fn(|n| sine((n as u32) << 28)); // 1 kHz
//!
//! let mut framer = Framer::<512>::new(128)?;
//! let mut spectrum = Spectrum::new();
//! let mut input = &microphone[..];
//! while let Some(frame) = framer.feed(&mut input) {
//!     spectrum.transform_frame(frame, Window::hann());
//! }
//!
//! let (loudest, bin) = spectrum.bins().enumerate().max_by_key(|(_, bin)| bin.power()).unwrap();
//! assert_eq!(spectrum.frequency(RATE, loudest), Hertz::new(1000));
//! assert!((bin.to_decibels().to_f32() + 12.04).abs() < 0.01);
//! # Ok::<(), fixtone::ConfigError>(())
//! ```

mod butterfly;
mod complex;
mod fft;
mod framer;
mod goertzel;
mod headroom;
mod point;
mod real;
mod resonator;
mod twiddle;
mod window;

pub use complex::Complex;
pub use fft::{fft, inverse_fft};
pub use framer::{FrameView, Framer};
pub use goertzel::{Goertzel, GoertzelBank};
pub use real::Spectrum;
pub use window::Window;
