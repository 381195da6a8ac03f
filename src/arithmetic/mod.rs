//! Arithmetic on raw integers, below everything else. It alone knows what each processor is good at.

mod bits;
mod clip;
mod compact;
mod exponential;
mod factor;
mod multiply;
mod processor;
mod ramp;
mod share;
mod trigonometry;
mod unroll;

pub(crate) use bits::leading_zeros;
pub(crate) use clip::{SpareBits, both_inside, clip, clip_high_word, rarely};
pub(crate) use compact::{large_root, quotient, short_quotient};
pub(crate) use exponential::{decay_q32, exp2_fraction_q30, log2_q24, scale_by_octaves};
pub(crate) use factor::Factor;
pub(crate) use multiply::{
    clamp, divide, mul_high, mul_high_16, mul_wide, mul_wide_unsigned, saturate,
};
pub(crate) use ramp::Ramp;
pub(crate) use share::Share;
pub(crate) use trigonometry::sin_cos;
pub(crate) use unroll::{unrolled, whole_turns};
