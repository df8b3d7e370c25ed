//! Models.

mod library;

#[doc(hidden)]
pub use library::{Catalogue, site_law};
