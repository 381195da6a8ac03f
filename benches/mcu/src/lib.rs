//! Counting and printing for programs that run under QEMU with `-icount`.
//!
//! Each machine's start-up code calls the symbol `main`, which a program exports.

#![no_std]

#[cfg_attr(target_arch = "xtensa", path = "console/simcall.rs")]
#[cfg_attr(not(target_arch = "xtensa"), path = "console/semihosting.rs")]
mod console;
#[cfg_attr(target_arch = "arm", path = "machine/arm.rs")]
#[cfg_attr(target_arch = "riscv32", path = "machine/riscv.rs")]
#[cfg_attr(target_arch = "xtensa", path = "machine/xtensa.rs")]
mod machine;

use core::fmt::Display;

use console::{eprintln, println};
use fixtone_harness::{Bench, Exercise, exercises};

/// Where a script may have QEMU load up to 16 MiB of data, clear of the program and its stack.
pub const LOADED: usize = machine::LOADED;

/// Prints one line of `NAME VALUE` for each measurement.
pub struct Counter {
    overhead: u32,
}

impl Counter {
    /// Starts the counter and checks it on a loop of known length.
    pub fn start() -> Self {
        machine::start();
        let mut counter = Self { overhead: 0 };
        counter.overhead = counter.count(&mut || ());
        let short = counter.count(&mut || machine::spin(core::hint::black_box(1000)));
        let long = counter.count(&mut || machine::spin(core::hint::black_box(101_000)));
        assert!((long - short).abs_diff(200_000) <= 2, "the counter is wrong: is -icount set?");
        counter
    }

    /// Prints the instructions of one call of `work` divided by `units`.
    pub fn print_cost(&mut self, name: &dyn Display, units: u32, work: &mut dyn FnMut()) {
        let units = u64::from(units);
        let tenths = (u64::from(self.count(work)) * 10 + units / 2) / units;
        if tenths < 10_000 {
            println!("{name} {}.{}", tenths / 10, tenths % 10);
        } else {
            println!("{name} {}", (tenths + 5) / 10);
        }
    }
}

impl Bench for Counter {
    fn measure(&mut self, name: &'static str, units: u32, work: &mut dyn FnMut()) {
        self.print_cost(&name, units, work);
    }

    #[inline(never)]
    fn count(&mut self, work: &mut dyn FnMut()) -> u32 {
        machine::count(core::hint::black_box(work)).saturating_sub(self.overhead)
    }

    fn report(&mut self, name: &'static str, value: u32) {
        println!("{name} {value}");
    }
}

/// The bytes of stack that `work` writes to, found by painting the stack first.
#[cfg(not(target_arch = "xtensa"))]
#[inline(never)]
pub fn stack_depth(work: &mut dyn FnMut()) -> usize {
    const PAINT: u32 = 0x5a17_c0de;
    const WORDS: usize = 1 << 14;
    let top = machine::stack_pointer();
    // SAFETY: nothing lives below the stack pointer, and the memory maps leave ample room there.
    (1..=WORDS).for_each(|depth| unsafe { top.sub(depth).write_volatile(PAINT) });
    core::hint::black_box(work)();
    // SAFETY: as above.
    let touched = |&depth: &usize| unsafe { top.sub(depth).read_volatile() } != PAINT;
    4 * (1..=WORDS).rev().find(touched).unwrap_or(0)
}

/// The area of that name, or all of them. Choosing at compile time keeps the rest out of the link.
pub const fn chosen<'a, T>(areas: &'a [(&str, T)], name: Option<&str>) -> &'a [(&'a str, T)] {
    let Some(name) = name else { return areas };
    match areas {
        [area, ..] if area.0.eq_ignore_ascii_case(name) => core::slice::from_ref(area),
        [_, others @ ..] => chosen(others, Some(name)),
        [] => panic!("AREA names no area"),
    }
}

/// Prints a line of `NAME HASH` for each exercise. It avoids `core::fmt`, which can panic.
pub fn print_fingerprints(exercises: &[Exercise]) {
    for &(name, exercise) in exercises {
        let hash = exercises::fingerprint(exercise);
        let digits: [u8; 8] =
            core::array::from_fn(|i| b"0123456789abcdef"[(hash << (4 * i) >> 28) as usize]);
        for text in [name.as_bytes(), b" ", &digits, b"\n"] {
            console::write(text);
        }
    }
}

/// The value, or else ends the emulation with the error and what it concerns.
pub fn or_fail<T>(subject: &str, result: Result<T, impl Display>) -> T {
    result.unwrap_or_else(|error| {
        eprintln!("{subject}: {error}");
        console::exit(1)
    })
}

/// Ends the emulation with success.
pub fn exit() -> ! {
    console::exit(0)
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo<'_>) -> ! {
    eprintln!("{info}");
    console::exit(1)
}
