//! The built-in tune.

use super::{Melody, Step};

const fn tune(note: u8, hold: u8, ticks: u8) -> Step {
    Step::note(note, ticks).with_hold(hold).with_velocity(108)
}

const fn bass(note: u8, hold: u8, ticks: u8) -> Step {
    Step::note(note, ticks).with_hold(hold).with_velocity(104)
}

const fn pad(notes: [u8; 3], ticks: u8) -> Step {
    Step::chord(notes, ticks).with_hold(2).with_velocity(76)
}

/// Eight bars in D minor at 120 beats a minute, on channel 0. It sounds best with eight voices or
/// more.
#[rustfmt::skip]
pub const DEMO_TUNE: Melody<'static> = Melody::new(120, &[
    bass(38, 6, 0), tune(74, 3, 3), tune(77, 3, 1), pad([57, 62, 65], 2), tune(81, 2, 2),
        bass(45, 4, 0), tune(79, 2, 2), tune(77, 2, 2), pad([57, 62, 65], 0), tune(76, 2, 2), tune(77, 2, 2),
    bass(34, 6, 0), tune(74, 6, 4), pad([58, 62, 65], 2), tune(70, 2, 2), bass(41, 4, 0),
        tune(74, 2, 2), tune(77, 4, 2), pad([58, 62, 65], 4),
    bass(41, 6, 0), tune(72, 3, 3), tune(77, 3, 1), pad([57, 60, 65], 2), tune(81, 2, 2),
        bass(36, 4, 0), tune(84, 4, 4), pad([57, 60, 65], 0), tune(82, 2, 2), tune(81, 2, 2),
    bass(36, 6, 0), tune(79, 6, 4), pad([55, 60, 64], 2), tune(76, 2, 2), bass(43, 4, 0),
        tune(72, 4, 4), pad([55, 60, 64], 4),
    bass(43, 6, 0), tune(70, 3, 3), tune(74, 3, 1), pad([58, 62, 67], 2), tune(79, 2, 2),
        bass(38, 4, 0), tune(82, 2, 2), tune(81, 2, 2), pad([58, 62, 67], 0), tune(79, 2, 2), tune(77, 2, 2),
    bass(38, 6, 0), tune(81, 6, 4), pad([57, 62, 65], 2), tune(77, 2, 2), bass(45, 4, 0),
        tune(74, 4, 4), pad([57, 62, 65], 0), tune(76, 2, 2), tune(77, 2, 2),
    bass(33, 6, 0), tune(79, 3, 3), tune(77, 3, 1), pad([57, 61, 64], 2), tune(76, 2, 2),
        bass(40, 4, 0), tune(73, 4, 4), pad([57, 61, 64], 0), tune(69, 2, 2), tune(73, 2, 2),
    bass(38, 10, 0), pad([57, 62, 65], 0).with_hold(10), tune(74, 10, 16),
]);
