//! The normal-inverse Gaussian law.

use super::inverse_gaussian::InverseGaussian;
use super::prelude::*;

family! {
    /// The normal-inverse Gaussian law of location 0 and scale 1. With r = √(1 + x²), its density is
    /// proportional to K₁(alpha · r) exp(beta · x)/r.
    ///
    /// The method is a normal whose variance is an inverse Gaussian, from Barndorff-Nielsen, "Normal inverse
    /// Gaussian distributions and stochastic volatility modelling" (1997).
    #[derive(Copy)]
    NormalInverseGaussian(Plain<NormalInverseGaussian>) -> f64;
    new(alpha: f64 in STEEPNESS, beta: f64) as in (2.0, 1.0);
    limits: "`alpha` is from 1e-280 to 1e300, and `beta` is strictly between −`alpha` and `alpha`",
    example: "normal-inverse-gaussian(2, 1)",
    summary: "with tails of steepness alpha, skewed by beta",
    algorithm: "a normal whose variance is an inverse Gaussian",
    ids: &[44],
}

/// The mean of the variance must not overflow, however near beta is to alpha.
const STEEPNESS: Limits = Limits(1e-280, 1e300);

impl Family for NormalInverseGaussian {
    type Steps = ByFormula;

    #[inline(always)]
    fn check([alpha, beta, ..]: Numbers, judge: &mut impl Judge) {
        judge.require(beta.abs() < alpha, || {
            Err(Error::parameter(format!(
                "beta must be below alpha in size, got alpha = {alpha:?} and beta = {beta:?}"
            )))
        });
    }
}

impl Formula for NormalInverseGaussian {
    const VARIATES: &[Variate] = &[Variate::Normal, Variate::Word, Variate::Normal];

    #[inline(always)]
    fn setup<V: Double>([alpha, beta, ..]: Numbers<V>) -> Constants<V> {
        let mean = V::of(1.0) / ((alpha - beta).root() * (alpha + beta).root());
        constants([mean, (mean * 0.5).root(), beta])
    }

    #[inline(always)]
    fn value<V: Double>(setup: Constants<V>, draw: Draw<V>) -> V {
        let variance = InverseGaussian::value(setup, draw);
        variance.root().fma(draw.variates[2], variance * setup[2])
    }
}
