//! Sampling from your own quantile function, CDF or density, and from combinations of laws.
//!
//! | You have | Use |
//! |---|---|
//! | a density, up to a factor | [`NumericalInversion`]; for exact draws, [`RatioOfUniforms`] or [`Rejection`] |
//! | a quantile function | [`InverseTransform`] |
//! | a CDF, perhaps with jumps | [`CdfInversion`] |
//! | weights and laws | [`Mixture`] |
//! | a count and the law of a term | [`Compound`] |
//! | a law and an interval | [`QuantileTable::truncated`] |
//! | marginals and correlations | [`Copula`] |
//! | a marginal and conditionals | [`Conditionals`] |
//!
//! A support is a range: `0.0..=1.0`, `0.0..`, or `..` for the whole line. Your functions must be pure:
//! they are called in no fixed order, from any thread, and at set-up.

mod compound;
mod conditionals;
mod copula;
mod function;
mod inversion;
mod mixture;
mod rejection;
mod table;

use std::sync::Arc;

pub use compound::Compound;
pub use conditionals::Conditionals;
pub use copula::Copula;
pub use function::Function;
pub use inversion::{CdfInversion, InverseTransform, InversionOptions, NumericalInversion};
pub use lanefill_core_scalar::general::conditionals::{Columns, Earlier};
use lanefill_core_simd::kernel::Kernel;
pub use mixture::Mixture;
pub use rejection::{RatioBox, RatioOfUniforms, Rejection};
pub use table::{QuantileTable, Tabulate, Tail};

use crate::Sample;

/// A law's `f64` kernel, to keep inside another law.
fn inner<L: Sample<f64> + 'static>(law: &L) -> Arc<dyn Kernel<f64>> {
    Arc::new(law.plan().clone())
}
