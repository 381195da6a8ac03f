//! The output and input stages.

mod a_weighted;
mod dac;
mod dither;
mod i2s;
mod pdm;
mod pin;
mod pwm;
mod sigma_delta;
