//! Copulas.

use std::sync::Arc;

use lanefill_core_scalar::general::copula::CopulaPlan;
use lanefill_core_scalar::law;
use lanefill_core_scalar::law::inner::check_inner;
use lanefill_core_scalar::quantile::Describe;
use lanefill_core_scalar::quantile::table::Quantiles;

use crate::any_law::{AnyPlan, for_each_distinct};
use crate::{AnyLaw, Error};

law! {
    /// Some laws, joined by a Gaussian or a Student copula: a row a draw. Fills `f64`; also `i64` if every law yields
    /// integers, and otherwise `f32`.
    ///
    /// Each coordinate has its own law, and ranks as a correlated normal or Student variate does: see McNeil, Frey and
    /// Embrechts, *Quantitative Risk Management* (2015), chapter 7.
    ///
    /// ```
    /// use lanefill::prelude::*;
    ///
    /// let laws = [LogNormal::new(0.0, 1.0)?.into(), Poisson::new(4.0)?.into()];
    /// let losses = Copula::new(&[[1.0, 0.6], [0.6, 1.0]], laws, f64::INFINITY)?;
    /// Generator::new(1).fill(&losses, &mut [0.0_f64; 2 * 100])?;
    /// # Ok::<(), lanefill::Error>(())
    /// ```
    Copula(AnyPlan<'static>) -> f64, Fallible
}

impl Copula {
    /// An infinite `df` gives the Gaussian copula.
    ///
    /// # Errors
    /// Unless `corr` passes as the covariance of a [`MultivariateNormal`](crate::MultivariateNormal), and has 1 on its
    /// diagonal, to 1e-6; each of its rows has a law with a [table](crate::Tabulate::table); and `df` ≥ 0.1.
    pub fn new<R: AsRef<[f64]>>(
        corr: &[R],
        laws: impl IntoIterator<Item = AnyLaw>,
        df: f64,
    ) -> Result<Self, Error> {
        Self::checked(corr, laws, df, None)
    }

    /// [`Self::new`] for a matrix that is known less well, as in
    /// [`MultivariateNormal::with_tolerance`](crate::MultivariateNormal::with_tolerance).
    ///
    /// # Errors
    /// As [`Self::new`], or if `tol` is negative or NaN.
    pub fn with_tolerance<R: AsRef<[f64]>>(
        corr: &[R],
        laws: impl IntoIterator<Item = AnyLaw>,
        df: f64,
        tol: f64,
    ) -> Result<Self, Error> {
        Self::checked(corr, laws, df, Some(tol))
    }

    fn checked<R: AsRef<[f64]>>(
        corr: &[R],
        laws: impl IntoIterator<Item = AnyLaw>,
        df: f64,
        tol: Option<f64>,
    ) -> Result<Self, Error> {
        let laws: Vec<AnyLaw> = laws.into_iter().collect();
        Self::deferring(corr, laws.len(), df, tol, || Ok(laws))
    }

    /// The copula of `count` laws, which are asked for only once the other parameters have been checked.
    pub(crate) fn deferring<R: AsRef<[f64]>>(
        corr: &[R],
        count: usize,
        df: f64,
        tol: Option<f64>,
        laws: impl FnOnce() -> Result<Vec<AnyLaw>, Error>,
    ) -> Result<Self, Error> {
        let corr: Vec<_> = corr.iter().map(R::as_ref).collect();
        let plan = CopulaPlan::new(&corr, count, df, tol, || margins(&laws()?))?;
        Ok(Self(if plan.is_whole() { AnyPlan::integer(plan) } else { AnyPlan::real(plan) }))
    }

    /// The number of values in a row.
    pub fn dim(&self) -> usize {
        self.0.dim()
    }
}

/// The laws' tables, and the depth of a law that holds them. Every law is checked before any table is built.
fn margins(laws: &[AnyLaw]) -> Result<(Vec<Arc<Quantiles>>, usize), Error> {
    let depths = for_each_distinct(laws, |i, law| {
        let depth =
            check_inner("a copula's law", &law.0).and_then(|depth| law.0.distribution().map(|_| depth));
        depth.map_err(|error| error.at_index(i))
    })?;
    let tables = for_each_distinct(laws, |i, law| {
        law.0.distribution().and_then(|source| source.table()).map_err(|error| error.at_index(i))
    })?;
    Ok((tables, depths.into_iter().max().unwrap_or(0)))
}

impl From<Copula> for AnyLaw {
    fn from(law: Copula) -> Self {
        Self(law.0)
    }
}
