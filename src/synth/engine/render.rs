//! From notes to audio.

use super::Engine;
use super::instrument::Instrument;
use super::mixer::{self, Bus};
use super::moment::LONGEST_STEP;
use super::sounding::Shared;
use crate::math::sine;
use crate::midi::splice::Splice;
use crate::midi::{Message, Receiver};
use crate::signal::Frame;
use crate::{Sample, Source};

impl<I: Instrument, const VOICES: usize> Engine<I, VOICES> {
    /// Renders frames that lie within one control step.
    fn render<F: Frame>(&mut self, mut bus: Bus<'_, F>, sound: &mut [Sample]) {
        if self.now.elapsed == 0 {
            self.now.vibrato = sine(self.vibrato.advance()).to_bits() >> 12;
            if self.patience == 1 {
                self.lose_sender();
            }
            self.patience = self.patience.saturating_sub(1);
        }
        bus.dry.fill(F::SILENCE);
        bus.sends.iter_mut().flatten().for_each(|send| send.fill(Sample::ZERO));
        let shared = Shared { settings: &self.settings, now: &self.now };
        self.pool.play(&mut self.instrument, &shared, &mut bus, sound);
        mixer::finish::<F, VOICES>(bus.dry);
        bus.sends.into_iter().flatten().for_each(mixer::finish::<Sample, VOICES>);
        self.now.pass(sound.len());
    }

    pub(crate) fn next_frame<F: Frame>(&mut self) -> F {
        let mut frame = [F::SILENCE];
        self.render(Bus { dry: &mut frame, sends: None }, &mut [Sample::ZERO]);
        frame[0]
    }

    /// Fills `dry`, and the sends to the reverb and the chorus if given, as far as all reach.
    #[inline]
    pub(crate) fn fill<F: Frame>(
        &mut self,
        mut dry: &mut [F],
        mut sends: Option<[&mut [Sample]; 2]>,
    ) {
        let mut sound = [Sample::ZERO; LONGEST_STEP];
        loop {
            let room = sends.as_ref().map_or(LONGEST_STEP, |[a, b]| a.len().min(b.len()));
            let length = usize::from(self.now.samples_to_step()).min(dry.len()).min(room);
            let Some(sound) = sound.get_mut(..length).filter(|_| length > 0) else { return };
            let sends = sends.as_mut().map(|[a, b]| [take(a, length), take(b, length)]);
            self.render(Bus { dry: take(&mut dry, length), sends }, sound);
        }
    }

    /// Stops all sound at once and lifts keys and pedals.
    pub(crate) fn reset(&mut self) {
        self.pool.clear();
        self.lift_everything();
        (self.now.elapsed, self.now.vibrato, self.vibrato.now, self.patience) = (0, 0, 0, 0);
    }
}

#[inline(always)]
fn take<'a, T>(items: &mut &'a mut [T], count: usize) -> &'a mut [T] {
    items.split_off_mut(..count).unwrap_or_default()
}

/// Fills a block from a synth, which handles each message just before the frame at its offset.
pub(crate) fn fill_with_messages<F: Frame>(
    synth: &mut (impl Source<F> + Receiver),
    block: &mut [F],
    messages: impl IntoIterator<Item = (usize, Message)>,
) {
    let mut splice = Splice::new(synth, block);
    messages.into_iter().for_each(|(offset, message)| splice.at(offset).handle(message));
    splice.finish();
}
