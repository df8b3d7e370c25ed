//! Plumbing that knows nothing of sampling.

pub mod aligned;
pub mod envelope;
pub mod error;
pub mod interrupt;
pub mod kept;
pub mod limits;
pub mod text;
