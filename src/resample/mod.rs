//! Rate changes.
