//! Where the reverb's delays lie in its one ring of samples.

use crate::Fraction;

pub(super) const DIFFUSERS: usize = 4;
pub(super) const LINES: usize = 8;
pub(super) const DELAYS: usize = DIFFUSERS + LINES;
pub(super) const TAPS: usize = 4;

/// Times are for the largest room, in samples at this rate.
const REFERENCE_MILLIHERTZ: u64 = 24_000_000;
/// The diffusers, and then the lines. No two lines are near a simple ratio, and each half of the
/// network has both short and long ones.
const LENGTHS: [u64; DELAYS] = [61, 107, 173, 281, 1049, 2371, 1487, 2663, 2099, 1259, 2903, 1721];
/// The line and the time of each early output, for left, right, left and right.
const EARLY: [(usize, u64); TAPS] = [(5, 191), (0, 317), (7, 619), (2, 773)];

#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    /// Each delay is written at its start and read at the next one's; the last is read at zero.
    pub(super) starts: [u32; DELAYS],
    pub(super) taps: [u32; TAPS],
    pub(super) length: u32,
}

/// The greatest prime up to `limit`, so that no two delays share an echo.
const fn prime_up_to(limit: u32) -> u32 {
    let (mut candidate, mut divisor) = (limit, 2);
    while divisor * divisor <= candidate {
        (candidate, divisor) = match candidate.is_multiple_of(divisor) {
            true => (candidate - 1, 2),
            false => (candidate, divisor + 1),
        };
    }
    candidate
}

impl Layout {
    pub(super) const fn new(tank_millihertz: u32, size: Fraction) -> Self {
        let scale_q20 =
            ((tank_millihertz as u64 * size.to_bits() as u64) >> 10) / REFERENCE_MILLIHERTZ;
        let mut layout = Self { starts: [0; DELAYS], taps: [0; TAPS], length: 0 };
        let mut index = 0;
        while index < DELAYS {
            layout.starts[index] = layout.length;
            layout.length += prime_up_to(((LENGTHS[index] * scale_q20) >> 20) as u32);
            index += 1;
        }
        index = 0;
        while index < TAPS {
            let (line, time) = EARLY[index];
            layout.taps[index] =
                layout.starts[DIFFUSERS + line % LINES] + ((time * scale_q20) >> 20) as u32;
            index += 1;
        }
        layout
    }

    /// The length of a line, from 0 to 7.
    pub(super) const fn line(&self, line: usize) -> u32 {
        let index = DIFFUSERS + line % LINES;
        let end = if index + 1 < DELAYS { self.starts[index + 1] } else { self.length };
        end - self.starts[index]
    }
}
