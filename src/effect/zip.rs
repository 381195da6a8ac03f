//! A loop over audio and a buffer beside it.

/// Calls `step` on the items of two slices in order, as far as the shorter goes. It takes four to a
/// turn, for steps so short that the loop itself would be much of their cost.
#[inline(always)]
pub(super) fn zip_unrolled<T>(
    first: &mut [T],
    second: &mut [T],
    mut step: impl FnMut(&mut T, &mut T),
) {
    let length = first.len().min(second.len());
    let (first_fours, first_rest) = first[..length].as_chunks_mut::<4>();
    let (second_fours, second_rest) = second[..length].as_chunks_mut::<4>();
    for (first, second) in first_fours.iter_mut().zip(second_fours) {
        step(&mut first[0], &mut second[0]);
        step(&mut first[1], &mut second[1]);
        step(&mut first[2], &mut second[2]);
        step(&mut first[3], &mut second[3]);
    }
    first_rest.iter_mut().zip(second_rest).for_each(|(first, second)| step(first, second));
}
