//! Internal to [lanefill](https://docs.rs/lanefill), with no stable interface of its own.
//!
//! This crate holds the laws as checked parameters, every formula (written once, over the traits in
//! [`numeric::lanes`]), and each method as a plain loop: the *reference*, which the vector kernels must equal bit for bit.
//!
//! Its folders are layers. Each imports only from those before it, and a test checks that.
//!
//! 1. [`base`]: errors, limits of parameters, interruption, and other plumbing.
//! 2. [`numeric`]: lanes, elementary functions, exact sums, tables of weights and factors of matrices.
//! 3. [`stream`]: the words of a seed, and the uniforms and extra words that come from them.
//! 4. [`law`](mod@law): what every law gives the engine, and how it looks to users.
//! 5. [`density`]: users' functions, and the inversion of a density.
//! 6. [`quantile`]: the CDF and the quantile table of any law.
//! 7. [`methods`]: the algorithms that several laws share.
//! 8. [`laws`]: the named laws.
//! 9. [`general`]: laws that are made of users' functions or of other laws.
//! 10. [`points`]: point sets.

#![forbid(unsafe_code)]

#[cfg(target_endian = "big")]
compile_error!("lanefill supports little-endian targets only");

pub mod base;
pub mod density;
pub mod general;
pub mod law;
pub mod laws;
pub mod methods;
pub mod numeric;
pub mod points;
pub mod quantile;
pub mod stream;

pub use base::error::{Error, ErrorKind};
