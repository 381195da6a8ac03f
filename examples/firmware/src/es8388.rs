//! Set-up of the ES8388 codec: an I2S slave with 24-bit words and a master clock of 256 frames.

use embedded_hal::i2c::I2c;

const ADDRESS: u8 = 0x10;

/// What the codec records, as the LyraT 4.3 wires it.
#[derive(Clone, Copy, Debug)]
pub enum Input {
    /// The two microphones on the board, with 24 dB of gain.
    Microphones,
    /// The AUX IN jack.
    Line,
}

/// The codec did not take a write. It stays muted.
#[derive(Debug, PartialEq, Eq)]
pub struct WriteError<E> {
    /// The register that was being written.
    pub register: u8,
    /// What the bus reported.
    pub cause: E,
}

/// Resets the codec and starts it, playing to both the headphones and the speaker amplifiers.
///
/// # Errors
/// At the first write that fails.
pub fn set_up<B: I2c>(bus: &mut B, input: Input) -> Result<(), WriteError<B::Error>> {
    let (power, gain, pins) = match input {
        Input::Microphones => (0x00, 0x88, 0x00),
        Input::Line => (0x08, 0x00, 0x50),
    };
    let writes = [
        (0x00, 0x80),  // reset, since the codec outlives a reset of the processor
        (0x00, 0x15),  // one rate for ADC and DAC; references on
        (0x19, 0x26),  // mute the DAC
        (0x02, 0xf3),  // hold the converters while they are set up
        (0x01, 0x40),  // analogue circuits on
        (0x08, 0x00),  // slave
        (0x2b, 0x80),  // one frame clock for ADC and DAC
        (0x03, power), // ADC on, and the microphones' bias if needed
        (0x09, gain),  // 3 dB steps, left and right
        (0x0a, pins),  // input pair 1 or 2
        (0x0c, 0x00),  // ADC: I2S, 24 bits
        (0x0d, 0x02),  // ADC: 256 master clocks to a frame
        (0x10, 0x00),  // ADC volume 0 dB, left
        (0x11, 0x00),  // and right
        (0x17, 0x00),  // DAC: I2S, 24 bits
        (0x18, 0x02),  // DAC: 256 master clocks to a frame
        (0x1a, 0x00),  // DAC volume 0 dB, left
        (0x1b, 0x00),  // and right
        (0x27, 0x90),  // only the DAC feeds the left mixer
        (0x2a, 0x90),  // and the right
        (0x2e, 0x1e),  // output 1 at 0 dB, left
        (0x2f, 0x1e),  // and right
        (0x30, 0x1e),  // output 2 at 0 dB, left
        (0x31, 0x1e),  // and right
        (0x02, 0x00),  // start the converters
        (0x04, 0x3c),  // DAC and all four outputs on
        (0x19, 0x22),  // unmute, with a ramp
    ];
    writes.into_iter().try_for_each(|(register, value)| {
        bus.write(ADDRESS, &[register, value]).map_err(|cause| WriteError { register, cause })
    })
}
