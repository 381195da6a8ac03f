//! Additive synthesis and the playback of recordings, against their theory.

mod additive;
mod granular;
mod sample_player;
mod signals;
