//! A voice of your own in the polyphonic synth, and a chain of effects after it:
//! `cargo run --example custom_voice`.

use std::error::Error;

use fixtone::effect::{EchoConfig, Reverb, ReverbConfig, StereoEcho};
use fixtone::envelope::{Adsr, AdsrConfig};
use fixtone::filter::{Svf, SvfMode};
use fixtone::oscillator::PolyBlepSaw;
use fixtone::synth::{DEMO_TUNE, Note, Sequencer, StereoSynth, Voice};
use fixtone::{Gain, Hertz, Interval, Processor, Ratio, Sample, SampleRate, Source, Stereo, Time};

const RATE: SampleRate = SampleRate::hz::<44_100>();
const BOW: AdsrConfig = AdsrConfig::new().with_attack(Time::millis(30));
const ECHO: EchoConfig = EchoConfig::new().with_delay(Time::millis(375));
const HALL: ReverbConfig = ReverbConfig::new();

/// Two saws that beat against each other, through a filter that opens with the envelope.
struct Strings {
    saws: [PolyBlepSaw; 2],
    filter: Svf,
    envelope: Adsr,
}

impl Voice for Strings {
    /// How far each saw is from the note.
    type Patch = Interval;

    fn start(note: &Note, _: &Interval) -> Self {
        let saw = PolyBlepSaw::new(note.rate(), Hertz::ZERO);
        let filter = Svf::new(note.rate(), SvfMode::LowPass, Hertz::ZERO, Ratio::ONE);
        let mut envelope = Adsr::new(note.rate(), BOW);
        envelope.set_gate(true);
        Self { saws: [saw.clone(), saw], filter, envelope }
    }

    fn update(&mut self, note: &Note, &detune: &Interval) {
        self.saws[0].set_frequency(note.pitch() - detune);
        self.saws[1].set_frequency(note.pitch() + detune);
        self.filter.set_cutoff(note.pitch() + Interval::octaves(4) * self.envelope.level());
    }

    fn render(&mut self, block: &mut [Sample], _: &Interval) {
        let [flat, sharp] = &mut self.saws;
        let both = flat.mix(sharp).amplify(Gain::percent(50));
        both.chain(&mut self.filter).multiply(&mut self.envelope).fill(block);
    }

    fn release(&mut self) {
        self.envelope.set_gate(false);
    }

    fn is_finished(&self) -> bool {
        self.envelope.is_idle()
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut synth = StereoSynth::<8, Strings>::new(RATE, Interval::cents(7));
    let mut sequencer = Sequencer::new(RATE, DEMO_TUNE).with_looping(false);
    let mut echo_buffer = [0i16; 2 * ECHO.buffer_len(RATE)];
    let mut hall_buffer = [0i16; HALL.buffer_len(RATE)];
    let echo = StereoEcho::new(RATE, &mut echo_buffer, ECHO)?;
    let mut effects = echo.chain(Reverb::new(RATE, &mut hall_buffer, HALL)?);

    let sample_format = hound::SampleFormat::Int;
    let spec = hound::WavSpec {
        channels: 2,
        sample_rate: RATE.to_hz(),
        bits_per_sample: 16,
        sample_format,
    };
    let mut wav = hound::WavWriter::create("custom_voice.wav", spec)?;
    let mut block = [Stereo::ZERO; 64];
    for _ in 0..RATE.samples(DEMO_TUNE.duration() + Time::seconds(3)) / 64 {
        sequencer.fill(&mut synth, &mut block);
        effects.process_block(&mut block);
        for frame in block {
            wav.write_sample(frame.left.to_i16())?;
            wav.write_sample(frame.right.to_i16())?;
        }
    }
    wav.finalize()?;
    println!("wrote custom_voice.wav");
    Ok(())
}
