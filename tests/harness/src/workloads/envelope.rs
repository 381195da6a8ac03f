use core::hint::black_box;

use fixtone::envelope::{Adsr, AdsrConfig, Smoother};
use fixtone::{Sample, SampleRate, Source, Time};

use crate::{BLOCK, Bench};

const RATE: SampleRate = SampleRate::hz::<48_000>();

pub(super) fn run(bench: &mut dyn Bench) {
    // A moving stage, which costs more than a sustain, for as long as any benchmark runs.
    let mut envelope = Adsr::new(RATE, AdsrConfig::new().with_attack(Time::MAX));
    envelope.set_gate(true);
    bench.source("adsr", &mut envelope);

    // Three stages and their starts in 960 samples, with no rest between them.
    let brief = AdsrConfig::new().with_attack(Time::millis(2)).with_decay(Time::millis(10));
    let mut envelope = Adsr::new(RATE, brief.with_release(Time::millis(8)));
    let mut block = [Sample::ZERO; BLOCK];
    bench.measure("adsr_short_stages", 15 * BLOCK as u32, &mut || {
        for (gate, blocks) in [(true, 9), (false, 6)] {
            black_box(&mut envelope).set_gate(black_box(gate));
            (0..blocks).for_each(|_| black_box(&mut envelope).fill(black_box(&mut block[..])));
        }
    });

    let mut smoother = Smoother::new(RATE, Time::millis(20), Sample::ZERO);
    smoother.set_target(Sample::ONE);
    bench.source("smoother", &mut smoother);
}
