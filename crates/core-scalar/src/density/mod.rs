//! Users' functions, and the numerical inversion of a density. `build.rs` describes the set-up.

mod audit;
mod build;
pub mod function;
pub mod inversion;
mod logarithm;
mod pieces;
mod pole;
pub mod saved;
pub(crate) mod scan;
mod survey;
mod tidy;
