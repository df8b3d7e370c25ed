//! The C library: its header, its installation, its tests and its benchmark.

mod bench;
mod header;
mod install;
mod mpi;
mod test;
mod trial;

pub use bench::bench;
pub use header::header;
pub use install::{build, install};
pub use test::{test, test_release};
