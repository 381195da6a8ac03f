//! Shaping a level over time.
//!
//! Both blocks count calls, so they run at audio rate or, given a lower rate, at control rate.

mod adsr;
mod contour;
mod curve;
mod run;
mod smoother;

pub use adsr::{Adsr, AdsrConfig};
pub(crate) use contour::Contour;
pub use contour::Stage;
pub use curve::Curve;
pub use smoother::{Smoothable, Smoother};
