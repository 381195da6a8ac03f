//! Finding the top bit of a number.

use super::processor::LACKS_ZERO_COUNT;

static ZEROS_OF_BYTE: [u8; 256] = {
    let mut table = [0; 256];
    let mut i = 0;
    while i < 256 {
        table[i] = (i as u8).leading_zeros() as u8;
        i += 1;
    }
    table
};

/// As `u32::leading_zeros`, in under half the work on a core that has no such instruction.
#[inline(always)]
pub(crate) const fn leading_zeros(value: u32) -> u32 {
    if LACKS_ZERO_COUNT { leading_zeros_by_table(value) } else { value.leading_zeros() }
}

#[inline(always)]
const fn leading_zeros_by_table(value: u32) -> u32 {
    const fn of_byte(value: u32) -> u32 {
        ZEROS_OF_BYTE[value as u8 as usize] as u32
    }
    match value {
        0x100_0000.. => of_byte(value >> 24),
        0x1_0000.. => 8 + of_byte(value >> 16),
        0x100.. => 16 + of_byte(value >> 8),
        _ => 24 + of_byte(value),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_table_counts_as_the_instruction_does() {
        for value in (0..32).flat_map(|shift| (0..=256u32).map(move |byte| byte << shift)) {
            for value in [value, value.wrapping_sub(1)] {
                assert_eq!(super::leading_zeros_by_table(value), value.leading_zeros());
            }
        }
    }
}
