//! The three forms of inversion.

use std::ops::{RangeBounds, RangeInclusive};

use lanefill_core_scalar::base::limits::{NUMBER, PROBABILITY};
use lanefill_core_scalar::density::function::Support;
use lanefill_core_scalar::density::inversion::{DEFAULT_U_ERROR, NumericalInversionPlan};
use lanefill_core_scalar::general::cdf_inversion::CdfInversionPlan;
use lanefill_core_scalar::general::inverse_transform::InverseTransformPlan;
use lanefill_core_scalar::law;

use super::Function;
use crate::Error;

law! {
    /// Your quantile function of a uniform that is strictly inside (0, 1). Fills `f64` and `f32`.
    ///
    /// ```
    /// use lanefill::{Generator, InverseTransform, math};
    ///
    /// let exponential = InverseTransform::new(|u: f64| -math::ln(u) / 2.0)?;
    /// let mut out = [0.0_f64; 100];
    /// Generator::new(1).fill(&exponential, &mut out)?;
    /// # Ok::<(), lanefill::Error>(())
    /// ```
    InverseTransform(InverseTransformPlan) -> f64, Fallible
}

impl InverseTransform {
    /// The uniform ranges from 2^-64 to 1 − 2^-53. The function may rise or fall.
    ///
    /// # Errors
    /// If the function is NaN or infinite at a point that set-up tries. A fill reports any other.
    pub fn new(quantile: impl Into<Function>) -> Result<Self, Error> {
        InverseTransformPlan::new(quantile.into().0).map(Self)
    }
}

law! {
    /// The generalised inverse of your CDF: the least x with F(x) ≥ U, exact to the last bit, through jumps and
    /// flat stretches. It costs 40 to 60 calls of the CDF a value. Fills `f64` and `f32`.
    CdfInversion(CdfInversionPlan) -> f64, Fallible
}

impl CdfInversion {
    /// # Errors
    /// If the support is empty, or the function leaves [0, 1], falls, or does not reach 0 and 1. Any value above
    /// 0 at a finite lower end is an atom there.
    pub fn new(cdf: impl Into<Function>, support: impl RangeBounds<f64>) -> Result<Self, Error> {
        CdfInversionPlan::new(cdf.into().0, Support::new(support)?).map(Self)
    }
}

law! {
    /// A piecewise polynomial inverse CDF, built from your density alone. Fills `f64` and `f32`.
    ///
    /// The density need not be normalised, and a narrower support truncates it. It is called only at set-up,
    /// so sampling cannot fail, and costs the same for every density. The method is approximate: a value x for
    /// the uniform u has |F(x) − u| at most [`u_error`](Self::u_error).
    ///
    /// ```
    /// use lanefill::{Generator, NumericalInversion, math};
    ///
    /// let double_well = NumericalInversion::new(|x: f64| math::exp(2.0 * x * x - x * x * x * x), ..)?;
    /// let x: f64 = Generator::new(1).draw(&double_well);
    /// assert!(x.abs() < 3.0);
    /// # Ok::<(), lanefill::Error>(())
    /// ```
    NumericalInversion(NumericalInversionPlan) -> f64, Infallible
}

/// The settings of [`NumericalInversion::with_options`].
#[derive(Clone, Debug)]
pub struct InversionOptions {
    u_error: f64,
    peaks: Vec<f64>,
    logarithm: bool,
}

impl Default for InversionOptions {
    fn default() -> Self {
        Self { u_error: DEFAULT_U_ERROR, peaks: Vec::new(), logarithm: false }
    }
}

impl InversionOptions {
    /// The bound on |F(x) − u|, from 1e-14 to 1e-4. The default is 1e-10. A density with noise in its values, such as
    /// one computed in `f32`, gets the bound that its noise allows, or is refused if you ask for less than 1e-10.
    #[must_use]
    pub fn u_error(self, u_error: f64) -> Self {
        Self { u_error, ..self }
    }

    /// Points at or near narrow peaks, and the very points of any poles inside the support. The search can miss
    /// a peak that is narrower than about a thousandth of its distance from 0, from the support's ends and from
    /// these points.
    #[must_use]
    pub fn peaks(self, peaks: &[f64]) -> Self {
        Self { peaks: peaks.to_vec(), ..self }
    }

    /// Whether the function is the density's natural logarithm, up to any constant. Use it for a posterior,
    /// whose density underflows.
    #[must_use]
    pub fn log_density(self, logarithm: bool) -> Self {
        Self { logarithm, ..self }
    }
}

impl NumericalInversion {
    /// The law with a u-error of 1e-10.
    ///
    /// # Errors
    /// If the support is empty; if the density is negative, NaN, zero everywhere or not integrable; or if doubles
    /// are too far apart to meet the u-error.
    pub fn new(density: impl Into<Function>, support: impl RangeBounds<f64>) -> Result<Self, Error> {
        Self::with_options(density, support, &InversionOptions::default())
    }

    /// [`Self::new`] with other settings.
    ///
    /// # Errors
    /// As [`Self::new`], or if a setting is out of range.
    pub fn with_options(
        density: impl Into<Function>,
        support: impl RangeBounds<f64>,
        options: &InversionOptions,
    ) -> Result<Self, Error> {
        NumericalInversionPlan::new(
            &density.into().0,
            options.logarithm,
            Support::new(support)?,
            options.u_error,
            &options.peaks,
        )
        .map(Self)
    }

    /// The bound on |F(x) − u| that set-up has checked each piece against.
    pub fn u_error(&self) -> f64 {
        self.0.u_error
    }

    /// The value that the uniform `u` gives.
    ///
    /// # Errors
    /// Unless 0 ≤ `u` ≤ 1.
    pub fn quantile(&self, u: f64) -> Result<f64, Error> {
        PROBABILITY.check("u", u).map(|u| self.0.quantile(u))
    }

    /// The least and the greatest value: where set-up found the density's mass.
    pub fn support(&self) -> RangeInclusive<f64> {
        self.0.domain.low..=self.0.domain.high
    }

    /// The probability of a value above `low` and at most `high`. It shows whether set-up found a peak.
    ///
    /// # Errors
    /// If either is NaN.
    pub fn mass(&self, low: f64, high: f64) -> Result<f64, Error> {
        Ok((self.0.cdf(NUMBER.check("high", high)?) - self.0.cdf(NUMBER.check("low", low)?)).max(0.0))
    }

    /// The law's table as bytes. Restored, it gives the same values on any machine, even if the density would not.
    pub fn save(&self) -> Vec<u8> {
        self.0.save()
    }

    /// The law that [`Self::save`] saved, in this release or an earlier one.
    ///
    /// # Errors
    /// If the bytes are cut short, are no such table, or are of a newer format.
    pub fn restore(bytes: &[u8]) -> Result<Self, Error> {
        NumericalInversionPlan::restore(bytes).map(Self)
    }
}
