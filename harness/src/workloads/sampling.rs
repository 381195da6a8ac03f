use crate::Bench;

pub(super) fn run(_bench: &mut dyn Bench) {}
