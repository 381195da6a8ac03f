//! The recent sound, in 16 bits with one scale that follows its level.

use super::likeness::{LOUDEST, energy};
use super::period::LONGEST_SPAN;
use crate::Sample;
use crate::arithmetic::quotient;

#[derive(Clone, Debug)]
pub(super) struct History {
    span: usize,
    hop: usize,
    next: usize,
    /// The bits that were dropped from each sample.
    shift: u32,
    /// Oldest first, and none beyond ±[`LOUDEST`].
    samples: [i16; LONGEST_SPAN],
}

/// `value / 2^shift`, rounded.
#[inline]
fn scaled(value: i32, shift: u32) -> i32 {
    value.saturating_add(1 << shift >> 1) >> shift
}

impl History {
    /// Holds `span` samples, of which `hop` are new at each reading.
    pub(super) const fn new(span: usize, hop: usize) -> Self {
        Self { span, hop, next: span.saturating_sub(hop), shift: 0, samples: [0; LONGEST_SPAN] }
    }

    pub(super) fn samples(&self) -> &[i16] {
        self.samples.get(..self.span).unwrap_or_default()
    }

    /// Returns true when the span is full, after which [`advance`](Self::advance) must make room.
    #[inline]
    pub(super) fn push(&mut self, sample: Sample) -> bool {
        let mut value = scaled(sample.to_bits(), self.shift);
        if value.unsigned_abs() > LOUDEST {
            value = self.make_room_for(sample.to_bits());
        }
        if let Some(place) = self.samples.get_mut(self.next) {
            *place = value as i16;
        }
        self.next += 1;
        self.next >= self.span
    }

    #[cold]
    fn make_room_for(&mut self, bits: i32) -> i32 {
        let before = self.shift;
        while scaled(bits, self.shift).unsigned_abs() > LOUDEST {
            self.shift += 1;
        }
        for sample in self.samples.iter_mut().take(self.next) {
            *sample = scaled((*sample).into(), self.shift - before) as i16;
        }
        scaled(bits, self.shift)
    }

    /// Drops the oldest hop, and scales up what is left if the sound has grown soft.
    pub(super) fn advance(&mut self) {
        let mut peak = 0;
        self.next = self.span.saturating_sub(self.hop);
        let samples = core::cell::Cell::from_mut(&mut self.samples[..]).as_slice_of_cells();
        for (to, from) in samples.iter().zip(samples.get(self.hop..self.span).unwrap_or_default()) {
            to.set(from.get());
            peak = peak.max(i32::from(from.get()).unsigned_abs());
        }
        // Short of the limit, so that the next peak does not undo it.
        let room = (LOUDEST * 3 / 4 / (peak + 1)).checked_ilog2().unwrap_or(0).min(self.shift);
        if room > 0 {
            self.samples.iter_mut().take(self.next).for_each(|sample| *sample <<= room);
            self.shift -= room;
        }
    }

    /// The RMS level.
    pub(super) fn level(&self) -> Sample {
        let mean = quotient(energy(self.samples()), self.span as u32);
        Sample::saturate(i64::from((mean << 8).isqrt()) << self.shift >> 4)
    }

    pub(super) fn reset(&mut self) {
        self.samples.fill(0);
        (self.next, self.shift) = (self.span.saturating_sub(self.hop), 0);
    }
}
