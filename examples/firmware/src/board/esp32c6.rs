/// The pins of an ESP32-C6-DevKitC-1 or DevKitM-1.
#[macro_export]
#[rustfmt::skip]
macro_rules! board {
    ($p:ident.i2s_dma) => { $p.DMA_CH0 };
    ($p:ident.i2s_bclk) => { $p.GPIO18 };
    ($p:ident.i2s_ws) => { $p.GPIO19 };
    ($p:ident.i2s_out) => { $p.GPIO20 };
    ($p:ident.i2s_in) => { $p.GPIO21 };
    ($p:ident.midi_in) => { $p.GPIO2 };
    ($p:ident.audio_out) => { $p.GPIO3 }; // PWM or sigma-delta
    ($p:ident.led_strip) => { $p.GPIO22 };
}
