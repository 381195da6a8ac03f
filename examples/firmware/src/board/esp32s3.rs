/// The pins of an ESP32-S3-DevKitC-1.
#[macro_export]
#[rustfmt::skip]
macro_rules! board {
    ($p:ident.i2s_dma) => { $p.DMA_CH0 };
    ($p:ident.i2s_bclk) => { $p.GPIO5 };
    ($p:ident.i2s_ws) => { $p.GPIO6 };
    ($p:ident.i2s_out) => { $p.GPIO7 };
    ($p:ident.i2s_in) => { $p.GPIO15 };
    ($p:ident.midi_in) => { $p.GPIO4 };
    ($p:ident.led_strip) => { $p.GPIO16 };
}
