//! Xtensa counts clock ticks, and with `-icount shift=6` every instruction takes 64 ns of them.
//! The functions that need assembly are in `xtensa/start.s`.

use core::hint::black_box;
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

pub const LOADED: usize = 0x0100_0000;
/// The `de233_fpu` core runs at 40 MHz.
const TICKS_PER_100_INSTRUCTIONS: u64 = 256;

/// The instructions that the handler adds to a multiply which QEMU's core lacks.
static EMULATION_COST: AtomicU32 = AtomicU32::new(0);

// SAFETY: none of these writes to memory that Rust knows of.
unsafe extern "C" {
    safe fn clock_ticks() -> u32;
    safe fn emulated_multiplies() -> u32;
    safe fn emulated_multiply();
    safe fn native_multiply();
    /// Takes two instructions a turn.
    pub safe fn spin(turns: u32);
}

pub fn start() {
    let cost = |multiply: extern "C" fn()| count(&mut || multiply());
    // The first call spills register windows, which the next two need not.
    cost(native_multiply);
    EMULATION_COST.store(cost(emulated_multiply) - cost(native_multiply), Relaxed);
}

/// An emulated multiply counts as the one instruction that it is on an ESP32.
#[inline(never)]
pub fn count(work: &mut dyn FnMut()) -> u32 {
    let (multiplies_before, before) = (emulated_multiplies(), clock_ticks());
    work();
    // The arithmetic below multiplies too, so it must not be moved between the two readings.
    let (after, multiplies) = black_box((clock_ticks(), emulated_multiplies()));
    let ticks = u64::from(after.wrapping_sub(before));
    let all = ((ticks * 100 + TICKS_PER_100_INSTRUCTIONS / 2) / TICKS_PER_100_INSTRUCTIONS) as u32;
    let added =
        multiplies.wrapping_sub(multiplies_before).checked_mul(EMULATION_COST.load(Relaxed));
    added.and_then(|added| all.checked_sub(added)).expect("the work is too long for the counter")
}
