//! Doubling and halving a rate. Every other tap of the filter is zero, so half the work falls away.
//!
//! The taps' sizes sum to under 2.4, so inputs within ±2³⁰ × 0.8 cannot overflow.

use super::kernels::{MIDPOINT, PAIRS};
use crate::Sample;
use crate::arithmetic::mul_high;
use crate::resample::history::History;
use crate::signal::Frame;
use crate::signal::channel::{channel, from_channels};

/// The latest frames, and the taps that give the value midway between them.
#[derive(Clone, Debug)]
struct Midpoint<F> {
    history: History<F, PAIRS>,
    /// What the odd pairs add to the next frame.
    carried: F,
    /// As constants, RISC-V would multiply by each positive tap in three parts.
    taps: &'static [i32; PAIRS],
}

impl<F: Frame> Midpoint<F> {
    const NEW: Self =
        Self { history: History::new(F::SILENCE), carried: F::SILENCE, taps: &MIDPOINT };

    /// Takes a frame. Gives half the value at the midpoint, and the frame just after it.
    #[inline(always)]
    fn push(&mut self, frame: F) -> (F, F) {
        let window = self.history.push(frame);
        let (taps, mut sums) = (self.taps, [self.carried, F::SILENCE]);
        window.each_pair::<2>(
            0,
            #[inline(always)]
            |pair, ahead, (&new, &old)| {
                sums[ahead] = from_channels(
                    #[inline(always)]
                    |side| {
                        let bits = |frame: F| channel(frame, side).to_bits();
                        Sample::from_bits(
                            bits(sums[ahead]) + mul_high(bits(new) + bits(old), taps[pair]),
                        )
                    },
                );
            },
        );
        self.carried = sums[1];
        (sums[0], window.aged(PAIRS - 1))
    }
}

#[derive(Clone, Debug)]
pub(super) struct Doubler<F>(Midpoint<F>);

impl<F: Frame> Doubler<F> {
    pub(super) const NEW: Self = Self(Midpoint::NEW);

    /// Takes a frame and gives two, the earlier first.
    #[inline(always)]
    pub(super) fn push(&mut self, frame: F) -> [F; 2] {
        let (half, after) = self.0.push(frame);
        [half.map(|half| Sample::from_bits(2 * half.to_bits())), after]
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Halver<F> {
    centres: History<F, { PAIRS / 2 }>,
    flanks: Midpoint<F>,
}

impl<F: Frame> Halver<F> {
    pub(crate) const NEW: Self = Self { centres: History::new(F::SILENCE), flanks: Midpoint::NEW };

    /// Takes two frames, the earlier first, and gives one.
    #[inline(always)]
    pub(crate) fn push(&mut self, [earlier, later]: [F; 2]) -> F {
        let centre = self.centres.push(earlier).aged(PAIRS - 1);
        let (half, _) = self.flanks.push(later);
        from_channels(|side| {
            Sample::from_bits(
                (channel(centre, side).to_bits() >> 1) + channel(half, side).to_bits(),
            )
        })
    }
}
