//! What the synth asks of a voice.

use crate::{Fraction, Pitch, Sample, SampleRate};

/// The sound of one note.
///
/// The synth makes a voice for each note and drops it when it is finished. Bend, vibrato and glide
/// reach it as a changing pitch. The synth applies velocity, volume and pan to what it renders, so
/// a voice should peak near full scale.
///
/// ```
/// use fixtone::envelope::{Adsr, AdsrConfig};
/// use fixtone::oscillator::Sine;
/// use fixtone::synth::{Note, Synth, Voice};
/// use fixtone::{Sample, SampleRate, Source};
///
/// struct Whistle(Sine, Adsr);
///
/// impl Voice for Whistle {
///     type Patch = AdsrConfig;
///
///     fn start(note: &Note, patch: &AdsrConfig) -> Self {
///         let mut envelope = Adsr::new(note.rate(), *patch);
///         envelope.set_gate(true);
///         Self(Sine::new(note.rate(), note.pitch().to_hertz()), envelope)
///     }
///
///     fn update(&mut self, note: &Note, _: &AdsrConfig) {
///         self.0.set_frequency(note.pitch());
///     }
///
///     fn render(&mut self, block: &mut [Sample], _: &AdsrConfig) {
///         (&mut self.0).multiply(&mut self.1).fill(block);
///     }
///
///     fn release(&mut self) {
///         self.1.set_gate(false);
///     }
///
///     fn is_finished(&self) -> bool {
///         self.1.is_idle()
///     }
/// }
///
/// let synth = Synth::<4, Whistle>::new(SampleRate::hz::<48_000>(), AdsrConfig::new());
/// ```
pub trait Voice {
    /// The settings that all voices of a synth share.
    type Patch;

    /// Makes the voice for a note that has just been struck.
    fn start(note: &Note, patch: &Self::Patch) -> Self;

    /// Follows the note's pitch and the patch. It is called before the first
    /// [`render`](Self::render), after [`release`](Self::release), and at least every 64 samples.
    fn update(&mut self, note: &Note, patch: &Self::Patch);

    /// Overwrites a block of up to 64 samples with the next sound.
    fn render(&mut self, block: &mut [Sample], patch: &Self::Patch);

    /// The key and the pedal have let the note go. It is called at most once.
    fn release(&mut self);

    /// Whether the voice has died away for good.
    fn is_finished(&self) -> bool;
}

/// What a [`Voice`] is playing at this moment.
#[derive(Clone, Copy, Debug)]
pub struct Note {
    pub(super) rate: SampleRate,
    pub(super) pitch: Pitch,
    pub(super) key: u8,
    pub(super) velocity: u8,
    pub(super) channel: u8,
    pub(super) span: u8,
}

impl Note {
    /// The synth's sample rate.
    #[must_use]
    pub const fn rate(&self) -> SampleRate {
        self.rate
    }

    /// The pitch with bend, tuning, vibrato and glide.
    #[must_use]
    pub const fn pitch(&self) -> Pitch {
        self.pitch
    }

    /// The MIDI note number, whatever the bend or glide: for choosing a drum or a recording.
    #[must_use]
    pub const fn key(&self) -> u8 {
        self.key
    }

    /// How hard the key was struck, for the tone; the synth sees to the loudness.
    #[must_use]
    pub const fn velocity(&self) -> Fraction {
        // 2³⁰ / 127, rounded up so that 127 reaches the whole.
        Fraction::from_bits(self.velocity as i32 * 8_454_661)
    }

    /// The MIDI channel, from 0 to 15.
    #[must_use]
    pub const fn channel(&self) -> u8 {
        self.channel
    }

    /// The samples until the next regular [`update`](Voice::update), from 1 to 64: the time over
    /// which to ramp a control.
    #[must_use]
    pub const fn samples_to_update(&self) -> u32 {
        self.span as u32
    }
}
