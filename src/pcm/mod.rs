//! Output and input stages.
