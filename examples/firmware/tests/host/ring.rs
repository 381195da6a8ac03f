use firmware::ring::{CAPACITY, Ring};

#[test]
fn codes_follow_the_resting_level_in_order() {
    let mut ring = Ring::new();
    let (mut writer, mut reader) = ring.split(128);
    for code in 0..2000u16 {
        assert_eq!(reader.read(), code.checked_sub(CAPACITY as u16).unwrap_or(128));
        writer.write(code);
    }
    assert_eq!(writer.new_underruns(), None);
}

#[test]
fn an_underrun_holds_the_level_and_is_reported_once_after_recovery() {
    let mut ring = Ring::new();
    let (mut writer, mut reader) = ring.split(0);
    for count in 1..=3 {
        let played: Vec<u16> = (0..2 * CAPACITY).map(|_| reader.read()).collect();
        assert!(played.iter().all(|&code| code == count - 1));
        assert_eq!(writer.new_underruns(), None);
        (0..CAPACITY).for_each(|_| writer.write(count));
        assert_eq!(writer.new_underruns(), Some(count.into()));
        assert_eq!(writer.new_underruns(), None);
    }
}
