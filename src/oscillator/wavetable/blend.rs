//! Reading between two tables of a row.

use super::cycle::{Cycle, Spline};
use super::{Reader, Wavetable};
use crate::Sample;
use crate::arithmetic::mul_high_16;

pub(in crate::oscillator) const MOST_TABLES: usize = 256;

fn neighbours<'a>(tables: &[Wavetable<'a>], index: u32) -> [Wavetable<'a>; 2] {
    match *tables.get(index as usize..).unwrap_or_default() {
        [first, second, ..] => [first, second],
        [last] => [last; 2],
        [] => [Wavetable { samples: &[], top: 0 }; 2],
    }
}

/// The mix of two neighbours, by the fraction of a `place` in Q23.
#[inline(always)]
const fn blend([from, to]: [Sample; 2], place: u32) -> Sample {
    let (from, share) = (from.to_bits(), ((place << 9) >> 17) as i16);
    Sample::from_bits(from + mul_high_16((to.to_bits() - from) << 1, share))
}

impl Reader {
    /// Fills a block with the blend at each `position`, from 0 to 1 in Q30. With no tables it is
    /// silence.
    #[inline]
    pub(crate) fn fill_blend(
        &mut self,
        tables: &[Wavetable<'_>],
        block: &mut [Sample],
        mut position: impl FnMut() -> i32,
    ) {
        let gaps = tables.len().clamp(1, MOST_TABLES) as u32 - 1;
        // In tables, as Q23.
        let mut places =
            block.iter_mut().map(|sample| (sample, (position() as u32 >> 7).wrapping_mul(gaps)));
        let mut next = places.next();
        while let Some((mut sample, mut place)) = next {
            let index = place >> 23;
            let pair = neighbours(tables, index);
            if !self.is_steady() {
                *sample = blend(self.next::<Spline, 2>(pair), place);
                next = places.next();
                continue;
            }
            // The same two cycles serve until the position passes a table.
            let cycles = pair.map(|table| Cycle::new(table, self.level));
            while place >> 23 == index {
                let phase = self.phase.advance();
                *sample = blend(
                    [cycles[0].read::<Spline>(phase), cycles[1].read::<Spline>(phase)],
                    place,
                );
                let Some(following) = places.next() else { return };
                (sample, place) = following;
            }
            next = Some((sample, place));
        }
    }
}
