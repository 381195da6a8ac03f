//! What each processor is good at. No choice made from these changes a bit of any result.

/// Cortex-M0 has no long multiply. It is the Arm target without compare-and-swap.
pub(super) const SHORT_MULTIPLIER: bool =
    cfg!(all(target_arch = "arm", not(target_has_atomic = "32")));

/// Cortex-M3 and later saturate to a constant width in one instruction.
pub(super) const SATURATES_IN_HARDWARE: bool =
    cfg!(all(target_arch = "arm", target_has_atomic = "32"));

/// The same cores have so few registers that steps of a loop which overlap spill them.
pub(super) const SPILLS_ON_OVERLAP: bool = SATURATES_IN_HARDWARE;

/// Cortex-M0, and RISC-V without its bit extension, have no instruction that counts leading zeros.
pub(super) const LACKS_ZERO_COUNT: bool =
    SHORT_MULTIPLIER || cfg!(all(target_arch = "riscv32", not(target_feature = "zbb")));

/// RISC-V has the registers for an unrolled loop, but the compiler does not unroll for it.
pub(super) const NEEDS_UNROLLING: bool = cfg!(target_arch = "riscv32");
