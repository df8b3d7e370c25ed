//! The algorithms that several laws share.

pub mod family;
pub mod steps;
pub mod ziggurat;
