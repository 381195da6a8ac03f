//! Counts the instructions of every workload, or of the area named by `AREA` at build time.

#![no_std]
#![no_main]

use fixtone_harness::workloads::AREAS;
use fixtone_mcu_bench::{Counter, entry, exit};

#[entry]
fn main() -> ! {
    let mut counter = Counter::start();
    for (area, run) in AREAS {
        if option_env!("AREA").is_none_or(|wanted| wanted == *area) {
            run(&mut counter);
        }
    }
    exit()
}
