//! The DC blocker.

use crate::arithmetic::{decay_q32, divide, mul_wide, unrolled};
use crate::{Processor, Sample, SampleRate};

/// Removes a constant offset, such as a microphone's, with a first-order high-pass at 10 Hz.
///
/// Any constant input ends in exact silence. For another cutoff, use [`OnePole`](super::OnePole).
///
/// ```
/// use fixtone::{Processor, Sample, SampleRate, filter::DcBlocker};
///
/// let mut blocker = DcBlocker::new(SampleRate::hz::<16_000>());
/// let mut block = [Sample::from_f32(0.25); 8000];
/// blocker.process_block(&mut block);
/// assert_eq!(block[7999], Sample::ZERO);
/// ```
#[derive(Clone, Debug)]
pub struct DcBlocker {
    /// The share of the output that joins the offset at each sample, in Q32.
    share: i32,
    /// The offset, with 32 bits below a sample's last so that it has no dead band.
    offset: i64,
}

impl DcBlocker {
    /// A blocker that has seen no offset yet. Below a rate of 500 Hz, the cutoff falls with the rate.
    #[must_use]
    pub const fn new(rate: SampleRate) -> Self {
        const CUTOFF_MILLIRADIANS: u64 = 62_832;
        const LARGEST_SHARE: u32 = 1 << 29;
        let share = decay_q32(divide((rate.to_millihertz() as u64) << 16, CUTOFF_MILLIRADIANS));
        Self { share: if share < LARGEST_SHARE { share } else { LARGEST_SHARE } as i32, offset: 0 }
    }
}

impl Processor for DcBlocker {
    #[inline]
    fn process(&mut self, input: Sample) -> Sample {
        let output = input - Sample::from_bits((self.offset >> 32) as i32);
        // The offset moves part of the way to the input, so it stays in a sample's range.
        self.offset += mul_wide(output.to_bits(), self.share);
        output
    }

    fn process_block(&mut self, block: &mut [Sample]) {
        let mut blocker = self.clone();
        unrolled(block, |sample| *sample = blocker.process(*sample));
        *self = blocker;
    }

    fn reset(&mut self) {
        self.offset = 0;
    }
}
