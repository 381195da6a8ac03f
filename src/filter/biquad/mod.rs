//! The general second-order filter.
//!
//! Its flash has a limit, so the steps of a design and a glide are kept out of line: each then has
//! one copy.

mod coefficients;
pub(super) mod design;
pub(super) mod kernel;
pub(super) mod section;
mod state;

use self::design::{Design, Response, check_frequency, check_shape, clamp_frequency, clamp_q};
use self::section::{Section, cascade};
use crate::signal::check::ensure;
use crate::{ConfigError, Hertz, Ratio, SampleRate};

/// A second-order filter with any of the usual [`Response`]s.
///
/// The frequency runs from 0.00005 to 0.49 times the rate, and Q from 0.1 to 40. The response is
/// within 0.1 dB of the exact design wherever that is above −60 dB, and its frequency within 3 parts
/// in a million from 20 Hz up at 48 kHz. Output saturates at ±16.
///
/// A change glides in over about 20 ms, and costs several times the usual work for up to 64 ms.
/// A silent filter changes at once. For a cutoff that follows an envelope, use
/// [`Svf`](crate::filter::Svf).
///
/// ```
/// use fixtone::filter::{Biquad, Response};
/// use fixtone::{Decibels, Hertz, Processor, Sample, SampleRate};
///
/// let rate = SampleRate::hz::<48_000>();
/// let bass = Response::LowShelf(Decibels::new(6));
/// let mut filter = Biquad::new(rate, bass, Hertz::new(200), Biquad::FLAT_Q)?;
///
/// let mut block = [Sample::from_f32(0.25); 2000];
/// filter.process_block(&mut block);
/// assert!((block[1999].to_f32() - 0.4988).abs() < 0.001);
/// # Ok::<(), fixtone::ConfigError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Biquad {
    sections: [Section; 1],
    rate: SampleRate,
    response: Response,
    frequency: Hertz,
    q: Ratio,
}

impl Biquad {
    /// 1/√2: the highest Q at which a low-pass, a high-pass or a shelf has no bump.
    pub const FLAT_Q: Ratio = Ratio::from_bits(46_341);

    /// A silent filter.
    ///
    /// # Errors
    /// If the frequency, the Q or the response's gain is out of range.
    pub const fn new(
        rate: SampleRate,
        response: Response,
        frequency: Hertz,
        q: Ratio,
    ) -> Result<Self, ConfigError> {
        ensure!(check_frequency("frequency", rate, frequency));
        ensure!(check_shape(response, q));
        let sections = [Section::new(rate, Design::new(rate, response, frequency, q))];
        Ok(Self { sections, rate, response, frequency, q })
    }

    /// Changes the shape or its gain, which is clamped to ±24 dB.
    pub fn set_response(&mut self, response: Response) {
        self.set(response, self.frequency, self.q);
    }

    /// The shape that it has or is gliding to.
    #[must_use]
    pub const fn response(&self) -> Response {
        self.response.clamped()
    }

    /// Changes the cutoff or centre, clamped to the range.
    pub fn set_frequency(&mut self, frequency: impl Into<Hertz>) {
        self.set(self.response, frequency.into(), self.q);
    }

    /// The cutoff or centre that it is at or gliding to.
    #[must_use]
    pub const fn frequency(&self) -> Hertz {
        clamp_frequency(self.rate, self.frequency)
    }

    /// Changes Q, clamped to the range.
    pub fn set_q(&mut self, q: Ratio) {
        self.set(self.response, self.frequency, q);
    }

    /// The Q that it is at or gliding to.
    #[must_use]
    pub const fn q(&self) -> Ratio {
        clamp_q(self.q)
    }

    fn set(&mut self, response: Response, frequency: Hertz, q: Ratio) {
        if (response, frequency, q) != (self.response, self.frequency, self.q) {
            (self.response, self.frequency, self.q) = (response, frequency, q);
            self.sections[0].tune(Design::new(self.rate, response, frequency, q));
        }
    }
}

cascade!(Biquad);
