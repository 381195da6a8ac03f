//! CMSIS-DSP's entries, through `cmsis/entries.c`.

use fixtone_peers::filter::{BIQUADS, LowPass};
use fixtone_peers::{Judge, Word, fft, oscillator};

#[link(name = "cmsis_dsp", kind = "static")]
unsafe extern "C" {
    safe fn rfft_q31_init();
    safe fn rfft_q15_init();
    fn rfft_q31_run(input: &mut [i32; fft::SIZE], output: &mut [i32; 2 * fft::SIZE]);
    fn rfft_q15_run(input: &mut [i16; fft::SIZE], output: &mut [i16; 2 * fft::SIZE]);
    fn biquad_q31_init(weights: *const i32);
    fn biquad_fast_q31_init(weights: *const i32);
    fn biquad_fast_q15_init(weights: *const i16);
    fn biquad_q31_run(block: *mut i32, length: u32);
    fn biquad_fast_q31_run(block: *mut i32, length: u32);
    fn biquad_fast_q15_run(block: *mut i16, length: u32);
    safe fn arm_sin_q31(phase: i32) -> i32;
}

type Calls<W> = (unsafe extern "C" fn(*const W), unsafe extern "C" fn(*mut W, u32));

pub fn run(judge: &mut impl Judge) {
    rfft_q31_init();
    rfft_q15_init();
    // SAFETY: both transforms have just been set up.
    fft::enter_interleaved(judge, "cmsis_q31", |from, to| unsafe { rfft_q31_run(from, to) });
    fft::enter_interleaved(judge, "cmsis_q15", |from, to| unsafe { rfft_q15_run(from, to) });

    for design in BIQUADS {
        let halves = design.weights().map(|weight| weight / 2.0);
        let (long, [b0, b1, b2, a1, a2]) = (halves.map(i32::from_f64), halves.map(i16::from_f64));
        let padded = [b0, 0, b1, b2, a1, a2];
        biquad(judge, design, "cmsis_q31", &long, (biquad_q31_init, biquad_q31_run));
        biquad(judge, design, "cmsis_fast_q31", &long, (biquad_fast_q31_init, biquad_fast_q31_run));
        biquad(
            judge,
            design,
            "cmsis_fast_q15",
            &padded,
            (biquad_fast_q15_init, biquad_fast_q15_run),
        );
    }

    oscillator::enter_sine_function(judge, "cmsis_q31", |phase| arm_sin_q31((phase >> 1) as i32));
}

fn biquad<W: Word>(
    judge: &mut impl Judge,
    design: LowPass,
    library: &'static str,
    weights: &[W],
    (init, run): Calls<W>,
) {
    // SAFETY: the weights are laid out for this filter, and outlive its last use below.
    unsafe { init(weights.as_ptr()) };
    // SAFETY: the length is the block's own, and CMSIS-DSP's biquads may work in place.
    design.enter(judge, library, (), |(), block| unsafe {
        run(block.as_mut_ptr(), block.len() as u32)
    });
}
