//! Reading the events of one track.

use core::fmt;

use crate::midi::Message;
use crate::midi::parser::{data_len, decode};

/// The standard's limit on a time between events, which also keeps products of it in range.
const LONGEST_DELTA: u32 = (1 << 28) - 1;

#[derive(Clone, Copy, Debug)]
pub(super) enum Event {
    Message(Message),
    MicrosPerBeat(u32),
    /// Only its time matters.
    Other,
}

/// Room for a [`Player`](super::Player) to keep its place in one track.
#[derive(Clone, Copy)]
pub struct Track<'a> {
    /// From the next event on, after its time.
    bytes: &'a [u8],
    tick: u64,
    number: u32,
    running_status: u8,
}

impl<'a> Track<'a> {
    /// Room that is not yet in use.
    pub const EMPTY: Self = Self::new(&[], 0, 0);

    pub(super) const fn new(events: &'a [u8], number: u32, tick: u64) -> Self {
        Self { bytes: events, tick, number, running_status: 0 }
    }

    /// The tick of the next event.
    pub(super) const fn tick(&self) -> u64 {
        self.tick
    }

    /// Ties go to the earlier track.
    pub(super) fn is_before(&self, other: &Self) -> bool {
        (self.tick, self.number) < (other.tick, other.number)
    }

    /// Reads the time of the next event, and returns whether there is one.
    pub(super) fn read_time(&mut self) -> bool {
        let Some(delta) = self.variable_length() else { return false };
        self.tick = self.tick.saturating_add(delta.min(LONGEST_DELTA).into());
        !self.bytes.is_empty()
    }

    /// Reads the event whose time has been read. One that is cut short ends the track.
    pub(super) fn read_event(&mut self) -> Event {
        self.event().unwrap_or_else(|| {
            self.bytes = &[];
            Event::Other
        })
    }

    fn event(&mut self) -> Option<Event> {
        let status = if *self.bytes.first()? < 0x80 { self.running_status } else { self.byte()? };
        let skipped = match status {
            0xff => return self.meta(),
            0x80..0xf0 => return self.channel_message(status),
            0xf0 => return self.system_exclusive(),
            0xf7 => self.counted(),
            0xf2 => self.take(2),
            0 | 0xf1 | 0xf3 => self.take(1),
            _ => self.take(0),
        };
        skipped.map(|_| Event::Other)
    }

    fn channel_message(&mut self, status: u8) -> Option<Event> {
        self.running_status = status;
        let first = self.byte()?.min(0x7f);
        let second = if data_len(status) == 2 { self.byte()?.min(0x7f) } else { 0 };
        decode(status, first, second).map(Event::Message)
    }

    fn system_exclusive(&mut self) -> Option<Event> {
        let bytes = self.counted()?;
        let body = bytes.strip_suffix(&[0xf7]).unwrap_or(bytes);
        Some(Message::from_system_exclusive(body).map_or(Event::Other, Event::Message))
    }

    fn meta(&mut self) -> Option<Event> {
        let kind = self.byte().filter(|&kind| kind != 0x2f)?;
        Some(match (kind, self.counted()?) {
            (0x51, &[a, b, c]) if [a, b, c] != [0; 3] => {
                Event::MicrosPerBeat(u32::from_be_bytes([0, a, b, c]))
            }
            _ => Event::Other,
        })
    }

    fn take(&mut self, count: usize) -> Option<&'a [u8]> {
        self.bytes.split_off(..count)
    }

    fn byte(&mut self) -> Option<u8> {
        self.bytes.split_off_first().copied()
    }

    fn variable_length(&mut self) -> Option<u32> {
        let mut value = 0u32;
        loop {
            let byte = self.byte()?;
            value = value.saturating_mul(128) | u32::from(byte & 0x7f);
            if byte < 0x80 {
                return Some(value);
            }
        }
    }

    fn counted(&mut self) -> Option<&'a [u8]> {
        let length = self.variable_length()?;
        self.take(length as usize)
    }
}

impl fmt::Debug for Track<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Track({} at tick {})", self.number, self.tick)
    }
}
