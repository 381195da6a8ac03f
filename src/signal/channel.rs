//! Access by number to the channels of any frame. It all folds away at compile time.

use crate::Sample;
use crate::signal::Frame;

/// The number of channels.
#[inline(always)]
pub(crate) const fn channels<F: Frame>() -> usize {
    size_of::<F>() / size_of::<Sample>()
}

/// One channel, counting from the left.
#[inline(always)]
pub(crate) fn channel(frame: impl Frame, index: usize) -> Sample {
    let (mut indices, mut found) = (0.., Sample::ZERO);
    let _ = frame.map(|sample| {
        if indices.next() == Some(index) {
            found = sample;
        }
        sample
    });
    found
}

/// A frame from a function of the channel's number.
#[inline(always)]
pub(crate) fn from_channels<F: Frame>(mut sample_of: impl FnMut(usize) -> Sample) -> F {
    let mut count = 0;
    F::SILENCE.map(|_| {
        count += 1;
        sample_of(count - 1)
    })
}
