//! The filter that takes the reverb down to half the rate and back.

/// For each of two branches, the coefficients of two first-order all-passes in Q8. Together they
/// are flat to 0.2 times the higher rate, and 61 dB down from 0.3 times it.
const COEFFICIENTS: [[i32; 2]; 2] = [[69, 212], [19, 136]];

/// A polyphase half-band filter, whose two branches take turns at the higher rate.
///
/// To halve the rate, give the branches successive samples and take the mean of their outputs. To
/// double it, give each sample to branch 1 and then to branch 0. Rounding down shrinks every other
/// value of a free swing, so silence in ends in silence out.
#[derive(Clone, Copy, Debug)]
pub(super) struct HalfBand {
    /// For each branch: its last input, the value between its all-passes, and its last output.
    last: [[i32; 3]; 2],
}

impl HalfBand {
    pub(super) const REST: Self = Self { last: [[0; 3]; 2] };

    /// For inputs of 20 bits. The output is under four times the input's peak.
    #[inline(always)]
    pub(super) const fn branch<const BRANCH: usize>(&mut self, input: i32) -> i32 {
        let ([first, second], last) = (COEFFICIENTS[BRANCH], &mut self.last[BRANCH]);
        let between = last[0] + ((first * (input - last[1])) >> 8);
        let output = last[1] + ((second * (between - last[2])) >> 8);
        *last = [input, between, output];
        output
    }
}
