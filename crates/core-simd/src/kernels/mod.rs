//! The vector kernels. Each takes its formulas from the law's module in `lanefill-core-scalar`.

#[macro_use]
mod adapt;
mod bernoulli;
mod closed_form;
mod counts;
mod discrete;
mod exponential;
mod gamma;
mod gamma_family;
mod inversion;
mod nested;
mod normal;
mod normal_family;
mod polar;
mod rejection;
mod uniform;
mod vectors;
mod ziggurat;

/// What nearly every kernel names.
mod prelude {
    pub(super) use bytemuck::{cast_slice, cast_slice_mut};
    pub(super) use lanefill_core_scalar::Error;
    pub(super) use lanefill_core_scalar::lanes::{Bits, Double, Lanes, Mask, Real, Word};
    pub(super) use lanefill_core_scalar::law::{Call, Tally};
    pub(super) use lanefill_core_scalar::stream::{Slot, extra};

    pub(super) use crate::backend::{Isa, Scratch, Zip, rest, rest_mut};
    pub(super) use crate::drive::*;
    pub(super) use crate::kernel::Kernel;
}
