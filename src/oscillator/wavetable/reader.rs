//! Reading a table at the level that suits the pitch.

use super::Wavetable;
use super::layout::{GUARDS, level, level_for_step};
use crate::Sample;
use crate::math::{Interpolator, mul_high_16, unrolled};
use crate::oscillator::Phase;

/// A change of level is a crossfade of this many samples.
const FADE: u8 = 64;

/// One level of one table.
#[derive(Clone, Copy)]
pub(super) struct Cycle<'a> {
    entries: &'a [i16],
    bits: u32,
}

impl<'a> Cycle<'a> {
    #[inline(always)]
    pub(super) fn new(table: Wavetable<'a>, index: u8) -> Self {
        let level = level(index.min(table.top));
        let entries = table.samples.get(level.start.into()..).unwrap_or_default();
        // The mask changes nothing, but shows the optimiser that an index is small.
        Self { entries, bits: u32::from(level.bits.wrapping_sub(5) & 7) + 5 }
    }

    #[inline(always)]
    pub(super) fn read<I: Interpolator>(self, phase: u32) -> Sample {
        let index = (phase >> (32 - self.bits)) as usize;
        if index >= self.entries.len().saturating_sub(GUARDS) {
            return Sample::ZERO;
        }
        match self.entries.get(index..index + 1 + GUARDS) {
            Some(&[a, b, c, d]) => I::interpolate_i16([a, b, c, d], phase << self.bits),
            _ => Sample::ZERO,
        }
    }
}

/// A phase and its choice of level, apart from any table.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reader {
    pub(crate) phase: Phase,
    pub(super) level: u8,
    /// The level that the step calls for, which waits for a fade in progress.
    wanted: u8,
    fading_from: u8,
    fade_left: u8,
}

impl Reader {
    pub(crate) const fn new(step: i32) -> Self {
        let level = level_for_step(step, 10);
        Self { phase: Phase::new(step), level, wanted: level, fading_from: level, fade_left: 0 }
    }

    #[inline]
    pub(crate) const fn set_step(&mut self, step: i32) {
        self.phase.step = step;
        self.wanted = level_for_step(step, self.wanted);
    }

    pub(crate) const fn reset(&mut self) {
        *self = Self::new(self.phase.step);
    }

    #[inline(always)]
    pub(crate) const fn is_steady(&self) -> bool {
        self.fade_left == 0 && self.level == self.wanted
    }

    /// Reads several tables at one phase, and moves on.
    #[inline]
    pub(crate) fn next<I: Interpolator, const N: usize>(
        &mut self,
        tables: [Wavetable<'_>; N],
    ) -> [Sample; N] {
        if self.fade_left == 0 && self.level != self.wanted {
            (self.fading_from, self.level, self.fade_left) = (self.level, self.wanted, FADE);
        }
        self.fade_left = self.fade_left.saturating_sub(1);
        let phase = self.phase.advance();
        tables.map(|table| {
            let new = Cycle::new(table, self.level).read::<I>(phase);
            if self.fade_left == 0 {
                return new;
            }
            let old = Cycle::new(table, self.fading_from).read::<I>(phase);
            let share = i16::from(self.fade_left % FADE) << 9;
            new + Sample::from_bits(mul_high_16((old - new).to_bits(), share) << 1)
        })
    }

    /// Reads until no fade is in progress or due, and returns the rest of the block.
    #[inline]
    pub(crate) fn settle<'b, I: Interpolator>(
        &mut self,
        table: Wavetable<'_>,
        mut block: &'b mut [Sample],
    ) -> &'b mut [Sample] {
        while !self.is_steady() {
            let Some((first, rest)) = core::mem::take(&mut block).split_first_mut() else { break };
            [*first] = self.next::<I, 1>([table]);
            block = rest;
        }
        block
    }

    pub(crate) fn fill<I: Interpolator>(&mut self, table: Wavetable<'_>, block: &mut [Sample]) {
        let block = self.settle::<I>(table, block);
        let (cycle, mut phase) = (Cycle::new(table, self.level), self.phase);
        unrolled(block, |sample| *sample = cycle.read::<I>(phase.advance()));
        self.phase = phase;
    }
}
