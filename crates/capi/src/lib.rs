//! lanefill as a C library. `docs/c.md` is its manual, and `include/lanefill.h` is made from these sources.
//!
//! # Safety
//! Every function has the same contract, which the header states once: a pointer is null or valid for its
//! use, and no other thread is using the generator. The `SAFETY` comments call this "the header's contract".

#![allow(clippy::missing_safety_doc)]

mod direct;
mod fill;
mod generator;
mod law;
mod narrow;
mod per_element;
mod pointer;
mod points;
mod quantile;
mod rows;
mod state;
mod status;
mod threads;

use std::ffi::c_char;

pub use state::LANEFILL_STATE_CAPACITY;

/// The library's version, such as "0.1.0". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn lanefill_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
