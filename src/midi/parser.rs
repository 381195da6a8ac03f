//! From bytes to messages.

use super::Message;
use super::exclusive::{END, Matcher, START};

/// Turns a MIDI byte stream into messages.
///
/// It follows running status and lets real-time bytes through anywhere. It recognises the
/// [system-exclusive messages](Message::from_system_exclusive) that a synth acts on as they pass,
/// with no buffer, and skips all others. After garbage it picks up at the next status byte.
///
/// ```
/// use fixtone::midi::{Message, Parser};
///
/// let mut parser = Parser::new();
/// let mut messages = [0x90, 60, 100, 60, 0].into_iter().filter_map(|byte| parser.push(byte));
/// assert_eq!(messages.next(), Some(Message::NoteOn { channel: 0, note: 60, velocity: 100 }));
/// assert_eq!(messages.next(), Some(Message::NoteOff { channel: 0, note: 60, velocity: 64 }));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Parser {
    state: State,
}

/// What the next data byte belongs to.
#[derive(Clone, Copy, Debug, Default)]
enum State {
    #[default]
    Skipping,
    First {
        status: u8,
    },
    Second {
        status: u8,
        first: u8,
    },
    Exclusive(Matcher),
}

impl Parser {
    /// A parser that waits for a status byte.
    #[must_use]
    pub const fn new() -> Self {
        Self { state: State::Skipping }
    }

    /// Takes one byte, and returns a message if that byte completes one.
    pub const fn push(&mut self, byte: u8) -> Option<Message> {
        if byte >= 0x80 {
            return self.push_status(byte);
        }
        let (status, first, second) = match self.state {
            State::First { status } if data_len(status) == 2 => {
                self.state = State::Second { status, first: byte };
                return None;
            }
            State::First { status } => (status, byte, 0),
            State::Second { status, first } => (status, first, byte),
            State::Exclusive(matcher) => {
                self.state = match matcher.push(byte) {
                    Some(matcher) => State::Exclusive(matcher),
                    None => State::Skipping,
                };
                return None;
            }
            State::Skipping => return None,
        };
        // Only channel messages have running status.
        self.state = if status < 0xf0 { State::First { status } } else { State::Skipping };
        decode(status, first, second)
    }

    const fn push_status(&mut self, byte: u8) -> Option<Message> {
        match (byte, self.state) {
            (..START | 0xf1..=0xf3, _) => {
                self.state = State::First { status: byte };
                return None;
            }
            (0xf8.., _) => {}
            (START, _) => self.state = State::Exclusive(Matcher::NEW),
            (END, State::Exclusive(matcher)) => {
                self.state = State::Skipping;
                return matcher.finish();
            }
            _ => self.state = State::Skipping,
        }
        decode(byte, 0, 0)
    }

    /// Takes one USB-MIDI 1.0 event packet. Padding and malformed packets give `None`.
    ///
    /// The cable number, `packet[0] >> 4`, is ignored: use a parser for each cable that matters.
    ///
    /// ```
    /// use fixtone::midi::{Message, Parser};
    ///
    /// let message = Parser::new().push_usb_packet([0x0e, 0xe2, 0x00, 0x60]);
    /// assert_eq!(message, Some(Message::PitchBend { channel: 2, value: 4096 }));
    /// ```
    pub const fn push_usb_packet(&mut self, packet: [u8; 4]) -> Option<Message> {
        let [header, status, first, second] = packet;
        let length = data_len(status);
        let agrees = match header & 0x0f {
            // Some devices send their whole stream a byte to a packet.
            0x0f => return self.push(status),
            0x04 | 0x07 => return self.push_exclusive(&[status, first, second]),
            0x06 => return self.push_exclusive(&[status, first]),
            0x05 if status == END => return self.push_exclusive(&[END]),
            0x02 => status >= 0xf0 && length == 1,
            0x03 => status >= 0xf0 && length == 2,
            0x05 => status >= 0xf0 && length == 0,
            code @ 0x08.. => status >> 4 == code,
            _ => false,
        };
        let is_data = (length < 1 || first < 0x80) && (length < 2 || second < 0x80);
        if agrees && is_data { decode(status, first, second) } else { None }
    }

    /// Takes bytes that may be nothing but part of a system-exclusive message.
    const fn push_exclusive(&mut self, mut bytes: &[u8]) -> Option<Message> {
        while let [byte, rest @ ..] = bytes {
            match (*byte, self.state) {
                (END, State::Exclusive(_)) => return self.push(END),
                (START, _) | (..0x80, State::Exclusive(_)) => _ = self.push(*byte),
                (_, State::Exclusive(_)) => self.state = State::Skipping,
                _ => {}
            }
            bytes = rest;
        }
        None
    }
}

pub(super) const fn data_len(status: u8) -> u8 {
    match status {
        0xc0..=0xdf | 0xf1 | 0xf3 => 1,
        0x80..=0xef | 0xf2 => 2,
        _ => 0,
    }
}

#[inline]
pub(super) const fn decode(status: u8, first: u8, second: u8) -> Option<Message> {
    let (channel, wide) = (status & 0x0f, (second as u16) << 7 | first as u16);
    Some(match status {
        0x80..=0x8f => Message::NoteOff { channel, note: first, velocity: second },
        0x90..=0x9f if second == 0 => Message::NoteOff { channel, note: first, velocity: 64 },
        0x90..=0x9f => Message::NoteOn { channel, note: first, velocity: second },
        0xa0..=0xaf => Message::KeyPressure { channel, note: first, pressure: second },
        0xb0..=0xbf => Message::ControlChange { channel, controller: first, value: second },
        0xc0..=0xcf => Message::ProgramChange { channel, program: first },
        0xd0..=0xdf => Message::ChannelPressure { channel, pressure: first },
        0xe0..=0xef => Message::PitchBend { channel, value: wide as i16 - 8192 },
        0xf1 => Message::TimeCode(first),
        0xf2 => Message::SongPosition(wide),
        0xf3 => Message::SongSelect(first),
        0xf6 => Message::TuneRequest,
        0xf8 => Message::Clock,
        0xfa => Message::Start,
        0xfb => Message::Continue,
        0xfc => Message::Stop,
        0xfe => Message::ActiveSensing,
        0xff => Message::Reset,
        _ => return None,
    })
}
