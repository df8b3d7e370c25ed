//! Many paths side by side. A *line* holds one variable of them all, and each path has a *lane* in every line.
//!
//! The paths that are running have the first lanes. [`Packing`] keeps them there as others leave and come back.
//!
//! All of this is generic or inline, so a program that runs no paths compiles none of it.

mod formulas;
mod memory;
mod packing;
mod sites;

pub use formulas::{Condition, Formula};
pub use memory::{CHUNK, Lines, Slot};
pub use packing::{Carried, Packing};
pub use sites::{NextState, SiteStart, SiteUniform, SiteWord};
