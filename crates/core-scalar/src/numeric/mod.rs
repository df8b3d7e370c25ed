//! Arithmetic that gives the same bits on every machine.

pub mod covariance;
pub mod double_double;
pub mod lanes;
pub mod math;
pub mod rank;
pub mod shape_curve;
pub mod strata;
pub(crate) mod sum;
pub mod weights;
