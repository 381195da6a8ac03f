//! The effects, each against its theory.

mod delay_line;
mod distortion;
mod dynamics;
mod echo;
mod pan;
mod reverb;
mod signals;
mod sweep;
