//! The band-limited levels of a wavetable, and where they lie in its storage.

/// Entries beside each cycle, so that four taps never wrap: one before it and two after.
pub(super) const GUARDS: usize = 3;
pub(super) const LEVEL_COUNT: usize = 16;
pub(super) const MOST_HARMONICS: usize = 500;

/// One cycle with a limited number of harmonics.
#[derive(Clone, Copy, Debug)]
pub(super) struct Level {
    /// The greatest phase step that keeps every harmonic below half the rate.
    pub(super) fastest: u32,
    pub(super) harmonics: u16,
    /// The index of the guard before the cycle.
    pub(super) start: u16,
    /// The cycle has 2 to this power entries.
    pub(super) bits: u8,
}

impl Level {
    pub(super) const fn cycle_len(self) -> usize {
        1 << (self.bits & 15)
    }

    pub(super) const fn end(self) -> usize {
        self.start as usize + self.cycle_len() + GUARDS
    }
}

/// Fewest harmonics first, so a table with few of them is a prefix of a full one.
///
/// Each level has at least 0.59 of the next one's harmonics, so the sound reaches at least 0.29 times
/// the rate. Each is as short as it can be while the images that a Hermite read leaves of a saw's
/// top harmonic stay under −89 dBc.
pub(super) static LEVELS: [Level; LEVEL_COUNT] = {
    const HARMONICS: [u16; LEVEL_COUNT] =
        [1, 2, 3, 4, 6, 9, 13, 19, 27, 38, 60, 96, 140, 204, 296, MOST_HARMONICS as u16];
    const BITS: [u8; LEVEL_COUNT] = [7, 7, 7, 7, 8, 8, 8, 9, 9, 9, 10, 10, 11, 11, 11, 12];
    let mut levels = [Level { fastest: 0, harmonics: 0, start: 0, bits: 0 }; LEVEL_COUNT];
    let (mut i, mut start) = (0, 0);
    while i < LEVEL_COUNT {
        let (harmonics, bits) = (HARMONICS[i], BITS[i]);
        levels[i] = Level { fastest: (1 << 31) / harmonics as u32, harmonics, start, bits };
        start = levels[i].end() as u16;
        i += 1;
    }
    levels
};

#[inline(always)]
pub(super) const fn level(index: u8) -> Level {
    LEVELS[index as usize % LEVEL_COUNT]
}

/// The first level that holds this many harmonics, or the last.
pub(super) const fn level_holding(harmonics: usize) -> u8 {
    let mut index = 0;
    while index + 1 < LEVEL_COUNT as u8 && (level(index).harmonics as usize) < harmonics {
        index += 1;
    }
    index
}

/// The richest level that does not alias at a phase step, searching from a `guess`.
#[inline]
pub(super) const fn level_for_step(step: i32, guess: u8) -> u8 {
    let (step, mut index) = (step.unsigned_abs(), guess);
    while index > 0 && step > level(index).fastest {
        index -= 1;
    }
    while index < LEVEL_COUNT as u8 - 1 && step <= level(index + 1).fastest {
        index += 1;
    }
    index
}
