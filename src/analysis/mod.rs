//! Levels, features, onsets and beats.
