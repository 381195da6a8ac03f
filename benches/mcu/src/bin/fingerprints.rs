//! Prints the hash of every block's output, to be compared with the host's.

#![no_std]
#![no_main]

use fixtone_harness::exercises;
use fixtone_mcu_bench::{entry, exit};

#[entry]
fn main() -> ! {
    for &(name, exercise) in exercises::all() {
        semihosting::println!("{name} {:08x}", exercises::fingerprint(exercise));
    }
    exit()
}
