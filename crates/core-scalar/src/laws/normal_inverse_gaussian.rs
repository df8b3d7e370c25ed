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

    fn distribution([alpha, beta, ..]: Numbers) -> Described {
        let alpha = densities::shape("alpha", alpha)?;
        let square = DoubleDouble::from(alpha).times(alpha).plus(DoubleDouble::from(beta).times(-beta));
        let gamma = square.near.sqrt();
        let rough = beta / gamma;
        let excess = DoubleDouble::from(beta).times(beta).minus(square.times(rough).times(rough));
        let mean =
            DoubleDouble::sum(rough, if beta == 0.0 { 0.0 } else { excess / (2.0 * rough * square.near) });
        // The exponent is −gamma (cosh d − 1), where d is asinh x less asinh of the mean.
        let logarithm = move |x: DoubleDouble, _| {
            let radius = libm::hypot(1.0, x.near);
            let (own, other) = (x.near * alpha / gamma, radius * rough);
            let sinh = if own * other > 0.0 {
                x.minus(mean) * (x.near + rough) / (own + other)
            } else {
                own - other
            };
            libm::log(scaled_bessel(alpha * radius) / radius)
                - gamma * sinh * (sinh / (1.0 + libm::hypot(1.0, sinh)))
        };
        let centre = rough * gamma / (1.5 + gamma);
        Density::new(centre, libm::hypot(1.0, centre) / (1.0 + gamma).sqrt(), logarithm).done()
    }

    #[inline(always)]
    fn check([alpha, beta, ..]: Numbers, judge: &mut impl Judge) {
        judge.require(beta.abs() < alpha, || {
            Err(Error::parameter(format!(
                "beta must be below alpha in size, got alpha = {alpha:?} and beta = {beta:?}"
            )))
        });
    }
}

/// e^z K₁(z), as the integral of exp(−z (cosh t − 1)) cosh t by the trapezoid rule.
fn scaled_bessel(z: f64) -> f64 {
    let step = 0.68 / (z + 9.0).sqrt();
    let growth = libm::expm1(step);
    // This is e^t − 1, from which cosh t − 1 follows without cancellation.
    let (mut excess, mut sum) = (0.0, 0.5);
    loop {
        excess += growth * (1.0 + excess);
        let bend = excess * excess / (2.0 + 2.0 * excess);
        if !(z * bend < 42.0) {
            return sum * step;
        }
        sum += libm::exp(-z * bend) * (1.0 + bend);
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
