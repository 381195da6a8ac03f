//! The reverb.

mod half_band;
mod layout;
mod losses;
mod tank;

use core::fmt;
use core::marker::PhantomData;

use half_band::HalfBand;
use layout::Layout;
use losses::Losses;
use tank::Tank;

use super::control::{Blend, Mix};
use super::storage::{check_length, claim};
use crate::arithmetic::{clamp, clip, divide};
use crate::signal::check::{check_hertz, check_percent, check_thousandths, check_time, ensure};
use crate::signal::config;
use crate::{ConfigError, Fraction, Hertz, Processor, Sample, SampleRate, Stereo, Time};

const SHORTEST_DECAY: Time = Time::millis(300);
const LONGEST_DECAY: Time = Time::seconds(20);
const LOWEST_DAMPING: Hertz = Hertz::new(1000);
const SMALLEST_SIZE: Fraction = Fraction::percent(25);
/// Above this rate, the tank runs at half of it.
const FULL_RATE_MILLIHERTZ: u32 = 24_000_000;
/// The ticks that the tank's gains take to cross their range.
const GLIDE_TICKS: u32 = 1024;
/// Ticks that a block is taken through at a time, on the stack.
const BATCH: usize = 32;

config! {
    /// The settings of a [`Reverb`].
    ReverbConfig {
        /// The scale of the room, and of the buffer, from 25% to the default of 100%.
        /// A small room suits a short decay.
        with_size(size: Fraction = Fraction::ONE);
        /// The time in which low and middle frequencies fall by 60 dB, from 0.3 to 20 s.
        /// The default is 2 s.
        with_decay(decay: Time = Time::seconds(2));
        /// The frequency that dies away about twice as fast, from 1 kHz. The default is 6 kHz.
        with_damping(damping: Hertz = Hertz::new(6000));
        /// The share of the output that is reverberation; the rest is the input.
        /// The default is 25%.
        with_mix(mix: Fraction = Fraction::percent(25));
    }
}

impl ReverbConfig {
    /// The length of buffer that the reverb needs. At full size it is under 16,200, at any rate up
    /// to 48 kHz.
    #[must_use]
    pub const fn buffer_len(&self, rate: SampleRate) -> usize {
        Layout::new(tank_millihertz(rate), self.size).length as usize
    }

    /// The layout, if the settings are in range and a buffer of `available` samples holds it.
    const fn check(&self, rate: SampleRate, available: usize) -> Result<Layout, ConfigError> {
        let rates = [rate.to_millihertz() as i64, 7_900_000, 200_000_000];
        ensure!(check_thousandths("the reverb's sample rate", " Hz", rates));
        ensure!(check_percent("size", [self.size.to_bits(), SMALLEST_SIZE.to_bits(), 1 << 30], 30));
        ensure!(check_time("decay", self.decay, SHORTEST_DECAY, LONGEST_DECAY));
        ensure!(check_hertz("damping", self.damping, LOWEST_DAMPING, Hertz::MAX));
        let layout = Layout::new(tank_millihertz(rate), self.size);
        ensure!(check_length("reverb buffer length", available, layout.length as usize));
        Ok(layout)
    }
}

/// A stereo reverb, from a room to a long hall, that takes under 32 KiB in all at 48 kHz.
///
/// It reverberates the mean of the two channels, clipped at ±4, into two unrelated tails about as
/// loud as a steady input. Above a rate of 24 kHz the tails are made at half the rate, which
/// doubles the room that the buffer holds; they then reach to a fifth of the rate. Input from
/// there to 0.3 times the rate is partly mirrored about a quarter of it.
///
/// The buffer holds 16 bits, so while a tail sounds it has a noise floor that does not fall with the
/// input. Fully wet at 48 kHz, from 600 Hz to 20 kHz, that is −85 dBFS at a decay of 0.3 s, −82 at
/// 2 s and −75 at 20 s. Feed it a healthy level, and turn the volume down afterwards.
///
/// ```
/// use fixtone::effect::{Reverb, ReverbConfig};
/// use fixtone::{Processor, Sample, SampleRate, Stereo, Time};
///
/// const RATE: SampleRate = SampleRate::hz::<48_000>();
/// const HALL: ReverbConfig = ReverbConfig::new().with_decay(Time::seconds(3));
/// let mut buffer = [0; HALL.buffer_len(RATE)];
/// let mut reverb = Reverb::new(RATE, &mut buffer, HALL)?;
///
/// let mut block = [Stereo::ZERO; 10_000];
/// block[0] = Sample::ONE.into();
/// reverb.process_block(&mut block);
/// assert_ne!(block[9999].left, block[9999].right);
/// # Ok::<(), fixtone::ConfigError>(())
/// ```
pub struct Reverb<'a, B = &'a mut [i16]> {
    buffer: B,
    tank: Tank,
    /// Into the tank, and out of it on the left and right. Their signals are in Q17.
    down: HalfBand,
    up: [HalfBand; 2],
    /// Between the two frames of a tick: the first's filtered input.
    pending: Option<i32>,
    wet: [i32; 2],
    /// Ticks of silence until only rounding error is left in the tank, which is then drained.
    ringing: u32,
    ring_time: u32,
    target: Losses,
    gliding: bool,
    decay: Time,
    damping: Hertz,
    mix: Mix,
    rate: SampleRate,
    borrow: PhantomData<&'a mut [i16]>,
}

/// A [`Reverb`] that [owns its buffer](super#buffers). Made by [`Reverb::owned`].
///
/// In a `static` it takes as much flash as RAM. To save the flash, lend [`Reverb::new`] a `static`
/// buffer of zeros.
pub type OwnedReverb<const LENGTH: usize> = Reverb<'static, [i16; LENGTH]>;

const fn tank_millihertz(rate: SampleRate) -> u32 {
    rate.to_millihertz() >> (rate.to_millihertz() > FULL_RATE_MILLIHERTZ) as u32
}

/// The tank's losses, and the ticks in which they take full scale down by 90 dB.
const fn design(rate: SampleRate, layout: &Layout, decay: Time, damping: Hertz) -> (Losses, u32) {
    /// Times 2, which takes hertz from Q15 to Q16.
    const MILLIRADIANS_PER_CYCLE: u64 = 2 * 6283;
    let millihertz = tank_millihertz(rate) as u64;
    let ticks = (decay.to_micros() as u64 * millihertz / 1_000_000_000) as u32;
    let hertz = clamp(damping.to_bits(), LOWEST_DAMPING.to_bits(), i32::MAX) as u64;
    let losses = Losses::new(layout, ticks, divide(hertz * MILLIRADIANS_PER_CYCLE, millihertz));
    (losses, ticks + ticks / 2 + layout.length / 4)
}

impl<'a> Reverb<'a> {
    /// A silent reverb. It clears the part of the buffer that it uses.
    ///
    /// # Errors
    /// If the rate is not from 7.9 to 200 kHz, a setting is out of range, or the buffer is shorter
    /// than [`ReverbConfig::buffer_len`].
    pub const fn new(
        rate: SampleRate,
        buffer: &'a mut [i16],
        config: ReverbConfig,
    ) -> Result<Self, ConfigError> {
        let layout = ensure!(config.check(rate, buffer.len()));
        Ok(Self::over(claim(buffer, layout.length as usize, 0), layout, rate, config))
    }
}

impl<const LENGTH: usize> OwnedReverb<LENGTH> {
    /// A silent reverb that owns its buffer.
    ///
    /// # Errors
    /// If the rate is not from 7.9 to 200 kHz, a setting is out of range, or `LENGTH` is less than
    /// [`ReverbConfig::buffer_len`].
    pub const fn owned(rate: SampleRate, config: ReverbConfig) -> Result<Self, ConfigError> {
        Ok(Self::over([0; LENGTH], ensure!(config.check(rate, LENGTH)), rate, config))
    }
}

impl<B: AsMut<[i16]>> Reverb<'_, B> {
    const fn over(buffer: B, layout: Layout, rate: SampleRate, config: ReverbConfig) -> Self {
        let ReverbConfig { size, decay, damping, mix } = config;
        let (target, ring_time) = design(rate, &layout, decay, damping);
        Self {
            buffer,
            tank: Tank::new(tank_millihertz(rate), size, layout, target),
            down: HalfBand::REST,
            up: [HalfBand::REST; 2],
            pending: None,
            wet: [0; 2],
            ringing: 0,
            ring_time,
            target,
            gliding: false,
            decay,
            damping,
            mix: Mix::new(mix),
            rate,
            borrow: PhantomData,
        }
    }

    /// Changes the decay time, clamped to 0.3 to 20 s. It glides for up to 45 ms at 48 kHz.
    pub fn set_decay(&mut self, decay: Time) {
        self.decay = decay.max(SHORTEST_DECAY).min(LONGEST_DECAY);
        self.redesign();
    }

    /// The time in which low and middle frequencies fall by 60 dB.
    #[must_use]
    pub const fn decay(&self) -> Time {
        self.decay
    }

    /// Changes the frequency that dies away twice as fast, clamped to 1 kHz or more.
    pub fn set_damping(&mut self, damping: Hertz) {
        self.damping = damping.max(LOWEST_DAMPING);
        self.redesign();
    }

    /// The frequency that dies away twice as fast.
    #[must_use]
    pub const fn damping(&self) -> Hertz {
        self.damping
    }

    /// Changes the share of the output that is reverberation.
    pub fn set_mix(&mut self, mix: Fraction) {
        self.mix.set(mix, self.rate);
    }

    /// The share of the output that is reverberation.
    #[must_use]
    pub const fn mix(&self) -> Fraction {
        self.mix.target()
    }

    fn redesign(&mut self) {
        let (target, ring_time) = design(self.rate, &self.tank.layout, self.decay, self.damping);
        // The tail keeps the same distance to fall, and the time to glide.
        let ringing = divide(u64::from(self.ringing) * u64::from(ring_time), self.ring_time.into());
        self.ringing = (ringing as u32).max(self.ringing.min(GLIDE_TICKS));
        (self.target, self.ring_time, self.gliding) = (target, ring_time, true);
    }

    /// Turns each input, on the left, into the tank's two outputs.
    #[inline(never)]
    fn run(&mut self, ticks: &mut [[i32; 2]]) {
        let ring =
            self.buffer.as_mut().get_mut(..self.tank.layout.length as usize).unwrap_or_default();
        for tick in ticks {
            if self.gliding {
                self.gliding = self.tank.glide(&self.target);
            }
            // An input under half a step of the ring cannot enter it.
            if !(-7..=7).contains(&tick[0]) {
                self.ringing = self.ring_time;
            } else if self.ringing > 0 {
                self.ringing -= 1;
            } else {
                self.tank.drain(ring);
                *tick = [0; 2];
                continue;
            }
            *tick = self.tank.tick(ring, tick[0]);
        }
    }

    /// Each stage runs through the whole batch, which keeps its state in registers.
    fn process_pairs(&mut self, pairs: &mut [[Stereo; 2]], ticks: &mut [[i32; 2]]) {
        let mut down = self.down;
        for (tick, [even, odd]) in ticks.iter_mut().zip(&*pairs) {
            tick[0] = (down.branch::<0>(mono_q17(*even)) + down.branch::<1>(mono_q17(*odd))) >> 1;
        }
        self.down = down;
        self.run(ticks);
        self.raise::<0>(pairs, ticks, |frame| &mut frame.left);
        self.raise::<1>(pairs, ticks, |frame| &mut frame.right);
    }

    #[inline(always)]
    fn raise<const SIDE: usize>(
        &mut self,
        pairs: &mut [[Stereo; 2]],
        ticks: &[[i32; 2]],
        channel: impl Fn(&mut Stereo) -> &mut Sample,
    ) {
        let (mut up, mut wet, mix) = (self.up[SIDE], self.wet[SIDE], self.mix.blend());
        for ([even, odd], tick) in pairs.iter_mut().zip(ticks) {
            let (even, odd) = (channel(even), channel(odd));
            *even = blend(*even, up.branch::<0>(wet), mix);
            wet = tick[SIDE];
            *odd = blend(*odd, up.branch::<1>(wet), mix);
        }
        (self.up[SIDE], self.wet[SIDE]) = (up, wet);
    }

    fn tick(&mut self, input: i32) -> [i32; 2] {
        let mut ticks = [[input, 0]];
        self.run(&mut ticks);
        ticks[0]
    }

    const fn halves_the_rate(&self) -> bool {
        self.rate.to_millihertz() > FULL_RATE_MILLIHERTZ
    }
}

#[inline(always)]
const fn mono_q17(input: Stereo) -> i32 {
    clip((input.left.to_bits() >> 11) + (input.right.to_bits() >> 11), 20)
}

#[inline(always)]
const fn blend(dry: Sample, wet_q17: i32, mix: Blend) -> Sample {
    mix.of(dry, Sample::from_bits(wet_q17 << 10))
}

impl<B: AsMut<[i16]>> Processor<Stereo> for Reverb<'_, B> {
    fn process(&mut self, input: Stereo) -> Stereo {
        let (mix, mono) = (self.mix.advance(), mono_q17(input));
        let [left, right] = if !self.halves_the_rate() {
            self.tick(mono)
        } else if let Some(first) = self.pending.take() {
            let second = self.down.branch::<1>(mono);
            self.wet = self.tick((first + second) >> 1);
            [self.up[0].branch::<1>(self.wet[0]), self.up[1].branch::<1>(self.wet[1])]
        } else {
            self.pending = Some(self.down.branch::<0>(mono));
            [self.up[0].branch::<0>(self.wet[0]), self.up[1].branch::<0>(self.wet[1])]
        };
        Stereo::new(blend(input.left, left, mix), blend(input.right, right, mix))
    }

    fn process_block(&mut self, mut block: &mut [Stereo]) {
        while !self.mix.is_steady() || self.pending.is_some() {
            let Some(frame) = block.split_off_first_mut() else { return };
            *frame = self.process(*frame);
        }
        let mut ticks = [[0; 2]; BATCH];
        if self.halves_the_rate() {
            let (pairs, odd_one) = block.as_chunks_mut();
            for pairs in pairs.chunks_mut(BATCH) {
                let length = pairs.len().min(BATCH);
                self.process_pairs(pairs, &mut ticks[..length]);
            }
            return odd_one.iter_mut().for_each(|frame| *frame = self.process(*frame));
        }
        let mix = self.mix.blend();
        for frames in block.chunks_mut(BATCH) {
            let ticks = &mut ticks[..frames.len().min(BATCH)];
            ticks.iter_mut().zip(&*frames).for_each(|(tick, &frame)| tick[0] = mono_q17(frame));
            self.run(ticks);
            for (frame, &[left, right]) in frames.iter_mut().zip(&*ticks) {
                *frame = Stereo::new(blend(frame.left, left, mix), blend(frame.right, right, mix));
            }
        }
    }

    fn reset(&mut self) {
        self.buffer.as_mut().fill(0);
        self.tank.reset(self.target);
        (self.down, self.up) = (HalfBand::REST, [HalfBand::REST; 2]);
        (self.pending, self.wet, self.ringing) = (None, [0; 2], 0);
        self.gliding = false;
        self.mix.finish();
    }
}

impl<B> fmt::Debug for Reverb<'_, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reverb")
            .field("decay", &self.decay)
            .field("damping", &self.damping)
            .field("mix", &self.mix.target())
            .finish_non_exhaustive()
    }
}
