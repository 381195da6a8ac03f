mod parser;
mod queue;

use fixtone::midi::Message;

fn on(note: u8, velocity: u8) -> Message {
    Message::NoteOn { channel: 0, note, velocity }
}

fn off(note: u8) -> Message {
    Message::NoteOff { channel: 0, note, velocity: 64 }
}
