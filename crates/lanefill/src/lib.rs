//! Fast batch sampling from any distribution, with the same bits on every instruction set, thread
//! count, fill size and number of machines. **Not for cryptography.**
//!
//! ```
//! use lanefill::prelude::*;
//!
//! let mut rng = Generator::new(42);
//! let normal = Normal::new(0.0, 1.0)?; // checked once; sampling cannot fail
//! let mut out = vec![0.0_f64; 1 << 20];
//! rng.fill(&normal, &mut out); // f32 alike
//! rng.par_fill(&normal.method(NormalMethod::Polar), &mut out);
//! let z: f64 = rng.draw(&normal);
//! rng.skip(&normal, 1_000_000_000_000); // as if that many had been drawn
//! # assert!(z.is_finite());
//! # Ok::<(), lanefill::Error>(())
//! ```
//!
//! - [`Generator`] is a place in a stream of random words, and fills buffers from it.
//! - [`laws`] has the named laws, and [`general`] samples from your own functions.
//! - [`paths`] runs whole simulations in vectors, and [`points`] has Sobol points and the like.
//! - [`AnyLaw`] holds a law that is chosen at run time, and [`registry`] makes one from text.
//! - [`math`] has the reproducible functions that the laws use.

#![forbid(unsafe_code)]

mod any_law;
mod foreign;
pub mod general;
mod generator;
pub mod laws;
pub mod math;
mod measure;
#[cfg(feature = "models")]
pub mod model;
#[doc(hidden)]
#[cfg(feature = "any-per-element")]
pub mod numpy;
mod parallel;
pub mod paths;
mod permute;
pub mod points;
pub mod registry;
mod resample;
mod state;

pub use any_law::{AnyLaw, ValueKind};
pub use foreign::fill_from;
pub use general::*;
pub use generator::{Element, Generator};
pub use lanefill_core_scalar::law::public::{Failure, Fallible, Infallible, Law, Outcome};
pub use lanefill_core_scalar::stream::lcg::Lcg;
pub use lanefill_core_scalar::{Error, ErrorKind};
pub use lanefill_core_simd::backend::Backend;
pub use lanefill_core_simd::kernel::Sample;
pub use lanefill_parallel::Moments;
pub use laws::*;
pub use math::accelerate;
pub use measure::Cost;
pub use paths::draw_as;
pub use points::{PointLaw, Points};
pub use resample::Resampling;
pub use {rand_core, wide};

/// The version of the stream's specification: which values a seed gives.
pub const STREAM_VERSION: u32 = 1;

/// The generator and every law, for a glob import.
pub mod prelude {
    pub use crate::general::*;
    pub use crate::laws::*;
    pub use crate::{
        AnyLaw, Backend, Generator, Law, Moments, PointLaw, Points, Resampling, Sample, draw_as,
    };
}
