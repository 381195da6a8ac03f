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

impl<'a, T: Copy, const PAIRS: usize> Window<'a, T, PAIRS> {
    #[inline(always)]
    pub(super) fn aged(self, age: usize) -> T {
        self.0[age]
    }

    /// The newer and the older item that share a tap, counting from the outermost, as they will be
    /// `ahead` pushes from now.
    ///
    /// Pair 2k + 1, one push ahead, has the newer item of pair 2k and the older of pair 2k + 2. So a
    /// filter that sums its odd pairs one push ahead, and carries that sum over, loads half as much.
    #[inline(always)]
    pub(super) fn pair(self, pair: usize, ahead: usize) -> (&'a T, &'a T) {
        (&self.0[pair - ahead], &self.0[2 * PAIRS - 1 - pair - ahead])
    }

    /// Calls `step` with the number of each pair from the even `first` on, how far `ahead` it is, and
    /// its items. Only a filter for a factor of 2 works ahead: with more phases, carrying their sums over
    /// costs more than it saves.
    #[inline(always)]
    pub(super) fn each_pair<const FACTOR: usize>(
        self,
        first: usize,
        mut step: impl FnMut(usize, usize, (&T, &T)),
    ) {
        if FACTOR * PAIRS > 48 {
            return (first..PAIRS).for_each(|pair| step(pair, 0, self.pair(pair, 0)));
        }
        // A short filter is written out straight, which the compiler will not do by itself.
        let (mut newer, mut older) = (self.aged(first), self.aged(2 * PAIRS - 1 - first));
        macro_rules! visit {
            ($($pair:literal)*) => {$(
                if (first..PAIRS).contains(&$pair) {
                    let ahead = if FACTOR == 2 { $pair % 2 } else { 0 };
                    match (FACTOR, ahead, self.pair($pair, ahead)) {
                        (2, 0, (&item, _)) => newer = item,
                        (2, _, (_, &item)) => older = item,
                        (_, _, (&new, &old)) => (newer, older) = (new, old),
                    }
                    step($pair, ahead, (&newer, &older));
                    // Costs nothing, and keeps the compiler from loading more than the registers hold.
                    black_box(());
                }
            )*};
        }
        visit!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23);
    }
}
