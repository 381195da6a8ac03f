//! An exercise with a float multiply, which `check-links --self-test` must catch.

#![no_std]
#![no_main]

use fixtone_harness::Rig;
use fixtone_mcu_bench::{entry, exit, print_fingerprints};

#[inline(never)]
fn fault(rig: &mut Rig) {
    rig.digest.record((rig.dice.sample().to_f32() * 0.7) as i32);
}

#[entry]
fn main() -> ! {
    print_fingerprints(&[("planted_float", fault)]);
    exit()
}
