//! The output and input stages, and the resamplers that they build on.

mod dac;
mod dither;
mod i2s;
mod pin;
mod pwm;
mod resample;
mod sigma_delta;
