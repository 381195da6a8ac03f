//! The parts of the firmware that need no hardware.

mod clock;
mod es8388;
mod lights;
mod player;
mod pot;
mod reblock;
mod ring;
