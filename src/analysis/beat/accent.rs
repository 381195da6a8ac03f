//! From flux to accents: each register's flux relative to its own mean, so that a quiet hi-hat
//! has as much say as a loud bass.

use crate::analysis::flux::REGISTERS;

/// The mean is taken over this many hops, about 3 s.
const MEAN_HOPS: i32 = 400;
/// Accents are in Q6, so a register's mean accent is about 64.
pub(super) const MOST_ACCENT: u32 = 4095;

#[derive(Clone, Debug)]
pub(super) struct Accents {
    /// In Q8.
    means: [i32; REGISTERS],
    hops_heard: i32,
}

impl Accents {
    pub(super) const fn new() -> Self {
        Self { means: [0; REGISTERS], hops_heard: 0 }
    }

    pub(super) fn update(&mut self, flux: [u32; REGISTERS]) -> [u32; REGISTERS] {
        self.hops_heard = (self.hops_heard + 1).clamp(1, MEAN_HOPS);
        for (mean, flux) in self.means.iter_mut().zip(flux) {
            *mean += ((flux << 8) as i32 - *mean) / self.hops_heard;
        }
        // An almost empty register is not raised to the level of the others.
        let least = self.means.iter().sum::<i32>() / 40;
        let mut accents = flux;
        for (accent, mean) in accents.iter_mut().zip(self.means) {
            let scale = ((mean + least) as u32 >> 4) + 16;
            *accent = ((*accent << 10) / scale).min(MOST_ACCENT);
        }
        accents
    }
}
