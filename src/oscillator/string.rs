//! The plucked string.

use core::cell::Cell;

use crate::arithmetic::{
    clamp, clip, decay_q32, divide, mul_high, mul_wide, scale_by_octaves, sin_cos,
};
use crate::{Fraction, Hertz, Sample, SampleRate, Source, Time};

const ONE: i32 = 1 << 30;
/// The decay of a muted string.
const MUTED: Time = Time::millis(80);

/// A plucked string: a wave that goes round a delay of one period and loses a little on each trip,
/// its highest partials most.
///
/// It holds `N` samples of 4 bytes, and plays from the rate divided by `N` up to a quarter of the
/// rate; other frequencies are clamped. The fundamental is within 0.1 cent, because an all-pass
/// supplies the fraction of a sample that the delay lacks.
///
/// ```
/// use fixtone::oscillator::PluckedString;
/// use fixtone::{Fraction, Pitch, Sample, SampleRate, Source, Time};
///
/// // 600 samples reach the low E of a guitar at 48 kHz.
/// let mut string = PluckedString::<600>::from_pitch(SampleRate::hz::<48_000>(), Pitch::note(40));
/// string.set_decay(Time::seconds(5));
/// string.pluck(Fraction::ONE);
/// let mut block = [Sample::ZERO; 9600];
/// string.fill(&mut block);
/// assert!(block[9000..].iter().any(|sample| sample.to_f32() > 0.4));
/// string.mute();
/// string.fill(&mut block);
/// assert!(string.is_silent());
/// ```
#[derive(Clone, Debug)]
pub struct PluckedString<const N: usize> {
    /// Within ±2.
    line: [Sample; N],
    state: State,
    tuning: Tuning,
    rate: SampleRate,
    frequency: Hertz,
    decay: Time,
    brightness: Fraction,
    position: Fraction,
    is_muted: bool,
}

/// What changes on every sample. Signals are in Q27.
#[derive(Clone, Copy, Debug)]
struct State {
    write: usize,
    /// The last two samples out of the delay.
    taps: [i32; 2],
    /// The last input and output of the all-pass.
    all_pass: [i32; 2],
    /// Follows [`Tuning::loss`], since a step in it would be a click.
    loss: i32,
    /// Counts down to zero while the fundamental falls by 90 dB.
    life: u32,
    pick: Pick,
}

/// One period of the force that a released string puts on the bridge: a pulse with no offset.
#[derive(Clone, Copy, Debug)]
struct Pick {
    left: u32,
    /// The last `tail` samples are at `low`, and the others at `high`.
    tail: u32,
    high: i32,
    low: i32,
    /// A one-pole low-pass: its coefficient in Q31, and its output.
    softness: i32,
    force: i32,
}

#[derive(Clone, Copy, Debug)]
struct Tuning {
    /// The whole samples of the delay.
    delay: usize,
    /// The all-pass coefficient, in Q32.
    fraction: i32,
    /// The weight of each outer tap of a three-tap low-pass, in Q32. Its delay is one sample
    /// whatever the weight, so the tone does not move the pitch.
    blur: i32,
    /// What all partials lose on a trip, in Q31.
    loss: i32,
    ageing: u32,
}

impl Tuning {
    /// For a phase step of at most a quarter of a cycle.
    const fn new(step: u32, decay_samples: u32, brightness: Fraction) -> Self {
        // In Q16 samples. The all-pass is given from ½ to 1½, where it is nearly flat.
        let period = divide(1 << 48, step as u64);
        let delay = (period - (3 << 15)) >> 16;
        let rest = period - ((delay + 1) << 16);
        // A delay of d at ω needs sin(ω(1 − d)/2) / sin(ω(1 + d)/2).
        let (half, late) = (step / 2, ((step as u64 * rest) >> 17) as u32);
        let (over, under) = (sin_cos(half.wrapping_sub(late)).0, sin_cos(half + late).0);
        let size = divide((over.unsigned_abs() as u64) << 32, under as u64) as i32;

        // 60 dB is 9.966 octaves. The low-pass may take up to half of the fundamental's loss.
        let octaves = divide(period * 2551, decay_samples as u64);
        let octaves = if octaves > 16 << 24 { 16 << 24 } else { octaves as i32 };
        let kept = scale_by_octaves(ONE as u32, -octaves) as u64;
        let sine = sin_cos(half).0;
        let square = (mul_wide(sine, sine) >> 30) as u64;
        let most = divide((ONE as u64 - kept) << 29, square);
        let most = if most > ONE as u64 { ONE } else { most as i32 };
        let blur = most - brightness.of(most);
        let passed = ONE as u64 - ((blur as u64 * square) >> 30);
        Self {
            delay: delay as usize,
            fraction: size * over.signum(),
            blur,
            loss: clamp(ONE - divide(kept << 30, passed) as i32, 1, ONE - 1) * 2,
            ageing: divide(2 * u32::MAX as u64 / 3, decay_samples as u64 + (period >> 16)) as u32
                + 1,
        }
    }
}

impl State {
    const REST: Self = Self {
        write: 0,
        taps: [0; 2],
        all_pass: [0; 2],
        loss: 0,
        life: 0,
        pick: Pick { left: 0, tail: 0, high: 0, low: 0, softness: 0, force: 0 },
    };

    /// The sample that goes into the delay as `new` comes out.
    #[inline(always)]
    fn advance(&mut self, new: Sample, tuning: &Tuning) -> Sample {
        let (new, [middle, old]) = (new.to_bits(), self.taps);
        self.taps = [new, middle];
        let dulled = middle + mul_high(new + old - 2 * middle, tuning.blur);
        self.loss += (tuning.loss - self.loss) >> 6;
        let input = dulled - mul_high(2 * dulled, self.loss);
        let [last_input, last_output] = self.all_pass;
        let wave = last_input + mul_high(input - last_output, tuning.fraction);
        self.all_pass = [input, wave];
        Sample::from_bits(clip(wave + self.pick.advance(wave), 29))
    }

    /// Fills a block as far as the next end of the line, and returns the rest.
    #[inline(always)]
    fn run<'a, const N: usize>(
        &mut self,
        line: &mut [Sample; N],
        tuning: &Tuning,
        block: &'a mut [Sample],
    ) -> &'a mut [Sample] {
        // Cells, because a run that is longer than the delay reads what it wrote.
        let line = Cell::from_mut(&mut line[..]).as_slice_of_cells();
        let read = self.write.wrapping_sub(tuning.delay);
        let read = if read < N { read } else { read.wrapping_add(N) };
        let (reads, writes) = (&line[read.min(N - 1)..], &line[self.write.min(N - 1)..]);
        let (part, rest) = block.split_at_mut(block.len().min(reads.len()).min(writes.len()));
        self.write = if part.len() < writes.len() { self.write + part.len() } else { 0 };
        for (sample, (read, write)) in part.iter_mut().zip(reads.iter().zip(writes)) {
            *sample = self.advance(read.get(), tuning);
            write.set(*sample);
        }
        rest
    }

    /// Counts off samples, and returns how many of them sound.
    #[inline(always)]
    fn age(&mut self, samples: usize, ageing: u32) -> usize {
        let spent = u32::try_from(samples).ok().and_then(|samples| samples.checked_mul(ageing));
        if let Some(life) = spent.and_then(|spent| self.life.checked_sub(spent)) {
            self.life = life;
            return samples;
        }
        samples.min(core::mem::take(&mut self.life).div_ceil(ageing.max(1)) as usize)
    }
}

impl Pick {
    /// What to add to `wave`. The pick takes the old wave off the string as it puts the new one on.
    #[inline(always)]
    fn advance(&mut self, wave: i32) -> i32 {
        if self.left == 0 && self.force == 0 {
            return 0;
        }
        let target = match self.left {
            0 => 0,
            left if left > self.tail => self.high - wave,
            _ => self.low - wave,
        };
        self.left = self.left.saturating_sub(1);
        // Rounding down takes a negative force all the way to zero; the 1 does so for the rest.
        let change = 2 * mul_high(self.force - target, self.softness);
        self.force -= change + i32::from(self.force > 0);
        self.force
    }
}

impl<const N: usize> PluckedString<N> {
    /// A string at rest, with a decay of 3 s and a brightness of a half, plucked a fifth of the
    /// way along. `N` is from 8 to 65,536.
    #[must_use]
    pub const fn new(rate: SampleRate, frequency: Hertz) -> Self {
        const { assert!(N >= 8 && N <= 1 << 16, "a string holds from 8 to 65,536 samples") };
        let mut string = Self {
            line: [Sample::ZERO; N],
            state: State::REST,
            tuning: Tuning { delay: 0, fraction: 0, blur: 0, loss: 0, ageing: 0 },
            rate,
            frequency,
            decay: Time::seconds(3),
            brightness: Fraction::HALF,
            position: Fraction::percent(20),
            is_muted: false,
        };
        string.retune();
        string
    }

    super::from_pitch!(() -> Self);

    /// Changes the length at once, also while the string rings. Small steps make a bend; a leap
    /// is heard like a finger hammered on.
    pub fn set_frequency(&mut self, frequency: impl Into<Hertz>) {
        self.frequency = frequency.into();
        self.retune();
    }

    /// Sets the time in which the fundamental falls by 60 dB, from 20 ms to 30 s.
    pub const fn set_decay(&mut self, decay: Time) {
        self.decay = Time::millis(clamp(decay.to_millis() as i32, 20, 30_000) as u32);
        self.retune();
    }

    /// From gut to wire: how hard the pick is and how long the upper partials last.
    pub const fn set_brightness(&mut self, brightness: Fraction) {
        self.brightness = brightness;
        self.retune();
    }

    /// Sets where later plucks fall, as a share of the length from 2% to 98%. At 1/n every nth
    /// harmonic is missing: the middle is hollow and the ends are thin.
    pub const fn set_position(&mut self, position: Fraction) {
        self.position = Fraction::from_bits(clamp(position.to_bits(), ONE / 50, ONE - ONE / 50));
    }

    /// Starts a new wave in place of the last. Its level is in proportion to `velocity`, and a
    /// harder pluck is brighter. The work is spread over the first period. Zero does nothing.
    pub fn pluck(&mut self, velocity: Fraction) {
        if velocity == Fraction::ZERO {
            return;
        }
        if core::mem::take(&mut self.is_muted) {
            self.retune();
        }
        let length = self.tuning.delay as u32 + 2;
        let width = (self.position.of(length as i32) as u32).max(1);
        let height = velocity.to_bits() >> 3;
        let low = -(divide(height as u64 * u64::from(width), length.into()) as i32);
        // The low-pass lies from one to six octaves above the fundamental.
        let octaves = (1 << 24) + self.brightness.of((5 << 23) + velocity.of(5 << 23));
        let lag = scale_by_octaves(length * 10_430, -octaves); // 1/2π in Q16
        self.state.pick = Pick {
            left: length,
            tail: length - width,
            high: height + low,
            low,
            softness: (decay_q32(lag.into()) >> 1) as i32,
            ..self.state.pick
        };
        if self.is_silent() {
            self.state.loss = self.tuning.loss;
        }
        self.state.life = u32::MAX;
    }

    /// Lays a hand on the string until the next pluck: it falls by 60 dB in 80 ms.
    pub const fn mute(&mut self) {
        self.is_muted = true;
        self.retune();
    }

    /// Whether the output is zero until the next pluck.
    #[must_use]
    pub const fn is_silent(&self) -> bool {
        self.state.life == 0
    }

    const fn retune(&mut self) {
        let lowest = const { (1u64 << 32).div_ceil(N as u64) as i32 };
        let step = clamp(self.rate.phase_step(self.frequency), lowest, 1 << 30);
        let is_cut_short = self.is_muted && MUTED.to_micros() < self.decay.to_micros();
        let decay = self.rate.samples(if is_cut_short { MUTED } else { self.decay });
        self.tuning = Tuning::new(step as u32, decay, self.brightness);
    }
}

impl<const N: usize> Source for PluckedString<N> {
    fn next_sample(&mut self) -> Sample {
        let mut block = [Sample::ZERO];
        if !self.is_silent() {
            self.state.age(1, self.tuning.ageing);
            self.state.run(&mut self.line, &self.tuning, &mut block);
            if self.is_silent() {
                self.reset();
            }
        }
        block[0]
    }

    fn fill(&mut self, block: &mut [Sample]) {
        if self.is_silent() {
            return block.fill(Sample::ZERO);
        }
        let (mut state, tuning) = (self.state, self.tuning);
        let (mut sounding, after) = block.split_at_mut(state.age(block.len(), tuning.ageing));
        while !sounding.is_empty() {
            sounding = state.run(&mut self.line, &tuning, sounding);
        }
        self.state = state;
        if self.is_silent() {
            after.fill(Sample::ZERO);
            self.reset();
        }
    }

    fn reset(&mut self) {
        self.line.fill(Sample::ZERO);
        self.state = State::REST;
    }
}
