//! Copulas.

use lanefill_core_scalar::general::copula::CopulaPlan;
use lanefill_core_scalar::law;

use crate::any_law::AnyPlan;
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

    pub(crate) fn checked<R: AsRef<[f64]>>(
        corr: &[R],
        laws: impl IntoIterator<Item = AnyLaw>,
        df: f64,
        tol: Option<f64>,
    ) -> Result<Self, Error> {
        let (corr, laws): (Vec<_>, Vec<_>) =
            (corr.iter().map(R::as_ref).collect(), laws.into_iter().map(|law| law.0).collect());
        let plan = CopulaPlan::new(&corr, &laws, df, tol)?;
        Ok(Self(if plan.is_whole() { AnyPlan::integer(plan) } else { AnyPlan::real(plan) }))
    }

    /// The number of values in a row.
    pub fn dim(&self) -> usize {
        self.0.dim()
    }
}

impl From<Copula> for AnyLaw {
    fn from(law: Copula) -> Self {
        Self(law.0)
    }
}
