//! Spectral flux: how far the level has just risen, over bands a quarter tone wide.
//!
//! A band is compared with its own recent peak and not with the previous frame, which ignores the
//! ripple of low notes and most of the flutter of noise. Levels are logarithmic and fade out at a
//! floor that follows the loudest recent frame, so the result does not depend on the input gain.

use super::front_end::Timing;
use super::power::{LogPower, PowerSpectrum, log_power, log_ratio};
use crate::Decibels;

/// Bass, low middle, high middle and treble.
pub(super) const REGISTERS: usize = 4;
const REGISTER_TOPS_HZ: [u32; REGISTERS] = [200, 800, 3000, 8000];
/// The longest window has 122 bands.
const MOST_BANDS: usize = 124;
/// Hops of levels kept, this one included.
const MEMORY: usize = 8;

/// Onsets listen deep, for soft notes. Beats listen to what carries the music.
const ONSET_DEPTH: LogPower = log_ratio(Decibels::new(55));
const BEAT_DEPTH: LogPower = log_ratio(Decibels::new(35));
/// Smaller rises do not count towards an onset.
const DEAD_ZONE: LogPower = log_ratio(Decibels::new(1));
/// −120 dB, a little above the rounding noise of 16-bit audio in a band.
const LOWEST_FLOOR: LogPower = 14 << 8;
/// 3 dB a second.
const LOUDEST_DECAY: LogPower = 2;

/// The flux of one hop.
#[derive(Clone, Copy, Debug)]
pub(super) struct Flux {
    /// The mean rise of a band, in doublings of power in Q11.
    pub(super) mean: u16,
    /// How many bands that is the mean of.
    pub(super) bands: u32,
    /// The sum of the rises in each register. Each is under 2¹⁸.
    pub(super) registers: [u32; REGISTERS],
    /// The power of the whole frame.
    pub(super) level: LogPower,
}

impl Flux {
    /// A number of decibels on the scale of [`mean`](Self::mean).
    pub(super) const fn mean_of(decibels: Decibels) -> u32 {
        (decibels.to_octaves_q24() >> 12) as u32
    }

    pub(super) const fn decibels(&self) -> Decibels {
        Decibels::from_octaves_q24((self.mean as i32) << 12)
    }
}

/// How far a level stands above a floor, with a soft knee that approximates log₂(1 + 2ˣ).
#[inline(always)]
fn above(level: i16, floor: LogPower) -> LogPower {
    const KNEE: LogPower = 4 << 8;
    let height = LogPower::from(level) - floor;
    let into_knee = (height + KNEE).max(0);
    if height >= KNEE { height } else { (into_knee * into_knee) >> 12 }
}

#[derive(Clone, Debug)]
pub(super) struct FluxMeter {
    /// For each band, a ring of its last levels.
    levels: [[i16; MEMORY]; MOST_BANDS],
    newest: usize,
    loudest: LogPower,
    /// The last bin of each register.
    tops: [u16; REGISTERS],
}

impl FluxMeter {
    pub(super) const fn new(timing: Timing) -> Self {
        let mut tops = [0; REGISTERS];
        let mut register = 0;
        while register < REGISTERS {
            let (top, nyquist) = (REGISTER_TOPS_HZ[register], timing.rate.to_hz() / 2);
            let top = if top < nyquist { top } else { nyquist };
            tops[register] = (top * timing.window.to_micros() / 1_000_000) as u16;
            register += 1;
        }
        Self { levels: [[0; MEMORY]; MOST_BANDS], newest: 0, loudest: 0, tops }
    }

    #[inline(never)]
    pub(super) fn update<const N: usize>(&mut self, power: &PowerSpectrum<N>) -> Flux {
        let level = log_power(power.total());
        self.loudest = level.max(self.loudest - LOUDEST_DECAY);
        let onset_floor = LOWEST_FLOOR.max(self.loudest - ONSET_DEPTH);
        let beat_floor = LOWEST_FLOOR.max(self.loudest - BEAT_DEPTH);
        let newest = (self.newest + 1) % MEMORY;
        self.newest = newest;

        let mut registers = [0; REGISTERS];
        let (mut rises, mut band_count) = (0, 0);
        let (mut bin, mut below) = (0, power.through(0));
        let mut bands = self.levels.iter_mut();
        for (register, &top) in registers.iter_mut().zip(&self.tops) {
            while bin < usize::from(top)
                && let Some(ring) = bands.next()
            {
                // A quarter tone is 15/512 of the frequency.
                bin += ((bin * 15 + 271) >> 9).max(1);
                let through = power.through(bin);
                let now = log_power(through - below) as i16;
                below = through;
                band_count += 1;
                ring[newest] = now;

                // The previous frame overlaps this one too much to show a rise.
                let ago = |hops: usize| ring[(newest + MEMORY - hops) % MEMORY];
                let recent = ago(2).max(ago(3)).max(ago(4));
                if now > recent {
                    *register += (above(now, beat_floor) - above(recent, beat_floor)) as u32;
                    let held = recent.max(ago(5)).max(ago(6)).max(ago(7));
                    let rise = above(now, onset_floor) - above(held, onset_floor);
                    rises += (rise - DEAD_ZONE).max(0) as u32;
                }
            }
        }
        // No band stands more than the depth above the floor, which keeps the mean in 16 bits.
        let mean = (rises << 3).checked_div(band_count).unwrap_or(0) as u16;
        Flux { mean, bands: band_count, registers, level }
    }

    pub(super) fn reset(&mut self) {
        self.levels.as_flattened_mut().fill(0);
        self.loudest = 0;
    }
}
