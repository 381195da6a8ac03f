//! Reading a digital microphone.

use super::I2sFormat;
use crate::filter::DcBlocker;
use crate::{Processor, Sample, SampleRate};

/// Reads samples out of an I2S DMA buffer and removes the microphone's DC offset.
///
/// Most MEMS microphones send 24 bits at the top of a 32-bit word, in the slot that their L/R pin
/// selects.
///
/// ```
/// use fixtone::pcm::{I2sFormat, I2sMicrophone, I2sSlots, I2sWord};
/// use fixtone::{Sample, SampleRate};
///
/// let format = I2sFormat::new(I2sWord::Bits24In32, I2sSlots::Left);
/// let mut microphone = I2sMicrophone::new(SampleRate::hz::<16_000>(), format);
/// let dma_buffer = [0xf9; 64 * 8]; // nothing but an offset
/// let mut block = [Sample::ONE; 64];
/// assert_eq!(microphone.decode(&dma_buffer, &mut block), 64);
/// assert_eq!(block, [Sample::ZERO; 64]);
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct I2sMicrophone {
    format: I2sFormat,
    /// Taken off every sample, so that the offset does not reach the filter as a step.
    first_sample: Option<Sample>,
    blocker: DcBlocker,
}

impl I2sMicrophone {
    /// For a microphone that sends `format` at `rate`.
    pub const fn new(rate: SampleRate, format: I2sFormat) -> Self {
        Self { format, first_sample: None, blocker: DcBlocker::new(rate) }
    }

    /// Reads as many whole frames as there are and as fit, and returns their number.
    pub fn decode(&mut self, bytes: &[u8], samples: &mut [Sample]) -> usize {
        let count = self.format.decode(bytes, samples);
        if let Some(block @ &mut [first, ..]) = samples.get_mut(..count) {
            let offset = self.first_sample.get_or_insert(first).to_bits();
            let mut blocker = self.blocker.clone();
            for sample in block {
                // Decoded samples are within full scale, so their difference fits.
                *sample = blocker.process(Sample::from_bits(sample.to_bits() - offset));
            }
            self.blocker = blocker;
        }
        count
    }

    /// Forgets the offset.
    pub fn reset(&mut self) {
        self.first_sample = None;
        self.blocker.reset();
    }
}
