//! The named laws. Constructors take the parameters in the order of the law's text form.

pub use lanefill_core_scalar::methods::family::{Param, PerElement};

pub use crate::registry::catalogue::types::*;
