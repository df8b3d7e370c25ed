//! CDFs and quantiles for every law, and the tables that make them fast.
//!
//! 1. A law states its [`Distribution`]: usually the logarithm of a [`Density`], up to a constant.
//! 2. That becomes an exact but slow [`cdf::Cdf`]. For a density it is a sum of polynomial cells from each end, so both
//!    tails have full relative precision, truncation is only a shorter interval, and no law needs a special function.
//! 3. [`pieces::Pieces`] fits polynomials to its inverse. A probability that no polynomial serves takes the exact path.
//!
//! All of it fixes values, so it uses only IEEE arithmetic and `libm`'s portable functions.

mod arm;
mod atoms;
mod blend;
mod breaks;
pub mod cdf;
mod cell;
pub mod densities;
mod density;
mod distribution;
mod fit;
mod integral;
pub mod key;
pub mod latent;
mod march;
pub mod own;
pub mod pieces;
pub mod plan;
pub mod polya_gamma;
pub mod single;
mod stretches;
pub mod table;
pub mod user_cdf;

pub use density::{Density, FASTER, Form, Known};
pub use distribution::{Describe, Described, Distribution, no_quantile};
