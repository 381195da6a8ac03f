/// The pins of an ESP32-DevKitC.
#[macro_export]
#[rustfmt::skip]
macro_rules! board {
    ($p:ident.i2s_dma) => { $p.DMA_I2S0 };
    ($p:ident.i2s_bclk) => { $p.GPIO26 };
    ($p:ident.i2s_ws) => { $p.GPIO25 };
    ($p:ident.i2s_out) => { $p.GPIO22 };
    ($p:ident.midi_in) => { $p.GPIO4 };
    ($p:ident.dac_a) => { $p.GPIO25 }; // fixed by the chip
    ($p:ident.dac_b) => { $p.GPIO26 }; // fixed by the chip
    ($p:ident.trigger_a) => { $p.GPIO18 };
    ($p:ident.gate_a) => { $p.GPIO19 };
    ($p:ident.trigger_b) => { $p.GPIO21 };
    ($p:ident.gate_b) => { $p.GPIO22 };
    ($p:ident.attack_a) => { $p.GPIO36 }; // six pots on ADC1
    ($p:ident.decay_a) => { $p.GPIO39 };
    ($p:ident.sustain_a) => { $p.GPIO34 };
    ($p:ident.release_a) => { $p.GPIO35 };
    ($p:ident.attack_b) => { $p.GPIO32 };
    ($p:ident.decay_b) => { $p.GPIO33 };
    ($p:ident.sustain_b) => { $p.GPIO27 }; // and two on ADC2, which rules out the radio
    ($p:ident.release_b) => { $p.GPIO14 };
}
