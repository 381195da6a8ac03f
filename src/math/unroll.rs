//! Loop unrolling, which the compiler does not do for RISC-V.

/// Calls `step` on each item in order, four to a turn of the loop where there are the registers
/// for it. Cortex-M has too few.
#[inline(always)]
pub(crate) fn unrolled<T>(items: &mut [T], mut step: impl FnMut(&mut T)) {
    let (fours, rest) =
        if cfg!(target_arch = "arm") { (&mut [][..], items) } else { items.as_chunks_mut::<4>() };
    for [a, b, c, d] in fours {
        step(a);
        step(b);
        step(c);
        step(d);
    }
    for item in rest {
        step(item);
    }
}
