//! Cortex-M has no instruction counter under QEMU, but with `-icount shift=8` every instruction
//! takes 256 ns of SysTick's time.

use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

use cortex_m::peripheral::{Peripherals, SYST, syst::SystClkSource};

/// The `mps2-an386`'s PSRAM, and the upper half of the RAM that the `microbit` is given.
pub const LOADED: usize = 0x2100_0000;
const PERIOD: u32 = 1 << 24;
/// The `mps2-an386` runs at 25 MHz and the `microbit` at 16 MHz.
const TICKS_PER_1000_INSTRUCTIONS: u64 = if cfg!(target_has_atomic = "32") { 6400 } else { 4096 };

static WRAPS: AtomicU32 = AtomicU32::new(0);

// Adds a dozen instructions to every few million.
#[cortex_m_rt::exception]
fn SysTick() {
    WRAPS.store(WRAPS.load(Relaxed) + 1, Relaxed);
}

fn timer() -> SYST {
    // SAFETY: nothing else in these programs uses SysTick.
    unsafe { Peripherals::steal() }.SYST
}

pub fn start() {
    let mut timer = timer();
    timer.set_clock_source(SystClkSource::Core);
    timer.set_reload(PERIOD - 1);
    timer.enable_interrupt();
    timer.enable_counter();
}

pub fn count(work: &mut dyn FnMut()) -> u32 {
    // Starting from the top keeps a wrap away from the first reading.
    timer().clear_current();
    spin(4);
    WRAPS.store(0, Relaxed);
    let before = SYST::get_current();
    work();
    let (wraps, after) = loop {
        let (wraps, now) = (WRAPS.load(Relaxed), SYST::get_current());
        if now != 0 && wraps == WRAPS.load(Relaxed) {
            break (wraps, now);
        }
    };
    let ticks = u64::from(wraps) * u64::from(PERIOD) + u64::from(before) - u64::from(after);
    ((ticks * 1000 + TICKS_PER_1000_INSTRUCTIONS / 2) / TICKS_PER_1000_INSTRUCTIONS) as u32
}

/// Takes two instructions a turn.
pub fn spin(turns: u32) {
    // SAFETY: only counts down a scratch register.
    unsafe { core::arch::asm!("2: subs {0}, #1", "bne 2b", inout(reg) turns => _) }
}

#[inline(always)]
pub fn stack_pointer() -> *mut u32 {
    let pointer;
    // SAFETY: only reads a register.
    unsafe { core::arch::asm!("mov {0}, sp", out(reg) pointer) };
    pointer
}
