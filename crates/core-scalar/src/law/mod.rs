//! What every law gives the engine, and how it looks to users.

pub mod convert;
pub mod entry;
pub mod inner;
pub mod public;
mod reference;
pub mod widen;

pub use reference::*;
