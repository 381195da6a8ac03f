//! The shapes of inner loops.

use core::hint::black_box;

use super::processor::{NEEDS_UNROLLING, SPILLS_ON_OVERLAP};

/// Calls `step` on each item in order, on RISC-V four to a turn of the loop. Cortex-M has too few
/// registers for that, and a host does better by itself.
#[inline(always)]
pub(crate) fn unrolled<T>(items: &mut [T], mut step: impl FnMut(&mut T)) {
    let (fours, rest) =
        if NEEDS_UNROLLING { items.as_chunks_mut::<4>() } else { (&mut [][..], items) };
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

/// As [`unrolled`], for a long step whose state and coefficients take nearly every register. It
/// returns the items that do not fill a turn, so that several loops can share the code for those.
#[inline(always)]
pub(crate) fn whole_turns<T>(items: &mut [T], mut step: impl FnMut(&mut T)) -> &mut [T] {
    let left_over = if NEEDS_UNROLLING { items.len() % 4 } else { 0 };
    let (turns, rest) = items.split_at_mut(items.len() - left_over);
    unrolled(
        turns,
        #[inline(always)]
        |item| {
            step(item);
            if SPILLS_ON_OVERLAP {
                // Costs nothing, and keeps the compiler from weaving two steps together.
                black_box(());
            }
        },
    );
    rest
}
