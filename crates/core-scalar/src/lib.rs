//! Internal to [lanefill](https://docs.rs/lanefill), with no stable interface of its own.
//!
//! This crate holds the laws as validated parameter types, every pure formula (written once, over
//! the traits in [`lanes`]), and each method as a plain loop: the reference that the vector
//! kernels must equal bit for bit.

#![forbid(unsafe_code)]

#[cfg(target_endian = "big")]
compile_error!("lanefill supports little-endian targets only");

pub mod aligned;
pub mod convert;
pub mod covariance;
pub mod entry;
pub mod envelope;
pub mod error;
pub mod family;
pub mod general;
pub mod interrupt;
pub mod kept;
pub mod lanes;
pub mod law;
pub mod laws;
pub mod lcg;
pub mod limits;
pub mod math;
pub mod per_element;
pub mod points;
pub mod public;
pub mod quantile;
pub mod steps;
pub mod stream;
pub mod table;
pub mod text;
pub mod widen;
pub mod ziggurat;

pub use error::{Error, ErrorKind};
