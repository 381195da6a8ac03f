//! The past input of a symmetric filter.

use core::hint::black_box;

/// The latest `2 × PAIRS` items. Each is stored twice, so they are always one unbroken slice.
#[derive(Clone, Debug)]
pub(super) struct History<T, const PAIRS: usize> {
    newest: usize,
    items: [[T; PAIRS]; 4],
}

impl<T: Copy, const PAIRS: usize> History<T, PAIRS> {
    pub(super) const fn new(silence: T) -> Self {
        Self { newest: 0, items: [[silence; PAIRS]; 4] }
    }

    /// Adds an item, and returns them all.
    #[inline(always)]
    pub(super) fn push(&mut self, item: T) -> Window<'_, T, PAIRS> {
        // The `min` makes the wrap, and also proves every index below to the compiler.
        let newest = self.newest.wrapping_sub(1).min(2 * PAIRS - 1);
        self.newest = newest;
        let items = self.items.as_flattened_mut();
        items[newest] = item;
        items[newest + 2 * PAIRS] = item;
        Window(&items[newest..][..2 * PAIRS])
    }
}

/// The items of a history, newest first.
#[derive(Clone, Copy)]
pub(super) struct Window<'a, T, const PAIRS: usize>(&'a [T]);

impl<T: Copy, const PAIRS: usize> Window<'_, T, PAIRS> {
    #[inline(always)]
    pub(super) fn aged(self, age: usize) -> T {
        self.0[age]
    }

    /// Calls `step` with each pair of items that share a tap, from number `first` inwards. It
    /// gets the pair's number, how many pushes `ahead` the pair is taken, and the newer and older item.
    ///
    /// Pair 2k + 1, one push ahead, has the newer item of pair 2k and the older of pair 2k + 2. So a
    /// filter that sums its odd pairs ahead, and carries that sum over, loads half as much. That pays only
    /// at a factor of 2, where `first` must be even. At any other it must be zero.
    #[inline(always)]
    pub(super) fn each_pair<const FACTOR: usize>(
        self,
        first: usize,
        mut step: impl FnMut(usize, usize, (&T, &T)),
    ) {
        const { assert!(PAIRS <= 24 && PAIRS.is_multiple_of(if FACTOR == 2 { 2 } else { 3 })) }
        if FACTOR != 2 {
            // Three to a turn is as many as the registers hold. Hiding the count keeps the turns apart.
            for three in 0..black_box(PAIRS / 3).min(PAIRS / 3) {
                for pair in [3 * three, 3 * three + 1, 3 * three + 2] {
                    step(pair, 0, (&self.0[pair], &self.0[2 * PAIRS - 1 - pair]));
                }
            }
            return;
        }
        let mut older = self.aged(2 * PAIRS - 1 - first);
        // Written out straight, which the compiler will not do by itself. `black_box` costs nothing, and
        // keeps it from loading more than the registers hold.
        macro_rules! two_pairs_from {
            ($($even:literal)*) => {$(
                let even = $even;
                if (first..PAIRS).contains(&even) {
                    let newer = self.aged(even);
                    step(even, 0, (&newer, &older));
                    black_box(());
                    older = self.aged(2 * PAIRS - 3 - even);
                    step(even + 1, 1, (&newer, &older));
                    black_box(());
                }
            )*};
        }
        two_pairs_from!(0 2 4 6 8 10 12 14 16 18 20 22);
    }
}
