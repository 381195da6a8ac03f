mod adaptors;
mod math;
#[cfg(feature = "serde")]
mod stored;
mod units;
