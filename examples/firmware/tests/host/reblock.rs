use firmware::reblock::Reblocker;
use fixtone::math::Random;

#[test]
fn pieces_of_any_length_lose_and_repeat_nothing() {
    let mut random = Random::new(1);
    let stream: Vec<u8> = (0..4000).map(|_| random.next_u32() as u8).collect();
    let (mut blocks, mut rest, mut output) = (Reblocker::<16>::default(), &stream[..], vec![]);
    while !rest.is_empty() {
        let piece = rest.split_off(..rest.len().min(random.next_u32() as usize % 17)).unwrap();
        output.extend(blocks.push(piece).into_iter().flatten());
    }
    assert_eq!(output, stream);
}
