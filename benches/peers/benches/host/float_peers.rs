//! fundsp, which needs a heap, and the blocks of ours that only it has a match for.

use fixtone::filter::{DcBlocker, OnePole};
use fixtone::oscillator::PinkNoise;
use fixtone::{Hertz, Processor};
use fixtone_peers::filter::{self, BIQUADS, LowPass, SVF};
use fixtone_peers::oscillator::{self, Block, SINE_HERTZ};
use fixtone_peers::{Entry, Judge, OURS, SAMPLE_RATE, wave};
use fundsp::prelude::{An, AudioNode, BufferArray, BufferRef, U0, U1};
use fundsp::{prelude32, prelude64};

/// fundsp's own block, which is aligned for its vector code.
#[derive(Clone)]
struct Buffer(BufferArray<U1>);

impl Block for Buffer {
    fn silence() -> Self {
        Self(BufferArray::new())
    }

    fn get(&self, index: usize) -> f64 {
        self.0.at_f32(0, index).into()
    }
}

fn tuned<Node: AudioNode>(An(mut node): An<Node>) -> Node {
    node.set_sample_rate(fixtone_peers::RATE);
    node
}

fn fill(node: &mut impl AudioNode<Inputs = U0, Outputs = U1>, block: &mut Buffer) {
    node.process(fixtone_harness::BLOCK, &BufferRef::empty(), &mut block.0.buffer_mut());
}

/// Its filters have no block method of their own.
fn process(node: &mut impl AudioNode<Inputs = U1, Outputs = U1>, block: &mut [f32]) {
    // A local copy can stay in registers.
    let mut local = node.clone();
    block.iter_mut().for_each(|sample| *sample = local.filter_mono(*sample));
    *node = local;
}

pub fn run(judge: &mut impl Judge) {
    for design in BIQUADS {
        let cutoff = design.hertz as f32;
        design.enter(judge, "fundsp_f32", tuned(prelude32::butterpass_hz(cutoff)), process);
        design.enter(judge, "fundsp_f64", tuned(prelude64::butterpass_hz(cutoff)), process);
    }
    oscillator::enter_sine(judge, "fundsp_f32", tuned(prelude32::sine_hz(SINE_HERTZ as f32)), fill);
    state_variable_filters(judge);
    saws(judge);
    simple_blocks(judge);
}

/// The two libraries' designs differ, so there is no common reference for accuracy.
fn simple_blocks(judge: &mut impl Judge) {
    let ours = |work| Entry { work, library: OURS };
    let theirs = |work| Entry { work, library: "fundsp_f32" };

    let one_pole =
        OnePole::low_pass(SAMPLE_RATE, Hertz::new(1000)).expect("the cutoff is in range");
    filter::time(judge, ours("one_pole"), one_pole, OnePole::process_block);
    filter::time(judge, theirs("one_pole"), tuned(prelude32::lowpole_hz(1000.0)), process);
    filter::time(judge, ours("dc_blocker"), DcBlocker::new(SAMPLE_RATE), DcBlocker::process_block);
    filter::time(judge, theirs("dc_blocker"), tuned(prelude32::dcblock()), process);

    _ = oscillator::time(judge, theirs("white_noise"), tuned(prelude32::white()), fill);
    _ = oscillator::time(judge, ours("pink_noise"), PinkNoise::new(1), oscillator::fill);
    _ = oscillator::time(judge, theirs("pink_noise"), tuned(prelude32::pink()), fill);
}

fn state_variable_filters(judge: &mut impl Judge) {
    let (cutoff, q) = (SVF.hertz as f32, LowPass::Q as f32);
    SVF.enter(judge, "fundsp_f32", tuned(prelude32::lowpass_hz(cutoff, q)), process);
    SVF.enter(judge, "fundsp_f64", tuned(prelude64::lowpass_hz(cutoff, q)), process);
}

fn saws(judge: &mut impl Judge) {
    let hertz = wave::HERTZ as f32;
    wave::enter(judge, "wavetable_saw", "fundsp_f32", tuned(prelude32::saw_hz(hertz)), fill);
    wave::enter(judge, "polyblep_saw", "fundsp_f32", tuned(prelude32::poly_saw_hz(hertz)), fill);
}
