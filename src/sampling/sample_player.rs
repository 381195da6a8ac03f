//! Playing a recording at any pitch.

use core::fmt;

use super::clip::{Clip, Transposition, read};
use crate::arithmetic::{Ramp, mul_high_16};
use crate::resample::{RateConverter, Resampled};
use crate::signal::check::ensure;
use crate::{ConfigError, Hertz, Ratio, Sample, SampleRate, Source, Time};

/// The time in which a sound that is cut short fades out.
const FADE: Time = Time::millis(5);
const FULL_LEVEL: i32 = 1 << 30;

/// Plays a [`Clip`] at any speed or pitch, once or round its loop.
///
/// It is silent until [`play`](Self::play). At the clip's own rate and speed the samples come out
/// unchanged; otherwise they are read along a cubic curve. That is cheap, but nothing is filtered: a clip's
/// treble leaves images at a higher rate, and what a higher speed takes past half the rate aliases.
/// [`resampled`](Self::resampled) changes the rate cleanly; for a wide range of notes, use several clips.
///
/// ```
/// use fixtone::sampling::{Clip, SamplePlayer};
/// use fixtone::{Ratio, Sample, SampleRate, Source};
///
/// const RATE: SampleRate = SampleRate::hz::<16_000>();
/// static DRUM: Clip = Clip::new(RATE, &[10, 20, 30, 40, 50]);
/// let mut player = SamplePlayer::new(RATE, DRUM);
/// player.set_speed(Ratio::new(2)); // an octave up
/// player.play();
///
/// let mut block = [Sample::ZERO; 4];
/// player.fill(&mut block);
/// assert_eq!(block.map(Sample::to_i16), [10, 30, 50, 0]);
/// assert!(!player.is_playing());
/// ```
#[derive(Clone)]
pub struct SamplePlayer<'a> {
    current: Head<'a>,
    /// The sound that the current one cut short.
    fading: Head<'a>,
    /// Whether a start waits for `fading` to end.
    waiting: bool,
    /// Whether the next start goes round its loop.
    held: bool,
    clip: Clip<'a>,
    transposition: Transposition,
    /// The step of `clip` at `transposition`.
    step: u64,
    fade: u32,
    rate: SampleRate,
}

/// One pass through a clip.
#[derive(Clone, Copy)]
struct Head<'a> {
    clip: Clip<'a>,
    /// The part of the clip from `first` to the next end of the loop or the clip; empty when over.
    span: &'a [i16],
    first: usize,
    /// The sample that was played before the span.
    before: i16,
    looping: bool,
    heard: bool,
    /// From the start of the span, in Q32.
    position: u64,
    step: u64,
    level: Ramp,
}

impl<'a> Head<'a> {
    const fn idle(clip: Clip<'a>) -> Self {
        let level = Ramp::new(FULL_LEVEL);
        Self {
            clip,
            span: &[],
            first: 0,
            before: 0,
            looping: false,
            heard: false,
            position: 0,
            step: 0,
            level,
        }
    }

    const fn is_idle(&self) -> bool {
        self.span.is_empty()
    }

    fn set_looping(&mut self, looping: bool) {
        self.looping = looping && self.clip.loop_end != 0;
        let end = if self.looping { self.clip.loop_end } else { self.clip.samples.len() };
        self.span = self.clip.samples.get(self.first..end).unwrap_or(&[]);
    }

    fn fade_out(&mut self, samples: u32) {
        if !self.heard {
            self.span = &[];
        }
        self.level.set(0, samples);
    }

    /// The tap at one less than `index`, which may lie outside the span.
    fn tap(&self, index: usize) -> i16 {
        let Some(index) = index.checked_sub(1) else { return self.before };
        let in_loop = || {
            let Clip { samples, loop_start, loop_end, .. } = self.clip;
            let offset = (index - self.span.len()).checked_rem(loop_end - loop_start)?;
            samples.get(loop_start + offset).filter(|_| self.looping)
        };
        self.span.get(index).or_else(in_loop).copied().unwrap_or(0)
    }

    #[cold]
    fn leave_span(&mut self) {
        let length = (self.clip.loop_end - self.clip.loop_start) as u64;
        let beyond = self.position - ((self.span.len() as u64) << 32);
        match (beyond.checked_rem(length << 32), self.span.last()) {
            (Some(position), Some(&last)) if self.looping => {
                (self.position, self.first, self.before) = (position, self.clip.loop_start, last);
                self.set_looping(true);
            }
            _ => self.span = &[],
        }
    }

    /// Overwrites a block with the clip at full level, and with silence after its end.
    // A function of its own keeps every value of the loop in a register.
    #[inline(never)]
    fn fill(&mut self, block: &mut [Sample]) {
        self.heard |= !block.is_empty();
        if self.step == 1 << 32 && self.position as u32 == 0 {
            return self.copy(block);
        }
        let mut samples = block.iter_mut();
        while !self.is_idle() {
            let (span, step, mut position) = (self.span, self.step, self.position);
            while ((position >> 32) as usize) < span.len() {
                let Some(sample) = samples.next() else {
                    self.position = position;
                    return;
                };
                *sample = read(span, position, |index| self.tap(index));
                position += step;
            }
            self.position = position;
            self.leave_span();
        }
        samples.for_each(|sample| *sample = Sample::ZERO);
    }

    /// As `fill`, on the clip's own samples, where there is nothing to interpolate.
    fn copy(&mut self, mut block: &mut [Sample]) {
        while !self.is_idle() && !block.is_empty() {
            let ahead = self.span.get((self.position >> 32) as usize..).unwrap_or_default();
            let part;
            (part, block) = block.split_at_mut(block.len().min(ahead.len()));
            part.iter_mut().zip(ahead).for_each(|(to, from)| *to = Sample::from_i16(*from));
            self.position += (part.len() as u64) << 32;
            if part.len() == ahead.len() {
                self.leave_span();
            }
        }
        block.fill(Sample::ZERO);
    }

    /// The next sample, in raw bits.
    fn next(&mut self) -> i32 {
        if self.is_idle() {
            return 0;
        }
        let sample = read(self.span, self.position, |index| self.tap(index));
        let level = self.level.advance();
        (self.position, self.heard) = (self.position + self.step, true);
        if (self.position >> 32) as usize >= self.span.len() {
            self.leave_span();
        }
        if level == 0 {
            self.span = &[];
        }
        mul_high_16(sample.to_bits() << 2, (level >> 16) as i16)
    }
}

impl<'a> SamplePlayer<'a> {
    /// A silent player, set to the clip's own speed.
    #[must_use]
    pub const fn new(rate: SampleRate, clip: Clip<'a>) -> Self {
        let (head, transposition) = (Head::idle(clip), Transposition::Speed(Ratio::ONE));
        Self {
            current: head,
            fading: head,
            waiting: false,
            held: false,
            clip,
            transposition,
            step: clip.step(rate, transposition),
            fade: rate.samples(FADE),
            rate,
        }
    }

    /// A silent player that runs at the clip's rate, behind a
    /// [`RateConverter`](crate::resample::RateConverter) to `rate`. Later clips should share this
    /// one's rate.
    ///
    /// # Errors
    /// If one rate is over 256 times the other.
    pub const fn resampled(
        rate: SampleRate,
        clip: Clip<'a>,
    ) -> Result<Resampled<Self>, ConfigError> {
        Ok(Resampled::new(Self::new(clip.rate, clip), ensure!(RateConverter::new(clip.rate, rate))))
    }

    /// Starts the clip from its beginning, while any earlier sound fades out over 5 ms.
    /// If two are still sounding, the start waits for the older to end.
    pub fn play(&mut self) {
        self.stop();
        (self.waiting, self.held) = (true, true);
        self.start_if_free();
    }

    /// Leaves the loop, to play on to the end of the clip.
    pub fn release(&mut self) {
        self.held = false;
        if !self.current.is_idle() {
            self.current.set_looping(false);
        }
    }

    /// Fades out over 5 ms.
    pub fn stop(&mut self) {
        self.waiting = false;
        self.current.fade_out(self.fade);
    }

    /// Whether the clip is sounding, or about to.
    #[must_use]
    pub const fn is_playing(&self) -> bool {
        self.waiting || !self.current.is_idle() || !self.fading.is_idle()
    }

    /// The place in the clip, as a time at the clip's own speed. Zero when it is not playing.
    #[must_use]
    pub const fn position(&self) -> Time {
        let Head { clip, first, position, .. } = &self.current;
        if self.current.is_idle() || self.waiting {
            return Time::ZERO;
        }
        clip.rate.time(*first as u32 + (*position >> 32) as u32)
    }

    /// The clip for the next [`play`](Self::play).
    #[must_use]
    pub const fn clip(&self) -> Clip<'a> {
        self.clip
    }

    /// The speed, however it was set.
    #[must_use]
    pub const fn speed(&self) -> Ratio {
        self.clip.speed(self.transposition)
    }

    /// The frequency at which the clip's root sounds, however it was set.
    #[must_use]
    pub fn frequency(&self) -> Hertz {
        self.clip.frequency(self.transposition)
    }

    /// Chooses the clip for the next [`play`](Self::play). What is sounding plays on.
    pub fn set_clip(&mut self, clip: Clip<'a>) {
        (self.clip, self.step) = (clip, clip.step(self.rate, self.transposition));
    }

    /// Changes the speed, and with it the pitch, at once. One is the clip's own, and zero holds the
    /// output where it is. No more than 4,096 samples of the clip pass for each one played.
    pub fn set_speed(&mut self, speed: Ratio) {
        self.tune(Transposition::Speed(speed));
    }

    /// Changes the speed to that at which the clip's [root](Clip::with_root) has this frequency,
    /// clamped to zero or more.
    pub fn set_frequency(&mut self, frequency: impl Into<Hertz>) {
        self.tune(Transposition::Frequency(frequency.into()));
    }

    fn tune(&mut self, transposition: Transposition) {
        (self.transposition, self.step) = (transposition, self.clip.step(self.rate, transposition));
        self.current.step = self.current.clip.step(self.rate, transposition);
    }

    fn start_if_free(&mut self) {
        if self.fading.is_idle() {
            self.fading = self.current;
        } else if !self.current.is_idle() {
            return;
        }
        self.current = Head { step: self.step, ..Head::idle(self.clip) };
        self.current.set_looping(self.held);
        self.waiting = false;
    }

    const fn is_fading(&self) -> bool {
        let current_fades = self.current.level.target() == 0 && !self.current.is_idle();
        current_fades || self.waiting || !self.fading.is_idle()
    }
}

impl Source for SamplePlayer<'_> {
    fn next_sample(&mut self) -> Sample {
        let mut sample = self.current.next();
        if !self.fading.is_idle() {
            sample += self.fading.next();
        }
        if self.waiting {
            self.start_if_free();
        }
        Sample::from_bits(sample)
    }

    fn fill(&mut self, mut block: &mut [Sample]) {
        while self.is_fading() {
            let Some(sample) = block.split_off_first_mut() else { return };
            *sample = self.next_sample();
        }
        self.current.fill(block);
    }

    /// Stops at once, without a fade.
    fn reset(&mut self) {
        (self.current.span, self.fading.span, self.waiting) = (&[], &[], false);
    }
}

impl fmt::Debug for SamplePlayer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SamplePlayer")
            .field("clip", &self.clip)
            .field("transposition", &self.transposition)
            .field("playing", &self.is_playing())
            .finish_non_exhaustive()
    }
}
