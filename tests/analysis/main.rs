//! The analysers and the `analyze` example, on signals whose content is known by construction.

mod bands;
mod beats;
mod example;
mod features;
mod levels;
mod music;
mod onsets;
mod signals;
