//! The filters, against their designs in `f64`.

mod band_meter;
mod biquad;
mod cascades;
mod first_order;
mod reference;
