//! Internal to [lanefill](https://docs.rs/lanefill), with no stable interface of its own.
//!
//! This crate holds the backends, the generator's engine, and a vector kernel for each method. A
//! kernel takes its formulas from `lanefill-core-scalar` and adds the control flow: masks and queues.

#![deny(unsafe_code)]

#[macro_use]
pub mod backend;
#[macro_use]
mod drive;
pub mod generator;
pub mod kernel;
mod kernels;
pub mod lines;
pub mod slices;
