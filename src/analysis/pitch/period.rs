//! Searching for the period.
//!
//! Every lag over the whole window would cost four times as much. So short lags are tried on a short
//! window and all lags on a thinned copy, and only the guesses from these are measured in full.

use super::likeness::{Curve, LANES, ONE, Peak, REACH, Window};
use crate::Hertz;
use crate::arithmetic::{divide, quotient};

/// Samples to each one of the thinned copy.
const THINNING: usize = 4;
/// The low-pass before thinning: three running sums of four samples.
const THINNING_TAPS: [i32; 10] = [1, 3, 6, 10, 12, 12, 10, 6, 3, 1];
/// In Q16. Tones with shorter periods are lost in thinning.
const SHORTEST_THIN_LAG: u32 = 4 << 16;
/// Periods up to that of this frequency are tried on the short window.
const BRIGHT: Hertz = Hertz::new(250);
/// Lags always reach the period of this frequency, since a shorter one cannot be placed to a cent.
const PRECISE: Hertz = Hertz::new(80);
const WIDEST_MARGIN: i32 = ONE * 15 / 100;

/// The most at 40 Hz and a working rate of 24 kHz.
const LONGEST_LAG: usize = 618;
pub(super) const LONGEST_SPAN: usize = span(LONGEST_LAG);
const MOST_THIN_GROUPS: usize = groups(LONGEST_LAG / THINNING);
const MOST_SHORT_GROUPS: usize = groups(96);

const fn span(longest_lag: usize) -> usize {
    longest_lag * 5 / 2
}

/// How many groups of lags it takes to place a peak at `lag`.
const fn groups(lag: usize) -> usize {
    (lag + REACH + 2).div_ceil(LANES)
}

/// How far under the best a peak at a shorter lag may be and still be the period, of which the best
/// is then a multiple. The noisier the sound, the more its peaks differ by chance.
fn margin(best: i32) -> i32 {
    (ONE * 12 / 1000 + (ONE - best) * 2).min(WIDEST_MARGIN)
}

/// Whether rounding or noise would hide the top of a peak. It shows better on the thinned copy.
fn is_blunt(peak: &Peak) -> bool {
    peak.sharpness < ONE / 4096 + (ONE - peak.height) / 16
}

/// The period by a rough curve, and the shorter one that its errors may have hidden.
fn guesses(curve: &Curve<'_>) -> [Option<Peak>; 2] {
    let best = curve.peaks().map(|peak| peak.height).max().unwrap_or(0);
    [margin(best), WIDEST_MARGIN]
        .map(|margin| curve.peaks().find(|peak| peak.height >= best - margin))
}

/// A window that lies, with its past of `lag` samples, in the middle of the sound. So a moving pitch
/// is read at the same moment whatever the lag.
fn centred(sound: &[i16], length: usize, lag: usize) -> Window<'_> {
    let spare = sound.len().saturating_sub(length + lag + LANES);
    Window::new(sound.get(..sound.len() - spare / 2).unwrap_or_default(), length)
}

/// Measures the guesses in full, shortest first, and gives the shortest that comes near the best.
fn choose(guesses: [Option<Peak>; 4], measure_near: &dyn Fn(u32) -> Peak) -> Option<Peak> {
    let (mut peaks, mut best, mut measured) = ([None; 4], 0, 0);
    for place in &mut peaks {
        let lags = guesses.iter().flatten().map(|guess| guess.lag);
        let Some(lag) = lags.filter(|&lag| lag > measured + (1 << 16)).min() else { break };
        let peak = measure_near(lag);
        *place = Some(if is_blunt(&peak) { Peak { lag, ..peak } } else { peak });
        (best, measured) = (best.max(peak.height), lag);
        if best >= ONE - margin(ONE) {
            break;
        }
    }
    let best = peaks.into_iter().flatten().find(|peak| peak.height == best)?;
    peaks.into_iter().flatten().find(|peak| {
        // A tone often lies nearly all in its second harmonic, but hardly ever in a higher one.
        let allowance = if best.lag / 5 > peak.lag / 2 { ONE / 32 } else { 0 };
        peak.height >= best.height - margin(best.height) - allowance
    })
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Search {
    /// The periods to report, in Q16.
    shortest: u32,
    longest: u32,
    /// In whole samples.
    longest_short_lag: usize,
    longest_lag: usize,
}

impl Search {
    /// The range is widened by a quarter tone, so that a note at its end can be tuned.
    pub(super) const fn new(rate_q31: u64, lowest: Hertz, highest: Hertz) -> Self {
        const fn period(rate_q31: u64, frequency: Hertz, percent: u64) -> u32 {
            divide(rate_q31 * percent, frequency.to_bits() as u64 * 100) as u32
        }
        let deepest = if lowest.to_bits() < PRECISE.to_bits() { lowest } else { PRECISE };
        Self {
            shortest: period(rate_q31, highest, 97),
            longest: period(rate_q31, lowest, 103),
            longest_short_lag: (period(rate_q31, BRIGHT, 100) >> 16) as usize,
            longest_lag: (period(rate_q31, deepest, 103) >> 16) as usize,
        }
    }

    /// How many samples it looks at.
    pub(super) const fn span(&self) -> usize {
        span(self.longest_lag)
    }

    /// The period, if there is one in range, and the likeness after it.
    pub(super) fn find(&self, sound: &[i16]) -> Option<Peak> {
        let measure_near = |lag: u32| {
            let first = ((lag >> 16) as usize).saturating_sub(REACH);
            let length = sound.len().saturating_sub(self.longest_lag + LANES);
            centred(sound, length, first).measure(first, &mut [[0; LANES]]).peak_near(lag)
        };

        let mut values = [[0; LANES]; MOST_SHORT_GROUPS];
        let values = values.get_mut(..groups(self.longest_short_lag))?;
        let short =
            centred(sound, 2 * self.longest_short_lag, self.longest_short_lag).measure(0, values);

        let mut thin = [0; LONGEST_SPAN / THINNING];
        let thin = thin_out(sound, &mut thin);
        let mut values = [[0; LANES]; MOST_THIN_GROUPS];
        let values = values.get_mut(..groups(self.longest_lag / THINNING))?;
        let thin =
            Window::new(thin, thin.len().saturating_sub(values.len() * LANES)).measure(0, values);
        let thicken = |peak: Peak| Peak { lag: peak.lag * THINNING as u32, ..peak };

        let [a, b] = guesses(&short);
        let [c, d] =
            guesses(&thin).map(|guess| guess.filter(|it| it.lag >= SHORTEST_THIN_LAG).map(thicken));
        let peak = choose([a, b, c, d], &measure_near)?;

        let mut period = Period { first: peak, length: peak.lag, counted: 1 };
        if is_blunt(&peak) {
            while period
                .refine(2, self.longest_lag, &|lag| thicken(thin.peak_near(lag / THINNING as u32)))
            {
            }
        } else {
            period.refine(8, self.longest_short_lag, &|lag| short.peak_near(lag));
            period.refine(8, self.longest_lag, &measure_near);
        }
        let lag = period.length;
        (self.shortest..=self.longest).contains(&lag).then_some(Peak { lag, ..peak })
    }
}

/// A period in Q16, measured over `counted` of them.
struct Period {
    first: Peak,
    length: u32,
    counted: u32,
}

impl Period {
    /// The peak after many periods is placed as well as the first, so it tells the period that many
    /// times better. It goes at most `growth` times as far as before, so as not to lose count, and
    /// returns whether it got further.
    fn refine(&mut self, growth: u32, longest_lag: usize, peak_near: &dyn Fn(u32) -> Peak) -> bool {
        let most = quotient((longest_lag as u32) << 16, self.length);
        let periods = (self.counted * growth).min(most);
        if periods <= self.counted {
            return false;
        }
        let peak = peak_near(self.length * periods);
        let is_steady = peak.sharpness > 0 && peak.height >= self.first.height - ONE / 8;
        if is_steady {
            (self.length, self.counted) = (peak.lag / periods, periods);
        }
        is_steady
    }
}

/// Gives the low quarter of the band at a quarter of the rate.
fn thin_out<'a>(sound: &[i16], thin: &'a mut [i16]) -> &'a [i16] {
    let mut count = 0;
    for (thin, near) in thin.iter_mut().zip(sound.windows(THINNING_TAPS.len()).step_by(THINNING)) {
        let sum: i32 = near.iter().zip(THINNING_TAPS).map(|(&x, tap)| i32::from(x) * tap).sum();
        *thin = ((sum + 32) >> 6) as i16;
        count += 1;
    }
    thin.get(..count).unwrap_or_default()
}
