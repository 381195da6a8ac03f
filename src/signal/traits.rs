//! The three kinds of block.

use super::{Amplify, Chain, Frame, Gain, Mix, Multiply, Sample, ToStereo};

/// A block that makes audio: an oscillator, an envelope, a synthesiser.
///
/// `F` is [`Sample`] unless the source is [`Stereo`](super::Stereo).
///
/// ```
/// use fixtone::{Decibels, Sample, Source};
///
/// struct Buzzer(Sample);
///
/// impl Source for Buzzer {
///     fn next_sample(&mut self) -> Sample {
///         self.0 = -self.0;
///         self.0
///     }
/// }
///
/// let mut block = [Sample::ZERO; 2];
/// Buzzer(Sample::ONE).amplify(Decibels::new(-20)).fill(&mut block);
/// assert_eq!(block.map(Sample::to_i16), [-3277, 3277]);
/// ```
///
/// The joining methods take `&mut block` too. That keeps the parts within reach:
///
/// ```
/// # use fixtone::{Hertz, Sample, SampleRate, Source, envelope::*, oscillator::Sine};
/// # let (rate, mut block) = (SampleRate::hz::<8000>(), [Sample::ZERO; 64]);
/// let mut tone = Sine::new(rate, Hertz::new(440));
/// let mut envelope = Adsr::new(rate, AdsrConfig::new());
/// envelope.trigger();
/// (&mut tone).multiply(&mut envelope).fill(&mut block);
/// assert!(!envelope.is_idle());
/// ```
///
/// A chain that is made afresh for each block makes a fresh [`amplify`](Self::amplify) too, which
/// jumps to its gain. For a volume that moves smoothly, keep an [`Amplify`] and chain `&mut` that, or
/// keep the chain and reach into it with [`Chain::part_mut`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a source of `{F}`",
    note = "`.into_stereo()` plays a mono source on both channels, and `Stereo::to_mono` mixes a frame down"
)]
pub trait Source<F: Frame = Sample> {
    /// Makes one sample.
    fn next_sample(&mut self) -> F;

    /// Overwrites a block with what as many calls of [`next_sample`](Self::next_sample) would
    /// give, usually faster.
    #[inline]
    fn fill(&mut self, block: &mut [F]) {
        for frame in block {
            *frame = self.next_sample();
        }
    }

    /// Returns to the start, keeping the settings. Does nothing unless overridden.
    fn reset(&mut self) {}

    /// Sends the output through a processor.
    fn chain<P: Processor<F>>(self, processor: P) -> Chain<Self, P>
    where
        Self: Sized,
    {
        Chain::new(self, processor)
    }

    /// Adds another source.
    fn mix<S: Source<F>>(self, other: S) -> Mix<Self, S>
    where
        Self: Sized,
    {
        Mix::new(self, other)
    }

    /// Multiplies by another source, such as an envelope.
    fn multiply<S: Source>(self, other: S) -> Multiply<Self, S>
    where
        Self: Sized,
    {
        Multiply::new(self, other)
    }

    /// Scales the output by a [`Gain`], [`Decibels`](super::Decibels) or a
    /// [`Fraction`](super::Fraction).
    fn amplify(self, gain: impl Into<Gain>) -> Chain<Self, Amplify<F>>
    where
        Self: Sized,
    {
        Chain::new(self, Amplify::new(gain.into()))
    }

    /// Plays a mono source on both channels.
    fn into_stereo(self) -> ToStereo<Self>
    where
        Self: Sized + Source,
    {
        ToStereo::new(self)
    }
}

/// A block that changes audio: a filter or an effect.
///
/// `F` is [`Sample`] unless the processor is [`Stereo`](super::Stereo).
///
/// ```
/// use fixtone::{Processor, Sample};
///
/// struct Rectifier;
///
/// impl Processor for Rectifier {
///     fn process(&mut self, input: Sample) -> Sample {
///         input.abs()
///     }
/// }
///
/// let mut block = [-Sample::ONE; 4];
/// Rectifier.process_block(&mut block);
/// assert_eq!(block, [Sample::ONE; 4]);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a processor of `{F}`",
    note = "before a stereo effect such as `Reverb`, a mono source needs `.into_stereo()`",
    note = "after a stereo source, a mono processor is needed twice: `[left, right]`"
)]
pub trait Processor<F: Frame = Sample> {
    /// Processes one sample.
    fn process(&mut self, input: F) -> F;

    /// Processes a block in place, as calls of [`process`](Self::process) would, usually faster.
    #[inline]
    fn process_block(&mut self, block: &mut [F]) {
        for frame in block {
            *frame = self.process(*frame);
        }
    }

    /// Forgets all past input, keeping the settings. Does nothing unless overridden.
    fn reset(&mut self) {}

    /// Sends the output through another processor.
    fn chain<P: Processor<F>>(self, next: P) -> Chain<Self, P>
    where
        Self: Sized,
    {
        Chain::new(self, next)
    }

    /// Scales the output, as [`Source::amplify`] does. The names differ so that a block with both
    /// traits can call either.
    #[doc(alias = "amplify")]
    fn amplify_output(self, gain: impl Into<Gain>) -> Chain<Self, Amplify<F>>
    where
        Self: Sized,
    {
        Chain::new(self, Amplify::new(gain.into()))
    }
}

/// A block that listens to audio and now and then yields a reading.
///
/// ```
/// use fixtone::{Analyzer, Sample};
///
/// struct ClipDetector;
///
/// impl Analyzer for ClipDetector {
///     type Reading = Sample;
///
///     fn push(&mut self, input: Sample) -> Option<Sample> {
///         (input.abs() >= Sample::ONE).then_some(input)
///     }
/// }
///
/// let mut clips = 0;
/// ClipDetector.push_block(&[Sample::ZERO, Sample::MAX], &mut |_| clips += 1);
/// assert_eq!(clips, 1);
/// ```
pub trait Analyzer {
    /// What the analyser reports.
    type Reading;

    /// Takes one sample, and returns a reading if that sample completes one.
    fn push(&mut self, input: Sample) -> Option<Self::Reading>;

    /// Takes a block of any length and passes on each reading that calls of [`push`](Self::push)
    /// would give, usually faster.
    #[inline]
    fn push_block(&mut self, block: &[Sample], on_reading: &mut dyn FnMut(Self::Reading)) {
        for &input in block {
            if let Some(reading) = self.push(input) {
                on_reading(reading);
            }
        }
    }

    /// Forgets all past input, keeping the settings. Does nothing unless overridden.
    fn reset(&mut self) {}
}

impl<F: Frame, T: Source<F> + ?Sized> Source<F> for &mut T {
    #[inline]
    fn next_sample(&mut self) -> F {
        T::next_sample(self)
    }

    #[inline]
    fn fill(&mut self, block: &mut [F]) {
        T::fill(self, block);
    }

    fn reset(&mut self) {
        T::reset(self);
    }
}

impl<F: Frame, T: Processor<F> + ?Sized> Processor<F> for &mut T {
    #[inline]
    fn process(&mut self, input: F) -> F {
        T::process(self, input)
    }

    #[inline]
    fn process_block(&mut self, block: &mut [F]) {
        T::process_block(self, block);
    }

    fn reset(&mut self) {
        T::reset(self);
    }
}

/// `None` leaves the audio as it is. To switch while playing without a click, see
/// [`Bypass`](crate::effect::Bypass).
impl<F: Frame, P: Processor<F>> Processor<F> for Option<P> {
    #[inline]
    fn process(&mut self, input: F) -> F {
        self.as_mut().map_or(input, |processor| processor.process(input))
    }

    #[inline]
    fn process_block(&mut self, block: &mut [F]) {
        if let Some(processor) = self {
            processor.process_block(block);
        }
    }

    fn reset(&mut self) {
        self.iter_mut().for_each(P::reset);
    }
}

impl<T: Analyzer + ?Sized> Analyzer for &mut T {
    type Reading = T::Reading;

    #[inline]
    fn push(&mut self, input: Sample) -> Option<T::Reading> {
        T::push(self, input)
    }

    #[inline]
    fn push_block(&mut self, block: &[Sample], on_reading: &mut dyn FnMut(T::Reading)) {
        T::push_block(self, block, on_reading);
    }

    fn reset(&mut self) {
        T::reset(self);
    }
}
