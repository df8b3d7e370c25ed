//! A model's meaning: a small program of operations on numbers, with branches and loops.
//!
//! Every number is an `f64`. A path keeps its numbers in *registers* and *arrays*, and writes each before it reads it.
//! An operation never fails. Wherever Python would raise, a [`Statement::Check`] comes first.

mod operation;
mod results;
mod statement;

use std::sync::Arc;

pub(crate) use operation::binary;
pub use operation::{Binary, Comparison, LineMap, Unary};
pub use results::Results;
pub use statement::{
    Array, CallOfRng, Draw, Expression, Failure, Label, Operand, Register, Returned, Statement, Test, Variate,
};

/// A model with the values of its parameters.
#[derive(Clone)]
pub struct Program {
    /// What a path does. By its end, it has written every element of [`Array::RESULTS`].
    pub body: Vec<Statement>,
    /// The number of registers.
    pub registers: usize,
    /// The length of each array. The first is that of the results.
    pub arrays: Vec<usize>,
    /// The array, if any, that holds numbers from the caller when a path starts. No path writes to it.
    pub inputs: Option<Array>,
    /// The constant arrays that paths look values up in.
    pub tables: Vec<Arc<[f64]>>,
    /// The number of each site, which picks its words. A site is one call of `rng` in the source, after inlining.
    pub sites: Vec<u32>,
    /// How the results are grouped and named.
    pub results: Results,
    /// The most [steps](Statement::Step) that a path may take.
    pub max_steps: u64,
}
