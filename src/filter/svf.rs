//! The state-variable filter.
