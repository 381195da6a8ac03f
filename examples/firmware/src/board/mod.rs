//! Each board's pins. `board!(p.midi_in)` moves one out of the peripherals `p`.

#[cfg(feature = "esp32")]
mod esp32;
#[cfg(feature = "esp32c6")]
mod esp32c6;
#[cfg(feature = "esp32s3")]
mod esp32s3;
#[cfg(feature = "esp32")]
mod lyrat;

/// The I2S transmitter at `hz`, on the board's pins for a DAC.
#[macro_export]
macro_rules! i2s_to_dac {
    ($p:ident, $hz:expr) => {
        $crate::i2s::open($p.I2S0, $crate::board!($p.i2s_dma), $crate::i2s::config($hz))
            .i2s_tx
            .with_bclk($crate::board!($p.i2s_bclk))
            .with_ws($crate::board!($p.i2s_ws))
            .with_dout($crate::board!($p.i2s_out))
            .build()
    };
}

/// The I2S receiver at `hz`, on the board's pins for a microphone.
#[macro_export]
macro_rules! i2s_from_microphone {
    ($p:ident, $hz:expr) => {
        $crate::i2s::open($p.I2S0, $crate::board!($p.i2s_dma), $crate::i2s::config($hz))
            .i2s_rx
            .with_bclk($crate::board!($p.i2s_bclk))
            .with_ws($crate::board!($p.i2s_ws))
            .with_din($crate::board!($p.i2s_in))
            .build()
    };
}
