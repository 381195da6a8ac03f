//! From MIDI messages to notes that start, move and stop.

use super::Synth;
use super::channel::Channel;
use super::held_keys::HeldKeys;
use super::slot::{Hold, Slot};
use crate::Pitch;
use crate::midi::Message;
use crate::midi::controller::{ALL_NOTES_OFF, ALL_SOUND_OFF, MONO_MODE, POLY_MODE};
use crate::signal::Frame;
use crate::synth::{Note, Voice};

impl<const VOICES: usize, V: Voice, F: Frame> Synth<VOICES, V, F> {
    /// Acts on a message. For each note that it cuts off, it renders 128 samples of that voice.
    // Inlined into a loop of constant messages, this would grow to tens of kilobytes.
    #[inline(never)]
    pub fn handle(&mut self, message: Message) {
        let channel = message.channel().unwrap_or(0) % 16;
        match message {
            Message::NoteOff { note, .. } | Message::NoteOn { note, velocity: 0, .. } => {
                self.key_up(channel, note.min(127));
            }
            Message::NoteOn { note, velocity, .. } => {
                self.key_down(channel, note.min(127), velocity.min(127));
            }
            Message::ControlChange { controller, value, .. } => {
                self.control(channel, controller, value.min(127));
            }
            Message::PitchBend { value, .. } => self.channel(channel).set_bend(value),
            Message::Reset => {
                (0..VOICES).for_each(|index| self.cut_off(index));
                self.channels = [Channel::NEW; 16];
            }
            _ => {}
        }
    }

    fn channel(&mut self, channel: u8) -> &mut Channel {
        &mut self.channels[usize::from(channel % 16)]
    }

    fn notes_of(&mut self, channel: u8) -> impl Iterator<Item = &mut Slot<V>> {
        self.slots.iter_mut().flatten().filter(move |slot| slot.channel == channel)
    }

    fn next_stamp(&mut self) -> u32 {
        self.stamp = self.stamp.wrapping_add(1);
        self.stamp
    }

    fn glide_steps(&mut self, channel: u8) -> u32 {
        let Channel { glides, glide_time, .. } = *self.channel(channel);
        if glides { self.now.rate.samples(glide_time) >> (self.now.step_bits & 7) } else { 0 }
    }

    /// Moves a mono channel's note to another key, if it has one that is not released.
    fn play_legato(&mut self, channel: u8, key: u8) -> bool {
        let steps = self.glide_steps(channel);
        self.channel(channel).last_key = Some(key);
        let held = self.notes_of(channel).find(|slot| slot.hold == Hold::Key);
        held.map(|slot| slot.move_to(key, steps)).is_some()
    }

    fn key_down(&mut self, channel: u8, key: u8, velocity: u8) {
        let Channel { is_mono, last_key, .. } = *self.channel(channel);
        self.channel(channel).last_key = Some(key);
        if is_mono {
            self.channel(channel).held.press(key);
            if last_key != Some(key) && self.play_legato(channel, key) {
                return;
            }
            self.cut_off_channel(channel);
        }
        let stamp = self.next_stamp();
        self.notes_of(channel).filter(|slot| slot.key == key).for_each(|slot| slot.release(stamp));

        let steps = self.glide_steps(channel);
        let from = last_key.filter(|_| steps > 0).unwrap_or(key);
        let offset = self.channels[usize::from(channel % 16)].offset(self.now.vibrato);
        let pitch = Pitch::from_bits(Pitch::note(from).to_bits() + offset);
        let note = Note {
            rate: self.now.rate,
            pitch,
            key,
            velocity,
            channel,
            span: self.now.samples_to_step(),
        };
        let index = self.least_missed();
        self.cut_off(index);
        if let Some(place) = self.slots.get_mut(index) {
            place.insert(Slot::start(&note, &self.patch, from, stamp)).move_to(key, steps);
        }
    }

    /// The place for a new note: a free one, or the best to steal.
    fn least_missed(&self) -> usize {
        let claim = |slot: &Slot<V>| (slot.hold, !self.stamp.wrapping_sub(slot.stamp));
        let places = self.slots.iter().take(self.voice_limit).enumerate();
        places.min_by_key(|(_, slot)| slot.as_ref().map(claim)).map_or(0, |(index, _)| index)
    }

    fn key_up(&mut self, channel: u8, key: u8) {
        let held = &mut self.channel(channel).held;
        let was_latest = held.latest() == Some(key);
        held.lift(key);
        match held.latest() {
            Some(earlier) if was_latest => _ = self.play_legato(channel, earlier),
            _ => self.let_go(channel, Some(key)),
        }
    }

    /// Lifts one key, or all of them.
    fn let_go(&mut self, channel: u8, key: Option<u8>) {
        self.notes_of(channel)
            .filter(|slot| slot.hold == Hold::Key && key.is_none_or(|key| key == slot.key))
            .for_each(|slot| slot.hold = Hold::Pedal);
        self.damp(channel);
    }

    /// Releases the notes that only the pedal could hold, unless it is down.
    fn damp(&mut self, channel: u8) {
        if !self.channel(channel).pedal {
            let stamp = self.next_stamp();
            let pedalled = self.notes_of(channel).filter(|slot| slot.hold == Hold::Pedal);
            pedalled.for_each(|slot| slot.release(stamp));
        }
    }

    fn cut_off_channel(&mut self, channel: u8) {
        for index in 0..VOICES {
            if self.slots[index].as_ref().is_some_and(|slot| slot.channel == channel) {
                self.cut_off(index);
            }
        }
    }

    fn control(&mut self, channel: u8, controller: u8, value: u8) {
        match controller {
            ALL_SOUND_OFF => self.cut_off_channel(channel),
            ALL_NOTES_OFF..=POLY_MODE => self.let_go(channel, None),
            _ => {
                self.channel(channel).control(controller, value);
                return self.damp(channel);
            }
        }
        self.channel(channel).held = HeldKeys::NONE;
        if controller >= MONO_MODE {
            self.channel(channel).is_mono = controller == MONO_MODE;
        }
    }
}
