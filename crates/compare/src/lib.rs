//! Internal to [lanefill](https://docs.rs/lanefill), with no stable interface of its own.
//!
//! The outside references that the command line, the tests and the benchmarks share. Nothing here uses
//! lanefill's own formulas.

#![forbid(unsafe_code)]

mod check;
mod oracle;
mod parameters;
mod rival;

pub use check::{Dtype, FALSE_ALARM, Finding, MIN_DRAWS, Report, Subject, TestKind, check, check_against};
pub use oracle::{Oracle, Truth};
pub use rival::{Rival, rival, rival_of, rival_per_element};
