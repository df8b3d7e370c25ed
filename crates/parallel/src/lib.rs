//! Internal to [lanefill](https://docs.rs/lanefill), with no stable interface of its own.
//!
//! Fills and reductions on rayon's current pool. Each piece of work copies the generator and skips to
//! its own place, so no result depends on the number of threads. It also runs in the default floating-point mode, whatever
//! mode its thread has inherited.

#![forbid(unsafe_code)]

mod blocks;
mod fill;
mod moments;
mod reduce;
mod threads;

pub use blocks::Blocks;
pub use fill::{par_fill, paths_in_a_chunk};
pub use moments::Moments;
pub use reduce::reduce;
pub use threads::Threads;
