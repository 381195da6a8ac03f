//! RISC-V counts retired instructions itself.

use riscv::register::minstret;
use riscv_rt as _;

pub const LOADED: usize = 0x8100_0000;

pub fn start() {}

pub fn count(work: &mut dyn FnMut()) -> u32 {
    let before = minstret::read();
    work();
    minstret::read().wrapping_sub(before) as u32
}

/// Takes two instructions a turn.
pub fn spin(turns: u32) {
    // SAFETY: only counts down a scratch register.
    unsafe { core::arch::asm!("2: addi {0}, {0}, -1", "bnez {0}, 2b", inout(reg) turns => _) }
}

#[inline(always)]
pub fn stack_pointer() -> *mut u32 {
    let pointer;
    // SAFETY: only reads a register.
    unsafe { core::arch::asm!("mv {0}, sp", out(reg) pointer) };
    pointer
}
