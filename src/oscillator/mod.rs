//! Oscillators.
