//! The output and input stages.

mod dither;
