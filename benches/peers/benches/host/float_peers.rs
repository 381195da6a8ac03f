//! fundsp, which needs a heap, and the blocks of ours that only it has a match for.

use fixtone::filter::{Biquad, DcBlocker, OnePole, Svf, SvfMode};
use fixtone::oscillator::{PinkNoise, PolyBlepSaw, Wavetable, WavetableOscillator, WhiteNoise};
use fixtone::{Hertz, Processor, SampleRate};
use fixtone_harness::measure::Spectrum;
use fixtone_peers::filter::{self, BIQUADS, LowPass};
use fixtone_peers::oscillator::{self, Block, SINE_HERTZ};
use fixtone_peers::{Entry, Judge, OURS};
use fundsp::prelude::{An, AudioNode, BufferArray, BufferRef, U0, U1};
use fundsp::{prelude32, prelude64};

const RATE: SampleRate = SampleRate::hz::<48_000>();
/// A prime, so that aliases do not hide on harmonics.
const SAW_HERTZ: i32 = 439;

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

    let one_pole = OnePole::low_pass(RATE, Hertz::new(1000)).expect("the cutoff is in range");
    filter::time(judge, ours("one_pole"), one_pole, OnePole::process_block);
    filter::time(judge, theirs("one_pole"), tuned(prelude32::lowpole_hz(1000.0)), process);
    filter::time(judge, ours("dc_blocker"), DcBlocker::new(RATE), DcBlocker::process_block);
    filter::time(judge, theirs("dc_blocker"), tuned(prelude32::dcblock()), process);

    _ = oscillator::time(judge, ours("white_noise"), WhiteNoise::new(1), oscillator::fill);
    _ = oscillator::time(judge, theirs("white_noise"), tuned(prelude32::white()), fill);
    _ = oscillator::time(judge, ours("pink_noise"), PinkNoise::new(1), oscillator::fill);
    _ = oscillator::time(judge, theirs("pink_noise"), tuned(prelude32::pink()), fill);
}

fn state_variable_filters(judge: &mut impl Judge) {
    let design = LowPass { work: "svf", hertz: 1000 };
    let ours = Svf::new(RATE, SvfMode::LowPass, Hertz::new(design.hertz), Biquad::FLAT_Q);
    design.enter(judge, OURS, ours, Svf::process_block);
    let (cutoff, q) = (design.hertz as f32, LowPass::Q as f32);
    design.enter(judge, "fundsp_f32", tuned(prelude32::lowpass_hz(cutoff, q)), process);
    design.enter(judge, "fundsp_f64", tuned(prelude64::lowpass_hz(cutoff, q)), process);
}

fn saws(judge: &mut impl Judge) {
    let (hertz, float) = (Hertz::new(SAW_HERTZ), SAW_HERTZ as f32);
    let table = WavetableOscillator::new(RATE, hertz, Wavetable::SAW);
    saw(judge, "wavetable_saw", OURS, table, oscillator::fill);
    saw(judge, "wavetable_saw", "fundsp_f32", tuned(prelude32::saw_hz(float)), fill);
    saw(judge, "polyblep_saw", OURS, PolyBlepSaw::new(RATE, hertz), oscillator::fill);
    saw(judge, "polyblep_saw", "fundsp_f32", tuned(prelude32::poly_saw_hz(float)), fill);
}

/// Its accuracy is the fundamental over the strongest component that is not a harmonic.
fn saw<Oscillator, B: Block>(
    judge: &mut impl Judge,
    work: &'static str,
    library: &'static str,
    saw: Oscillator,
    fill: impl Fn(&mut Oscillator, &mut B),
) {
    let entry = Entry { work, library };
    let signal: Vec<f64> = oscillator::time(judge, entry, saw, fill).take(1 << 16).collect();
    let tone = Spectrum::new(&signal, fixtone_peers::RATE).tone(SAW_HERTZ.into());
    judge.accuracy(entry, "sfdr", -tone.worst_spur_db);
}
