//! The messages, and the numbers of the controllers.

/// One MIDI message other than system exclusive.
///
/// A channel is from 0 to 15 and other bytes from 0 to 127. The synth takes a larger channel
/// modulo 16 and clamps the rest.
///
/// ```
/// use fixtone::midi::Message;
///
/// let middle_c = Message::NoteOn { channel: 0, note: 60, velocity: 100 };
/// assert_eq!(middle_c.channel(), Some(0));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Message {
    /// A key is let go.
    NoteOff {
        /// From 0 to 15.
        channel: u8,
        /// Middle C is 60.
        note: u8,
        /// How fast the key rose; 64 if the sender did not say.
        velocity: u8,
    },
    /// A key is struck. The parser reports one with a velocity of zero as a `NoteOff`.
    NoteOn {
        /// From 0 to 15.
        channel: u8,
        /// Middle C is 60.
        note: u8,
        /// From 1 to 127.
        velocity: u8,
    },
    /// Aftertouch on one key.
    KeyPressure {
        /// From 0 to 15.
        channel: u8,
        /// Middle C is 60.
        note: u8,
        /// From 0 to 127.
        pressure: u8,
    },
    /// A knob, pedal or switch moves, or the channel changes mode.
    ControlChange {
        /// From 0 to 15.
        channel: u8,
        /// See [`controller`].
        controller: u8,
        /// From 0 to 127; a switch is on from 64.
        value: u8,
    },
    /// Another sound is chosen.
    ProgramChange {
        /// From 0 to 15.
        channel: u8,
        /// From 0 to 127.
        program: u8,
    },
    /// Aftertouch on the whole channel.
    ChannelPressure {
        /// From 0 to 15.
        channel: u8,
        /// From 0 to 127.
        pressure: u8,
    },
    /// The pitch wheel moves.
    PitchBend {
        /// From 0 to 15.
        channel: u8,
        /// From −8192 to 8191, with 0 at rest.
        value: i16,
    },
    /// A quarter frame of time code.
    TimeCode(u8),
    /// The place in the song, in sixteenth notes.
    SongPosition(u16),
    /// The number of a song.
    SongSelect(u8),
    /// Asks analogue instruments to tune themselves.
    TuneRequest,
    /// Sent 24 times a beat.
    Clock,
    /// Play from the beginning.
    Start,
    /// Play on from the current place.
    Continue,
    /// Stop playing.
    Stop,
    /// The sender is still there.
    ActiveSensing,
    /// Return to the state at power-up.
    Reset,
}

impl Message {
    /// The channel, or `None` for a system message.
    #[must_use]
    pub const fn channel(self) -> Option<u8> {
        match self {
            Self::NoteOff { channel, .. }
            | Self::NoteOn { channel, .. }
            | Self::KeyPressure { channel, .. }
            | Self::ControlChange { channel, .. }
            | Self::ProgramChange { channel, .. }
            | Self::ChannelPressure { channel, .. }
            | Self::PitchBend { channel, .. } => Some(channel),
            _ => None,
        }
    }
}

/// The numbers of the controllers that [`Synth`](crate::synth::Synth) answers to.
pub mod controller {
    /// The modulation wheel.
    pub const MODULATION: u8 = 1;
    /// How long a glide between notes takes.
    pub const PORTAMENTO_TIME: u8 = 5;
    /// The upper seven bits of the selected parameter.
    pub const DATA_ENTRY: u8 = 6;
    /// The channel's volume.
    pub const VOLUME: u8 = 7;
    /// Left at 0, the middle at 64 and right at 127.
    pub const PAN: u8 = 10;
    /// A share of the volume, for swells.
    pub const EXPRESSION: u8 = 11;
    /// The lower seven bits of the selected parameter.
    pub const DATA_ENTRY_FINE: u8 = 38;
    /// The sustain pedal.
    pub const SUSTAIN: u8 = 64;
    /// Switches gliding on or off.
    pub const PORTAMENTO: u8 = 65;
    /// The lower seven bits of a maker's own parameter number.
    pub const NRPN_FINE: u8 = 98;
    /// The upper seven bits of a maker's own parameter number.
    pub const NRPN: u8 = 99;
    /// The lower seven bits of a registered parameter number.
    pub const RPN_FINE: u8 = 100;
    /// The upper seven bits of a registered parameter number.
    pub const RPN: u8 = 101;
    /// Silences the channel at once.
    pub const ALL_SOUND_OFF: u8 = 120;
    /// Centres the wheels and lifts the pedals.
    pub const RESET_ALL_CONTROLLERS: u8 = 121;
    /// Lets go of every key. So do all the higher numbers.
    pub const ALL_NOTES_OFF: u8 = 123;
    /// One note at a time.
    pub const MONO_MODE: u8 = 126;
    /// Any number of notes at a time.
    pub const POLY_MODE: u8 = 127;
}
