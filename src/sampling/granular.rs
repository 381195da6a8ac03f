//! Granular playback.

use super::clip::{Clip, Transposition, read};
use crate::arithmetic::{divide, mul_high_16, quotient};
use crate::math::{Random, sine};
use crate::signal::check::{check_time, ensure};
use crate::signal::config;
use crate::{ConfigError, Fraction, Hertz, Ratio, Sample, SampleRate, Source, Time};

const SHORTEST_GRAIN: Time = Time::millis(2);
const LONGEST_GRAIN: Time = Time::seconds(2);
/// Keeps the playhead's travel in one batch in range.
const BATCH: usize = 1 << 12;

config! {
    /// The settings of a [`Granular`].
    GranularConfig {
        /// How long each grain lasts, from 2 ms to 2 s. The default is 80 ms.
        with_grain(grain: Time = Time::millis(80));
        /// The width of the stretch of the clip, centred on the playhead, in which a grain starts
        /// at random. Without any, a changed pitch or pace sounds hollow. The default is 20 ms.
        with_scatter(scatter: Time = Time::millis(20));
        /// Where the playhead starts, as a share of the clip. The default is its beginning.
        with_position(position: Fraction = Fraction::ZERO);
        /// How fast the playhead moves, which leaves the pitch alone. Zero freezes the sound.
        /// The default is 1, the pace of the recording.
        with_pace(pace: Ratio = Ratio::ONE);
        /// Chooses the random starts; give two channels different seeds. The default is 0.
        with_seed(seed: u32 = 0);
    }
}

/// Plays a [`Clip`] as 2 to 16 overlapping `GRAINS`, so that its pitch and its pace are independent.
///
/// A playhead moves through the clip, and from its end back to its beginning; the clip's loop is not
/// used. Grains start near it at even intervals and are kept inside the clip. Their Hann windows sum
/// to one, so the sound fades in over the first grain and no control can click. Scattered grains add
/// in power, to 1.5 / `GRAINS` of the clip's. A raised pitch can alias, as in a
/// [`SamplePlayer`](super::SamplePlayer).
///
/// ```
/// use fixtone::sampling::{Clip, Granular, GranularConfig};
/// use fixtone::{Ratio, Sample, SampleRate, Source};
///
/// const RATE: SampleRate = SampleRate::hz::<16_000>();
/// static VOICE: Clip = Clip::new(RATE, &[1000; 8000]);
/// // Four times as long, and a fifth higher.
/// let slow = GranularConfig::new().with_pace(Ratio::from_ratio(1, 4));
/// let mut cloud = Granular::<4>::new(RATE, VOICE, slow)?;
/// cloud.set_speed(Ratio::from_ratio(3, 2));
///
/// let mut block = [Sample::ZERO; 2000];
/// cloud.fill(&mut block);
/// assert_eq!(block[1999].to_i16(), 1000);
/// # Ok::<(), fixtone::ConfigError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Granular<'a, const GRAINS: usize> {
    grains: [Grain; GRAINS],
    stream: Stream<'a>,
    config: GranularConfig,
    transposition: Transposition,
    rate: SampleRate,
}

/// What the grains share. Positions and their steps are in samples of the clip, in Q32.
#[derive(Clone, Copy, Debug)]
struct Stream<'a> {
    clip: Clip<'a>,
    playhead: u64,
    playhead_step: u64,
    grain_step: u64,
    /// The samples that a grain lasts, and the step of its window's phase.
    length: u32,
    window_step: u32,
    /// In whole samples of the clip.
    scatter: u32,
}

#[derive(Clone, Debug)]
struct Grain {
    phase: u32,
    /// None before the window first opens.
    position: Option<u64>,
    step: u64,
    /// Whether the window opens at the next sample.
    due: bool,
    /// One for each grain, so that the order in which they are rendered does not matter.
    random: Random,
}

impl Stream<'_> {
    const fn end(&self) -> u64 {
        (self.clip.samples.len() as u64) << 32
    }

    const fn set_position(&mut self, position: Fraction) {
        self.playhead = (self.clip.samples.len() as u64 * position.to_bits() as u64) << 2;
    }

    const fn set_length(&mut self, rate: SampleRate, grain: Time) {
        self.length = if rate.samples(grain) < 2 { 2 } else { rate.samples(grain) };
        self.window_step = divide(1 << 32, self.length as u64) as u32;
    }

    #[inline]
    fn playhead_after(&self, samples: usize) -> u64 {
        let playhead = self.playhead + samples as u64 * self.playhead_step;
        // A frozen playhead may rest on the very end.
        if playhead <= self.end() {
            playhead
        } else {
            (playhead - 1).checked_rem(self.end()).map_or(0, |rest| rest + 1)
        }
    }

    /// Where a grain starts, this many samples from now.
    #[inline(never)]
    fn grain_start(&self, samples: usize, random: u32) -> u64 {
        let latest = self.end().saturating_sub(self.grain_step.saturating_mul(self.length.into()));
        let (center, reach) = (self.playhead_after(samples), u64::from(self.scatter) << 31);
        // Near an end the stretch slides inside the clip; if it shrank, the grains would be alike.
        let last = center.saturating_add(reach).max(2 * reach).min(latest);
        let width = (2 * reach).min(last);
        last - (((width >> 32) * u64::from(random)) & !u64::from(u32::MAX))
    }
}

impl Grain {
    const fn new(index: usize, count: usize, seed: u32) -> Self {
        Self {
            phase: divide((index as u64) << 32, count as u64) as u32,
            position: None,
            step: 0,
            due: index == 0,
            random: Random::new(seed.wrapping_mul(16).wrapping_add(index as u32)),
        }
    }

    /// Adds to the raw bits of each sample, in Q25.
    fn add_to(&mut self, stream: &Stream<'_>, block: &mut [Sample]) {
        let Stream { clip: Clip { samples, .. }, window_step, .. } = *stream;
        // A grain that outlasts the clip holds the last sample.
        let nearest =
            |index: usize| *samples.get(index.saturating_sub(1)).or(samples.last()).unwrap_or(&0);
        let (length, mut rest) = (block.len(), block);
        while !rest.is_empty() {
            if self.due {
                self.step = stream.grain_step;
                self.position =
                    Some(stream.grain_start(length - rest.len(), self.random.next_u32()));
            }
            let open = quotient(!self.phase, window_step) as usize + 1;
            let span;
            (span, rest) = rest.split_at_mut(rest.len().min(open));
            if let Some(mut position) = self.position {
                let (step, mut phase) = (self.step, self.phase.wrapping_add(1 << 30));
                for sum in &mut *span {
                    let window = (Sample::ONE.to_bits() + (1 << 13) - sine(phase).to_bits()) >> 14;
                    let value =
                        mul_high_16(read(samples, position, nearest).to_bits(), window as i16);
                    *sum = Sample::from_bits(sum.to_bits() + value);
                    (position, phase) = (position + step, phase.wrapping_add(window_step));
                }
                self.position = Some(position.min(stream.end()));
            }
            self.due = span.len() == open;
            self.phase = self.phase.wrapping_add(window_step.wrapping_mul(span.len() as u32));
        }
    }
}

impl<'a, const GRAINS: usize> Granular<'a, GRAINS> {
    /// A stream of grains at the clip's own pitch.
    ///
    /// # Errors
    /// If the length of a grain is out of range.
    pub const fn new(
        rate: SampleRate,
        clip: Clip<'a>,
        config: GranularConfig,
    ) -> Result<Self, ConfigError> {
        let GranularConfig { grain, scatter, position, pace, seed } = config;
        const { assert!(GRAINS >= 2 && GRAINS <= 16, "granular playback has 2 to 16 grains") };
        ensure!(check_time("grain", grain, SHORTEST_GRAIN, LONGEST_GRAIN));
        let mut stream = Stream {
            clip,
            playhead: 0,
            playhead_step: clip.step(rate, Transposition::Speed(pace)),
            grain_step: clip.step(rate, Transposition::Speed(Ratio::ONE)),
            length: 0,
            window_step: 0,
            scatter: clip.rate.samples(scatter),
        };
        stream.set_position(position);
        stream.set_length(rate, grain);
        let transposition = Transposition::Speed(Ratio::ONE);
        Ok(Self { grains: Self::closed_grains(seed), stream, config, transposition, rate })
    }

    const fn closed_grains(seed: u32) -> [Grain; GRAINS] {
        let (mut grains, mut index) = ([const { Grain::new(0, 1, 0) }; GRAINS], 0);
        while index < GRAINS {
            grains[index] = Grain::new(index, GRAINS, seed);
            index += 1;
        }
        grains
    }

    /// Changes the length of the grains, those that are sounding too, clamped to 2 ms to 2 s.
    pub fn set_grain(&mut self, grain: Time) {
        self.config.grain = grain.max(SHORTEST_GRAIN).min(LONGEST_GRAIN);
        self.stream.set_length(self.rate, self.config.grain);
    }

    /// Changes the width of the stretch in which grains start.
    pub fn set_scatter(&mut self, scatter: Time) {
        self.config.scatter = scatter;
        self.stream.scatter = self.stream.clip.rate.samples(scatter);
    }

    /// Moves the playhead to a share of the clip, which is also where `reset` will put it.
    pub fn set_position(&mut self, position: Fraction) {
        self.config.position = position;
        self.stream.set_position(position);
    }

    /// Changes how fast the playhead moves. Zero freezes the sound.
    pub fn set_pace(&mut self, pace: Ratio) {
        self.config.pace = pace;
        self.stream.playhead_step = self.stream.clip.step(self.rate, Transposition::Speed(pace));
    }

    /// Changes the speed within new grains, and so their pitch. One is the clip's own.
    pub fn set_speed(&mut self, speed: Ratio) {
        self.transpose(Transposition::Speed(speed));
    }

    /// Changes the speed within new grains to that at which the clip's [root](Clip::with_root) has
    /// this frequency, clamped to zero or more.
    pub fn set_frequency(&mut self, frequency: impl Into<Hertz>) {
        self.transpose(Transposition::Frequency(frequency.into()));
    }

    /// The grain, scatter, position and pace as they were last set.
    #[must_use]
    pub const fn config(&self) -> GranularConfig {
        self.config
    }

    /// The speed within new grains, however it was set.
    #[must_use]
    pub const fn speed(&self) -> Ratio {
        self.stream.clip.speed(self.transposition)
    }

    /// The frequency at which the clip's root sounds, however it was set.
    #[must_use]
    pub fn frequency(&self) -> Hertz {
        self.stream.clip.frequency(self.transposition)
    }

    fn transpose(&mut self, transposition: Transposition) {
        self.transposition = transposition;
        self.stream.grain_step = self.stream.clip.step(self.rate, transposition);
    }
}

impl<const GRAINS: usize> Source for Granular<'_, GRAINS> {
    #[inline]
    fn next_sample(&mut self) -> Sample {
        let mut sample = [Sample::ZERO];
        self.fill(&mut sample);
        sample[0]
    }

    fn fill(&mut self, block: &mut [Sample]) {
        for batch in block.chunks_mut(BATCH) {
            batch.fill(Sample::ZERO);
            self.grains.iter_mut().for_each(|grain| grain.add_to(&self.stream, batch));
            // The windows sum to half the number of grains.
            let scale = |sum: Sample| Sample::from_bits(sum.to_bits() / GRAINS as i32 * 8);
            batch.iter_mut().for_each(|sum| *sum = scale(*sum));
            self.stream.playhead = self.stream.playhead_after(batch.len());
        }
    }

    fn reset(&mut self) {
        self.grains = Self::closed_grains(self.config.seed);
        self.stream.set_position(self.config.position);
    }
}
