//! The algorithms that several laws share.

pub mod bartlett;
pub mod family;
pub mod steps;
pub mod ziggurat;
