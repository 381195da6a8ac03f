//! An instruction counter for programs that run under QEMU with `-icount`.

#![no_std]

#[cfg_attr(target_arch = "arm", path = "machine/arm.rs")]
#[cfg_attr(target_arch = "riscv32", path = "machine/riscv.rs")]
mod machine;

use fixtone_harness::Bench;
pub use machine::entry;
use semihosting::println;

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
}

impl Bench for Counter {
    fn measure(&mut self, name: &'static str, units: u32, work: &mut dyn FnMut()) {
        let units = u64::from(units);
        let tenths = (u64::from(self.count(work)) * 10 + units / 2) / units;
        if tenths < 10_000 {
            println!("{name} {}.{}", tenths / 10, tenths % 10);
        } else {
            println!("{name} {}", (tenths + 5) / 10);
        }
    }

    #[inline(never)]
    fn count(&mut self, work: &mut dyn FnMut()) -> u32 {
        machine::count(core::hint::black_box(work)).saturating_sub(self.overhead)
    }

    fn report(&mut self, name: &'static str, value: u32) {
        println!("{name} {value}");
    }
}

/// Ends the emulation with success.
pub fn exit() -> ! {
    semihosting::process::exit(0)
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo<'_>) -> ! {
    semihosting::eprintln!("{info}");
    semihosting::process::exit(1)
}
