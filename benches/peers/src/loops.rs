//! Good loops for the peers that work a sample at a time.

use core::hint::black_box;

use fixtone_harness::BLOCK;

/// Calls `process` on pieces of a length that the compiler can unroll.
#[inline(always)]
pub fn in_fours<W>(block: &mut [W], mut process: impl FnMut(&mut [W])) {
    let (fours, rest) = block.as_chunks_mut::<4>();
    fours.iter_mut().for_each(|four| process(four));
    process(rest);
}

/// Replaces each sample, with a local copy of the state, which can stay in registers.
#[inline(always)]
pub fn each<State: Clone, W: Copy>(
    kept: &mut State,
    block: &mut [W],
    process: impl Fn(&mut State, W) -> W,
) {
    let mut state = kept.clone();
    in_fours(block, |piece| piece.iter_mut().for_each(|x| *x = process(&mut state, *x)));
    *kept = state;
}

/// Fills a block likewise. Its length is hidden from the compiler, as it is for fixtone.
#[inline(always)]
pub fn generate<State: Clone, W: Copy>(
    kept: &mut State,
    block: &mut [W; BLOCK],
    next: impl Fn(&mut State) -> W,
) {
    each(kept, black_box(&mut block[..]), |state, _| next(state));
}
