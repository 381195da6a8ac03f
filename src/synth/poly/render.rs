//! From notes to audio.

use super::held_keys::HeldKeys;
use super::tail::{TAIL, Tail};
use super::{Synth, mixer};
use crate::math::sine;
use crate::signal::Frame;
use crate::synth::Voice;
use crate::{Sample, Source};

/// The most samples between control steps.
const LONGEST_STEP: usize = 64;

impl<const VOICES: usize, V: Voice, F: Frame> Synth<VOICES, V, F> {
    /// Renders frames that lie within one control step.
    fn render(&mut self, block: &mut [F], sound: &mut [Sample]) {
        let is_step = self.now.elapsed == 0;
        if is_step {
            self.now.vibrato = sine(self.vibrato.advance()).to_bits() >> 12;
        }
        block.fill(F::SILENCE);
        for place in &mut self.slots {
            let Some(slot) = place else { continue };
            if is_step && slot.has_sounded && slot.voice.is_finished() {
                *place = None;
                continue;
            }
            let channel = &self.channels[usize::from(slot.channel % 16)];
            slot.prepare::<F>(&self.now, channel, &self.patch);
            slot.voice.render(sound, &self.patch);
            slot.fader.add::<F, VOICES>(&self.now, sound, block);
        }
        mixer::finish::<F, VOICES>(block);
        self.tail.play(block);
        self.now.pass(block.len());
    }

    /// Frees a voice, leaving the fading end of its note in the tail.
    pub(super) fn cut_off(&mut self, index: usize) {
        let Some(place) = self.slots.get_mut(index) else { return };
        if let Some(slot) = place.as_mut().filter(|slot| slot.has_sounded) {
            let (mut now, mut delay) = (self.now, 0);
            while delay < TAIL {
                let length = usize::from(now.samples_to_step()).min(LONGEST_STEP);
                let sound = &mut [Sample::ZERO; LONGEST_STEP][..length];
                let frames = &mut [F::SILENCE; LONGEST_STEP][..length];
                slot.prepare::<F>(
                    &now,
                    &self.channels[usize::from(slot.channel % 16)],
                    &self.patch,
                );
                slot.voice.render(sound, &self.patch);
                slot.fader.add::<F, VOICES>(&now, sound, frames);
                mixer::finish::<F, VOICES>(frames);
                self.tail.add(delay, frames);
                now.pass(length);
                delay += length;
            }
        }
        *place = None;
    }
}

impl<const VOICES: usize, V: Voice, F: Frame> Source<F> for Synth<VOICES, V, F> {
    fn next_sample(&mut self) -> F {
        let mut frame = [F::SILENCE];
        self.render(&mut frame, &mut [Sample::ZERO]);
        frame[0]
    }

    fn fill(&mut self, mut block: &mut [F]) {
        let mut sound = [Sample::ZERO; LONGEST_STEP];
        while !block.is_empty() {
            let length = usize::from(self.now.samples_to_step()).min(LONGEST_STEP).min(block.len());
            let (part, rest) = block.split_at_mut(length);
            self.render(part, &mut sound[..length]);
            block = rest;
        }
    }

    /// Stops all sound at once and lifts keys and pedals. Other controllers stay as they are;
    /// [`Message::Reset`](crate::midi::Message::Reset) clears those too, and does not click.
    fn reset(&mut self) {
        self.slots.fill_with(|| None);
        for channel in &mut self.channels {
            (channel.pedal, channel.last_key, channel.held) = (false, None, HeldKeys::NONE);
        }
        self.tail = Tail::EMPTY;
        (self.now.elapsed, self.now.vibrato, self.vibrato.now) = (0, 0, 0);
    }
}
