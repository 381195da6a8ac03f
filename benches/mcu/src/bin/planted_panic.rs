//! An exercise with an unchecked index, which `check-links --self-test` must catch.

#![no_std]
#![no_main]

use fixtone_harness::Rig;
use fixtone_mcu_bench::{entry, exit, print_fingerprints};

#[inline(never)]
fn fault(rig: &mut Rig) {
    rig.digest.record([2, 3, 5, 7][usize::from(rig.dice.byte())]);
}

#[entry]
fn main() -> ! {
    print_fingerprints(&[("planted_panic", fault)]);
    exit()
}
