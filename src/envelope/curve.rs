//! The shapes of an envelope's stages.

use crate::arithmetic::exp2_fraction_q30;

/// The shape of an envelope's stages. Either reaches its level exactly, in the time that is set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Curve {
    /// Straight lines.
    Linear,
    /// Fast at first, like a capacitor: decay and release close 48 dB of the gap at a steady rate,
    /// and the attack 12 dB.
    #[default]
    Exponential,
}

/// How far an exponential stage closes its gap.
pub(super) const fn octaves(is_attack: bool) -> u32 {
    if is_attack { 2 } else { 8 }
}

/// What is left of a stage's span at 64 equal steps, in Q30, over `octaves` of exponential decay.
const fn exponential(octaves: u32) -> [i32; 65] {
    let (mut table, mut i) = ([0; 65], 0);
    while i < 64 {
        let exponent = (64 - i as u32) * octaves;
        let power = (exp2_fraction_q30(exponent << 26) as u64) << (exponent >> 6);
        table[i] = ((power - (1 << 30)) / ((1 << octaves) - 1)) as i32;
        i += 1;
    }
    table
}

static ATTACK: [i32; 65] = exponential(octaves(true));
static DECAY: [i32; 65] = exponential(octaves(false));

impl Curve {
    /// What is left of the span in Q30, when `progress` of 2³² has passed. It is within 0.001.
    #[inline(always)]
    pub(super) const fn remaining(self, is_attack: bool, progress: u32) -> i32 {
        let table = match self {
            Self::Linear => return (1 << 30) - (progress >> 2) as i32,
            Self::Exponential if is_attack => &ATTACK,
            Self::Exponential => &DECAY,
        };
        let index = (progress >> 26) as usize;
        let (from, to) = (table[index], table[index + 1]);
        from + crate::arithmetic::mul_high_16((to - from) << 1, ((progress << 6) >> 17) as i16)
    }
}
