//! The state-variable filter.

mod coefficients;

pub(crate) use coefficients::{SvfCoefficients, damping, svf_design};

use crate::arithmetic::{Ramp, both_inside, clamp, clip, mul_high_16, rarely};
use crate::{Hertz, Processor, Ratio, Sample, SampleRate, Time};

/// Which output of an [`Svf`] is heard.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum SvfMode {
    /// Falls by 12 dB an octave above the cutoff, where its gain is Q.
    #[default]
    LowPass,
    /// Falls by 6 dB an octave either side of the cutoff, where its gain is 1.
    BandPass,
    /// Falls by 12 dB an octave below the cutoff, where its gain is Q.
    HighPass,
    /// Removes the cutoff frequency.
    Notch,
}

impl SvfMode {
    /// Twice the output, from the input and what [`SvfCoefficients::step`] returned. The sums
    /// wrap only on the way to a result that fits.
    #[inline(always)]
    pub(crate) const fn pick(self, input: i32, (band, low): (i32, i32), damping: i16) -> i32 {
        let unit_band = mul_high_16(band, damping) << 3;
        match self {
            Self::LowPass => low,
            Self::BandPass => unit_band,
            Self::HighPass => (2 * input).wrapping_sub(unit_band).wrapping_sub(low),
            Self::Notch => (2 * input).wrapping_sub(unit_band),
        }
    }
}

/// A resonant two-pole filter whose cutoff can move on every sample.
///
/// The cutoff is clamped to between 0.0001 and 0.45 times the rate, and Q to between 0.5 and 40.
/// It is stable at all of these, however fast they move.
///
/// ```
/// use fixtone::filter::{Svf, SvfMode};
/// use fixtone::{Hertz, Processor, Ratio, Sample, SampleRate};
///
/// let rate = SampleRate::hz::<48_000>();
/// let mut filter = Svf::new(rate, SvfMode::LowPass, Hertz::new(800), Ratio::new(4));
/// let mut step = [Sample::ONE; 2000];
/// filter.process_block(&mut step);
/// assert!(step[30].to_f32() > 1.6 && (step[1999].to_f32() - 1.0).abs() < 1e-3);
/// filter.set_cutoff(Hertz::new(900));
/// ```
#[derive(Clone, Debug)]
pub struct Svf {
    /// In Q24, clipped to ±16.
    state: [i32; 2],
    tuning: SvfCoefficients,
    cutoff: Hertz,
    q: Ratio,
    /// 1/Q in Q29.
    damping: Ramp,
    mode: SvfMode,
    rate: SampleRate,
}

impl Svf {
    /// A filter at rest. A `q` of 0.707 has no peak.
    #[must_use]
    pub const fn new(rate: SampleRate, mode: SvfMode, cutoff: Hertz, q: Ratio) -> Self {
        let (step, damping) = (rate.phase_step(cutoff), damping(q));
        let (tuning, damping) =
            (SvfCoefficients::new(step, damping), Ramp::new((damping as i32) << 16));
        Self { state: [0; 2], tuning, cutoff, q, damping, mode, rate }
    }

    /// Changes the cutoff at once, as an envelope or an LFO needs. The filter keeps its charge,
    /// so a low-pass does not jump.
    #[inline]
    pub fn set_cutoff(&mut self, cutoff: impl Into<Hertz>) {
        self.cutoff = cutoff.into();
        self.retune();
    }

    /// The cutoff, after clamping.
    #[must_use]
    pub const fn cutoff(&self) -> Hertz {
        let nyquist = self.rate.nyquist().to_bits();
        Hertz::from_bits(clamp(self.cutoff.to_bits(), nyquist / 5000, nyquist - nyquist / 10))
    }

    /// Moves to another Q over 5 ms.
    pub fn set_q(&mut self, q: Ratio) {
        self.q = q;
        self.damping.set(i32::from(damping(q)) << 16, self.rate.samples(Time::millis(5)));
        self.retune();
    }

    /// The Q that it is at or moving to.
    #[must_use]
    pub const fn q(&self) -> Ratio {
        coefficients::clamp_q(self.q)
    }

    /// Switches to another output at once.
    pub fn set_mode(&mut self, mode: SvfMode) {
        self.mode = mode;
    }

    /// Which output is heard.
    #[must_use]
    pub const fn mode(&self) -> SvfMode {
        self.mode
    }

    const fn short_damping(&self) -> i16 {
        (self.damping.value() >> 16) as i16
    }

    #[inline(never)]
    fn retune(&mut self) {
        self.tuning = SvfCoefficients::new(self.rate.phase_step(self.cutoff), self.short_damping());
    }

    #[inline(always)]
    fn filter(&mut self, input: Sample, mode: SvfMode) -> Sample {
        let input = input.to_bits() >> 3;
        let outputs = self.tuning.step(&mut self.state, input);
        let mut output = mode.pick(input, outputs, self.short_damping());
        if !both_inside(self.state, 29) {
            rarely();
            (self.state, output) = (self.state.map(|state| clip(state, 29)), clip(output, 30));
        } else if mode != SvfMode::LowPass {
            // The low-pass needs no clip: it is the sum of two states that fit.
            output = clip(output, 30);
        }
        if input == 0 {
            self.leak();
        }
        Sample::from_bits(output << 2)
    }

    /// Processes the samples over which Q moves, and returns the rest.
    #[inline(never)]
    fn follow_q<'a>(&mut self, block: &'a mut [Sample]) -> &'a mut [Sample] {
        let (moving, rest) = block.split_at_mut(block.len().min(self.damping.remaining() as usize));
        moving.iter_mut().for_each(|x| *x = self.process(*x));
        rest
    }

    /// Outweighs the rounding, which would otherwise leave a faint tone or an offset for ever.
    #[cold]
    #[inline(always)]
    fn leak(&mut self) {
        let leak = self.tuning.rounding();
        let is_faint = self.state.iter().all(|state| (-63..=63).contains(state));
        self.state =
            self.state.map(|state| if is_faint { 0 } else { state - clamp(state, -leak, leak) });
    }
}

impl Processor for Svf {
    #[inline]
    fn process(&mut self, input: Sample) -> Sample {
        if self.damping.remaining() != 0 {
            self.damping.advance();
            self.retune();
        }
        self.filter(input, self.mode)
    }

    fn process_block(&mut self, block: &mut [Sample]) {
        let block = if self.damping.remaining() == 0 { block } else { self.follow_q(block) };
        let mut steady = self.clone();
        // In pairs, each step leaves the state where the next one wants it.
        let (pairs, rest) = match self.mode {
            SvfMode::LowPass => block.as_chunks_mut::<2>(),
            _ => (&mut [][..], block),
        };
        for [first, second] in pairs {
            *first = steady.filter(*first, SvfMode::LowPass);
            *second = steady.filter(*second, SvfMode::LowPass);
        }
        for sample in rest {
            *sample = steady.filter(*sample, self.mode);
        }
        self.state = steady.state;
    }

    fn reset(&mut self) {
        self.state = [0; 2];
        self.damping.finish();
        self.retune();
    }
}
