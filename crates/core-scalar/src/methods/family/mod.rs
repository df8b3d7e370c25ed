//! Laws of one dimension whose parameters are a few numbers.
//!
//! Such a law declares itself with `family!`, and writes its set-up and its method over the lane traits, in one
//! of the forms of [`crate::methods::steps`]. Its checks, its text, its reference, its kernel and its per-element form
//! all follow from those. Throughout, a whole number travels in an `f64` as its bits.

mod declare;
mod definition;
mod param;
mod per_element;
mod plain;

pub(crate) use declare::family;
pub use definition::*;
pub use param::{Number, Param, SharedLen, zip_elements};
pub use per_element::{Each, PerElement, fill_gaps};
pub use plain::Plain;
