use fixtone::midi::Message;
use fixtone::synth::{DEMO_TUNE, Melody, Sequencer, Step};
use fixtone::{Sample, SampleRate};

use crate::{RATE, off, on, organ};

fn messages(sequencer: &mut Sequencer, blocks: usize, length: usize) -> Vec<(usize, Message)> {
    let mut all = Vec::new();
    for block in 0..blocks {
        sequencer.advance(length, |offset, message| all.push((block * length + offset, message)));
    }
    all
}

#[test]
fn notes_chords_rests_and_holds_fall_on_their_samples_and_loop() {
    const STEPS: &[Step] = &[
        Step::note(36, 0).with_hold(3),
        Step::chord([60, 64], 2).with_hold(1).with_velocity(70),
        Step::rest(2),
    ];
    let round = |at| {
        [
            (at, on(36, 100)),
            (at, on(60, 70)),
            (at, on(64, 70)),
            (at + 6000, off(60)),
            (at + 6000, off(64)),
            (at + 18_000, off(36)),
        ]
    };
    let mut sequencer = Sequencer::new(RATE, Melody::new(120, STEPS));
    assert_eq!(messages(&mut sequencer.clone(), 750, 64), [round(0), round(24_000)].concat());
    sequencer = sequencer.with_looping(false);
    assert_eq!(messages(&mut sequencer, 1, 100_000), round(0));
    assert!(!sequencer.is_playing());
}

#[test]
fn it_does_not_drift_past_four_billion_samples() {
    let rate = SampleRate::from_ratio(1_000_000, 45).unwrap();
    let mut sequencer = Sequencer::new(rate, Melody::new(133, const { &[Step::note(60, 4)] }));
    let all = messages(&mut sequencer, 5, 1 << 30);
    for (beat, (at, _)) in all.iter().step_by(2).enumerate().skip(1) {
        assert_eq!(*at as u128, beat as u128 * 22_222_222 * 60 / 133_000);
    }
    assert!(all.len() > 1_000_000);
}

#[test]
fn a_new_tempo_starts_at_the_next_tick() {
    let mut sequencer = Sequencer::new(RATE, Melody::new(120, const { &[Step::note(60, 2)] }));
    messages(&mut sequencer, 1, 1000);
    sequencer.set_tempo(60);
    assert_eq!(messages(&mut sequencer, 1, 20_000)[0], (17_000, off(60)));
}

#[test]
fn stopping_leaves_no_note_on_however_many_overlap() {
    let crowd = Vec::from_iter((40..70).map(|note| Step::note(note, 0).with_hold(200)));
    for melody in [DEMO_TUNE, Melody::new(0, &crowd), Melody::new(100, &[])] {
        let (mut sequencer, mut synth) = (Sequencer::new(RATE, melody), organ::<32>(&[]));
        sequencer.fill(&mut synth, &mut vec![Sample::ZERO; 30_000]);
        sequencer.stop(|message| synth.handle(message));
        sequencer.fill(&mut synth, &mut [Sample::ZERO; 2000]);
        assert!(synth.is_silent());
    }
    assert_eq!(DEMO_TUNE.duration().to_millis(), 16_000);
}
