//! The rates that the I2S clock divider can make.

use fixtone::SampleRate;

/// 160 MHz, over the 256 master clocks of a frame.
const UNDIVIDED_HZ: u32 = 625_000;
/// The limit of A in the divider N + B/A.
const LARGEST_DENOMINATOR: u32 = if cfg!(feature = "esp32c6") { 511 } else { 63 };

/// The rate that I2S runs at when asked for `hz`: esp-hal takes the nearest divider, but does not
/// say which that is.
///
/// # Panics
/// If `hz` is not from 4,000 to 192,000. In a constant, that fails to compile.
pub const fn i2s_rate(hz: u32) -> SampleRate {
    assert!(matches!(hz, 4000..=192_000), "the I2S rate must be from 4 to 192 kHz");
    let (mut best_numerator, mut best_denominator, mut best_error) = (0, 1, hz);
    let mut denominator = 1;
    while denominator <= LARGEST_DENOMINATOR {
        let numerator = (UNDIVIDED_HZ * denominator + (hz - 1) / 2) / hz;
        // The divider is off by this over `hz × denominator`.
        let error = (numerator * hz).abs_diff(UNDIVIDED_HZ * denominator);
        if error * best_denominator < best_error * denominator {
            (best_numerator, best_denominator, best_error) = (numerator, denominator, error);
        }
        denominator += 1;
    }
    match SampleRate::from_ratio(UNDIVIDED_HZ * best_denominator, best_numerator) {
        Ok(rate) => rate,
        Err(_) => unreachable!(),
    }
}
