//! The forms that a [`Family`](crate::methods::family::Family)'s method can take. Each has one reference here and one
//! kernel in `lanefill-core-simd`, so a law of one of these forms writes no control flow.

pub mod attempts;
pub mod chain;
pub mod counting;
pub mod formula;
pub mod hat;
pub mod poisson;
pub mod scaled_gamma;
pub mod standard_gamma;
pub mod tabled;
