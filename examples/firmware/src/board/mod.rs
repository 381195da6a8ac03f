//! Each board's pins. `board!(p.midi_in)` moves one out of the peripherals `p`.

#[cfg(feature = "esp32")]
mod esp32;
#[cfg(feature = "esp32c6")]
mod esp32c6;
#[cfg(feature = "esp32s3")]
mod esp32s3;
#[cfg(feature = "esp32")]
mod lyrat;
