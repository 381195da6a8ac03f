//! The layout of I2S frames in a DMA buffer.

use crate::signal::Frame;
use crate::signal::channel::{channel, channels, from_channels};
use crate::{Sample, Stereo};

/// How one sample is stored. All are signed and little-endian.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum I2sWord {
    /// Two bytes.
    Bits16,
    /// Three bytes, packed.
    Bits24,
    /// The top three of four bytes, as microphones send. The lowest byte is written as zero and
    /// ignored when read.
    Bits24In32,
    /// Four bytes.
    Bits32,
}

/// Which words of a frame carry audio.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum I2sSlots {
    /// Two words: left, then right.
    Stereo,
    /// The first of two words. The other is written as silence and ignored when read.
    Left,
    /// The second of two words. The other is written as silence and ignored when read.
    Right,
    /// One word to a frame, for a peripheral that picks or repeats the slot itself.
    Mono,
}

/// Writes [`Sample`]s or [`Stereo`] frames into the bytes of an I2S DMA buffer, and reads them out.
///
/// Where one channel meets two, it goes to both; where two meet one, they are averaged. Samples are
/// rounded and clip at full scale; put a [`Ditherer`](super::Ditherer) before a 16-bit output.
///
/// ```
/// use fixtone::pcm::{I2sFormat, I2sSlots, I2sWord};
/// use fixtone::{Sample, Stereo};
///
/// const FORMAT: I2sFormat = I2sFormat::new(I2sWord::Bits16, I2sSlots::Stereo);
/// assert_eq!((FORMAT.word(), FORMAT.slots()), (I2sWord::Bits16, I2sSlots::Stereo));
///
/// let mut dma_buffer = [0; FORMAT.frame_bytes()];
/// FORMAT.encode(&[Stereo::new(Sample::from_i16(0x1234), -Sample::ONE)], &mut dma_buffer);
/// assert_eq!(dma_buffer, [0x34, 0x12, 0x00, 0x80]);
///
/// let mut frames = [Stereo::ZERO; 8];
/// assert_eq!(FORMAT.decode(&dma_buffer, &mut frames), 1);
/// assert_eq!(frames[0].right, -Sample::ONE);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct I2sFormat {
    word: I2sWord,
    slots: I2sSlots,
}

impl I2sFormat {
    /// A layout from its word and its slots.
    #[must_use]
    pub const fn new(word: I2sWord, slots: I2sSlots) -> Self {
        Self { word, slots }
    }

    /// How one sample is stored.
    #[must_use]
    pub const fn word(self) -> I2sWord {
        self.word
    }

    /// Which words of a frame carry audio.
    #[must_use]
    pub const fn slots(self) -> I2sSlots {
        self.slots
    }

    /// The bytes in one frame.
    #[must_use]
    pub const fn frame_bytes(self) -> usize {
        let word = match self.word {
            I2sWord::Bits16 => 2,
            I2sWord::Bits24 => 3,
            I2sWord::Bits24In32 | I2sWord::Bits32 => 4,
        };
        if matches!(self.slots, I2sSlots::Mono) { word } else { 2 * word }
    }

    /// Writes as many whole frames as fit, and returns their number. Later bytes are untouched.
    #[inline]
    pub fn encode<F: Frame>(self, frames: &[F], bytes: &mut [u8]) -> usize {
        let slots = self.slots;
        match self.word {
            I2sWord::Bits16 => slots.write(frames, bytes, |sample| sample.to_i16().to_le_bytes()),
            I2sWord::Bits24 => slots.write(frames, bytes, |sample| {
                let [low, middle, high, _] = sample.to_i24().to_le_bytes();
                [low, middle, high]
            }),
            I2sWord::Bits24In32 => {
                slots.write(frames, bytes, |sample| (sample.to_i24() << 8).to_le_bytes())
            }
            I2sWord::Bits32 => slots.write(frames, bytes, |sample| sample.to_i32().to_le_bytes()),
        }
    }

    /// Reads as many whole frames as there are and as fit, and returns their number.
    #[inline]
    pub fn decode<F: Frame>(self, bytes: &[u8], frames: &mut [F]) -> usize {
        let slots = self.slots;
        let from_word = |word| Sample::from_i32(i32::from_le_bytes(word));
        match self.word {
            I2sWord::Bits16 => slots.read(bytes, frames, |[a, b]| from_word([0, 0, a, b])),
            I2sWord::Bits24 => slots.read(bytes, frames, |[a, b, c]| from_word([0, a, b, c])),
            I2sWord::Bits24In32 => {
                slots.read(bytes, frames, |[_, a, b, c]| from_word([0, a, b, c]))
            }
            I2sWord::Bits32 => slots.read(bytes, frames, from_word),
        }
    }
}

impl I2sSlots {
    #[inline(always)]
    fn write<F: Frame, const WORD: usize>(
        self,
        frames: &[F],
        bytes: &mut [u8],
        pack: impl Fn(Sample) -> [u8; WORD],
    ) -> usize {
        let stereo = |frame| Stereo::new(channel(frame, 0), channel(frame, channels::<F>() - 1));
        let mono = |frame| pack(stereo(frame).to_mono());
        let words = bytes.as_chunks_mut::<WORD>().0;
        match self {
            Self::Stereo => map_into(frames, words.as_chunks_mut().0, |frame| {
                [pack(stereo(frame).left), pack(stereo(frame).right)]
            }),
            Self::Left => map_into(frames, words.as_chunks_mut().0, |f| [mono(f), [0; WORD]]),
            Self::Right => map_into(frames, words.as_chunks_mut().0, |f| [[0; WORD], mono(f)]),
            Self::Mono => map_into(frames, words, mono),
        }
    }

    #[inline(always)]
    fn read<F: Frame, const WORD: usize>(
        self,
        bytes: &[u8],
        frames: &mut [F],
        unpack: impl Fn([u8; WORD]) -> Sample,
    ) -> usize {
        let mono = |word| F::from(unpack(word));
        let words = bytes.as_chunks::<WORD>().0;
        match self {
            Self::Stereo => map_into(words.as_chunks().0, frames, |[left, right]| {
                let pair = Stereo::new(unpack(left), unpack(right));
                match channels::<F>() {
                    1 => pair.to_mono().into(),
                    _ => from_channels(|index| channel(pair, index)),
                }
            }),
            Self::Left => map_into(words.as_chunks().0, frames, |[left, _]| mono(left)),
            Self::Right => map_into(words.as_chunks().0, frames, |[_, right]| mono(right)),
            Self::Mono => map_into(words, frames, mono),
        }
    }
}

/// Converts as many items as both slices have, and returns their number.
#[inline(always)]
fn map_into<A: Copy, B>(from: &[A], to: &mut [B], convert: impl Fn(A) -> B) -> usize {
    for (target, &item) in to.iter_mut().zip(from) {
        *target = convert(item);
    }
    from.len().min(to.len())
}
