//! Spectral flux: how the levels of bands a quarter tone wide have just changed.
//!
//! A band is compared with its own recent peak and not with the previous frame, which ignores the
//! ripple of low notes and most of the flutter of noise. Levels are logarithmic and fade out at a
//! floor that follows the loudest recent frame, so the result does not depend on the input gain.
//!
//! The network has learnt these measures: tests/analysis/training/cues.py must stay their twin.

use super::front_end::Timing;
use super::power::{LogPower, PowerSpectrum, log_power, log_ratio};
use crate::Decibels;
use crate::arithmetic::quotient;

/// The bands are summed in zones about an octave wide.
pub(super) const ZONES: usize = 8;
const ZONE_TOPS_HZ: [u32; ZONES] = [100, 200, 400, 800, 1600, 3000, 5000, 8000];
/// The longest window has 122 bands.
const MOST_BANDS: usize = 124;
/// Hops of levels kept, this one included.
const MEMORY: usize = 8;

/// Onsets listen deep, for soft notes. Beats listen to what carries the music.
pub(super) const ONSET_DEPTH: LogPower = log_ratio(Decibels::new(55));
const SWELL_DEPTH: LogPower = log_ratio(Decibels::new(50));
const BEAT_DEPTH: LogPower = log_ratio(Decibels::new(35));
/// Smaller rises do not count towards an onset.
const DEAD_ZONE: LogPower = log_ratio(Decibels::new(1));
/// −120 dB, a little above the rounding noise of 16-bit audio in a band.
const LOWEST_FLOOR: LogPower = 14 << 8;
/// 3 dB a second.
const LOUDEST_DECAY: LogPower = 2;
/// 47 dB a second, so that a peak outlasts a cycle of vibrato.
const PEAK_DECAY: LogPower = 32;

/// What happened in one zone. The changes are sums over its bands, each under 2¹⁷.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Zone {
    /// How many bands it has, with any above half the sample rate, which count as silent.
    pub(super) bands: u32,
    /// The rise of the loud bands over their last 32 ms.
    pub(super) accent: u32,
    /// The rise over the last 56 ms.
    pub(super) rise: u32,
    /// The rise over the neighbouring bands too, which a partial that only wavers does not give.
    pub(super) novelty: u32,
    /// How far the bands are over their mean of about 64 ms, which shows a slow attack.
    pub(super) swell: u32,
    /// How far they are under it.
    pub(super) fade: u32,
    /// The power of the zone above the floor for onsets.
    pub(super) height: u32,
}

/// The flux of one hop.
#[derive(Clone, Copy, Debug)]
pub(super) struct Flux {
    /// The mean rise of a band, in doublings of power in Q11.
    pub(super) mean: u16,
    pub(super) zones: [Zone; ZONES],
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
fn above(level: LogPower, floor: LogPower) -> LogPower {
    const KNEE: LogPower = 4 << 8;
    let height = level - floor;
    let into_knee = (height + KNEE).max(0);
    if height >= KNEE { height } else { (into_knee * into_knee) >> 12 }
}

/// What is remembered of a band, in [`LogPower`]s.
#[derive(Clone, Copy, Debug)]
struct Band {
    ring: [i16; MEMORY],
    /// A falling peak that leaves out the last hop.
    peak: i16,
    /// Above the floor for swells.
    mean: i16,
}

impl Band {
    const SILENT: Self = Self { ring: [0; MEMORY], peak: 0, mean: 0 };
}

#[derive(Clone, Debug)]
pub(super) struct FluxMeter {
    bands: [Band; MOST_BANDS],
    newest: usize,
    loudest: LogPower,
    /// How many bands each zone has, and how many of them lie under half the sample rate.
    widths: [(u8, u8); ZONES],
}

/// The last bin of the band after the one that ends on `bin`. A quarter tone is 15/512 more.
#[inline(always)]
const fn next_edge(bin: usize) -> usize {
    let width = (bin * 15 + 271) >> 9;
    bin + width + (width == 0) as usize
}

impl FluxMeter {
    pub(super) const fn new(timing: Timing) -> Self {
        const fn bin_at(hertz: u32, timing: Timing) -> usize {
            (hertz * timing.window.to_micros() / 1_000_000) as usize
        }
        let (mut widths, mut zone, mut bin) = ([(0, 0); ZONES], 0, 0);
        while zone < ZONES {
            while bin < bin_at(ZONE_TOPS_HZ[zone], timing) {
                widths[zone].0 += 1;
                widths[zone].1 += (bin < bin_at(timing.rate.to_hz() / 2, timing)) as u8;
                bin = next_edge(bin);
            }
            zone += 1;
        }
        Self { bands: [Band::SILENT; MOST_BANDS], newest: 0, loudest: 0, widths }
    }

    #[inline(never)]
    pub(super) fn update<const N: usize>(&mut self, power: &PowerSpectrum<N>) -> Flux {
        let level = log_power(power.total());
        self.loudest = level.max(self.loudest - LOUDEST_DECAY);
        self.newest = (self.newest + 1) % MEMORY;
        let floors = [ONSET_DEPTH, SWELL_DEPTH, BEAT_DEPTH]
            .map(|depth| LOWEST_FLOOR.max(self.loudest - depth));

        let mut zones = [Zone::default(); ZONES];
        let mut levels = [0; MOST_BANDS];
        let (mut bin, mut below, mut band_count) = (0, power.through(0), 0);
        for (zone, &(bands, heard)) in zones.iter_mut().zip(&self.widths) {
            let (below_zone, end) = (below, band_count + usize::from(heard));
            for level in levels.get_mut(band_count..end).unwrap_or_default() {
                bin = next_edge(bin);
                let through = power.through(bin);
                *level = log_power(through - below) as i16;
                below = through;
            }
            (zone.bands, band_count) = (bands.into(), end);
            zone.height = (log_power(below - below_zone) - floors[0]).max(0) as u32;
        }
        self.compare(&levels, floors, &mut zones);

        // No band stands more than the depth above the floor, which keeps the mean in 16 bits.
        let rises: u32 = zones.iter().map(|zone| zone.rise).sum();
        let mean = quotient(rises << 3, band_count as u32) as u16;
        Flux { mean, zones, level }
    }

    /// Sums the changes of each zone's bands, and remembers their new levels.
    #[inline(never)]
    fn compare(&mut self, levels: &[i16; MOST_BANDS], floors: [LogPower; 3], zones: &mut [Zone]) {
        let [onset_floor, swell_floor, beat_floor] = floors;
        let newest = self.newest % MEMORY;
        let (mut index, mut lower_peak) = (0, 0);
        for (zone, &(_, heard)) in zones.iter_mut().zip(&self.widths) {
            let end = (index + usize::from(heard)).min(MOST_BANDS - 1);
            let mut sums = *zone;
            while index < end {
                let upper_peak = LogPower::from(self.bands[index + 1].peak);
                let (band, now) = (&mut self.bands[index], LogPower::from(levels[index]));
                let ago = |hops| LogPower::from(band.ring[(newest + MEMORY - hops) % MEMORY]);
                let peak = LogPower::from(band.peak);

                // The previous frame overlaps this one too much to show a rise.
                if now > ago(2) && now > ago(3) && now > ago(4) {
                    let recent = ago(2).max(ago(3)).max(ago(4));
                    sums.accent += (above(now, beat_floor) - above(recent, beat_floor)) as u32;
                    let held = recent.max(ago(5)).max(ago(6)).max(ago(7));
                    if now > held + DEAD_ZONE {
                        let height = above(now, onset_floor) - DEAD_ZONE;
                        let rise_over = |past| (height - above(past, onset_floor)).max(0) as u32;
                        sums.rise += rise_over(held);
                        sums.novelty += rise_over(held.max(peak).max(lower_peak).max(upper_peak));
                    }
                }
                band.peak = ago(1).max(peak - PEAK_DECAY) as i16;
                band.ring[newest] = now as i16;

                let swell = (now - swell_floor).max(0) - LogPower::from(band.mean);
                band.mean += ((swell + 4) >> 3) as i16;
                if swell > 0 {
                    sums.swell += swell as u32;
                } else {
                    sums.fade += swell.unsigned_abs();
                }
                (index, lower_peak) = (index + 1, peak);
            }
            *zone = sums;
        }
    }

    pub(super) fn reset(&mut self) {
        self.bands.fill(Band::SILENT);
        self.loudest = 0;
    }
}
