//! The vector kernels. Each takes its formulas from the law's module in `lanefill-core-scalar`.

pub(crate) mod adapt;
mod bartlett;
mod bernoulli;
mod beta;
mod beta_binomial;
mod brownian;
mod categorical;
mod compound;
mod copula;
mod correlated;
mod counting;
mod counts;
mod discrete;
mod exponential;
mod family;
mod formula;
mod gamma;
mod integers;
mod inversion;
mod latin;
mod multinomial;
mod multivariate_t;
mod nested;
mod normal;
mod normal_family;
mod pairs;
pub mod points;
mod polar;
mod polya_gamma;
mod rejection;
pub(crate) mod table;
mod transforms;
mod uniform;
mod vectors;
pub(crate) mod ziggurat;

/// What nearly every kernel names.
mod prelude {
    pub(super) use bytemuck::{cast_slice, cast_slice_mut};
    pub(super) use lanefill_core_scalar::Error;
    pub(super) use lanefill_core_scalar::law::{Call, Usage};
    pub(super) use lanefill_core_scalar::methods::family::Param;
    pub(super) use lanefill_core_scalar::methods::family::{Family, Numbers};
    pub(super) use lanefill_core_scalar::numeric::lanes::{
        Double, Lanes, Mask, Real, Unsigned, Word, inlined,
    };
    pub(super) use lanefill_core_scalar::stream::{Purpose, extra};

    pub(super) use crate::backend::{Cpu, Scratch, Zip, rest, rest_mut};
    pub(super) use crate::drive::*;
    pub(super) use crate::kernel::Kernel;
}
