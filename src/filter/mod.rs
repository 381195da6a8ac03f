//! Filters.

mod svf;

pub use svf::*;
