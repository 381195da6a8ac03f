//! The past input of a symmetric filter.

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

    /// Adds an item, and returns the newer and the older half, each newest first.
    #[inline(always)]
    pub(super) fn push(&mut self, item: T) -> (&[T; PAIRS], &[T; PAIRS]) {
        // The `min` makes the wrap, and also proves every index below to the compiler.
        let newest = self.newest.wrapping_sub(1).min(2 * PAIRS - 1);
        self.newest = newest;
        let items = self.items.as_flattened_mut();
        items[newest] = item;
        items[newest + 2 * PAIRS] = item;
        let halves = items[newest..][..2 * PAIRS].as_chunks().0;
        (&halves[0], &halves[1])
    }
}
