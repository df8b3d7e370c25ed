//! The general methods, which sample from a user's functions or from other laws.
//!
//! A plan that holds other laws is generic in their type `C`, since only the crates above this one can
//! name a law together with its kernel.

pub mod cdf_inversion;
pub mod compound;
pub mod conditionals;
pub mod copula;
pub mod inverse_transform;
pub mod mixture;
mod proposal;
pub mod ratio_of_uniforms;
pub mod rejection;

use crate::Error;

/// A rejection method must accept at least this share of its candidates.
const LEAST_ACCEPTANCE: f64 = 1e-4;
/// So a value that is still rejected after this many rounds, a chance below e^-100, shows that a function
/// has changed since set-up.
pub const MAX_ROUNDS: u32 = 1 << 20;
/// A bound that was found numerically is raised by this factor.
const HEADROOM: f64 = 1.0 + 1e-6;
/// A function may exceed its bound by this factor, which is rounding.
const SLACK: f64 = 1.0 + 1e-9;

/// The error for a value that [`MAX_ROUNDS`] did not settle. `x` is its last candidate.
pub fn never_accepted(x: f64) -> Error {
    Error::function(
        x,
        format_args!("the last of {MAX_ROUNDS} candidates in a row was rejected: almost none is accepted"),
    )
}

/// Requires an acceptance rate at which fills end in reasonable time. `x` is where the bound is tightest.
fn check_acceptance(rate: f64, x: f64) -> Result<(), Error> {
    if rate >= LEAST_ACCEPTANCE {
        return Ok(());
    }
    let problem = format!(
        "a candidate is likeliest to be kept, yet overall they are almost never accepted: about {rate:.1e} of them, and the least allowed is {LEAST_ACCEPTANCE:e}"
    );
    Err(Error::function(x, problem))
}
