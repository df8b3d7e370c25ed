//! NumPy's names and conventions for laws, for the front ends that follow them. It has no stable interface.
//!
//! [`methods`] maps each of NumPy's methods to one of our per-element laws. The functions here give the laws with one
//! set of parameters, where NumPy's differ from ours.

mod adjusted;
pub mod methods;

pub use adjusted::{Adjusted, Adjustment};

use crate::{Error, Exponential, ExponentialMethod, MultivariateNormal, Pareto, Uniform, Weibull};

/// The uniform, which is a constant if its bounds are equal.
pub fn uniform(low: f64, high: f64) -> Result<Adjusted<Uniform>, Error> {
    if low == high && low.is_finite() {
        return Ok(Adjusted::new(Uniform::default(), Adjustment::Constant(low)));
    }
    Ok(Adjusted::new(Uniform::new(low, high)?, Adjustment::None))
}

/// The exponential of a mean, which may be 0.
pub fn exponential(scale: f64, method: Option<ExponentialMethod>) -> Result<Adjusted<Exponential>, Error> {
    let adjustment = if scale == 0.0 { Adjustment::Constant(0.0) } else { Adjustment::None };
    // Going by the rate gives the values of the other languages.
    let law = Exponential::new(1.0 / scale).or_else(|_| Exponential::with_mean(scale))?;
    Ok(Adjusted::new(method.map_or(law, |method| law.method(method)), adjustment))
}

/// The Weibull law of scale 1. A shape of 0 gives the constant 0.
pub fn weibull(shape: f64) -> Result<Adjusted<Weibull>, Error> {
    if shape == 0.0 {
        return Ok(Adjusted::new(Weibull::new(1.0, 1.0)?, Adjustment::Constant(0.0)));
    }
    Ok(Adjusted::new(Weibull::new(shape, 1.0)?, Adjustment::None))
}

/// The Lomax law, which NumPy calls `pareto`: a Pareto of scale 1, less 1.
pub fn lomax(shape: f64) -> Result<Adjusted<Exponential>, Error> {
    Pareto::new(shape, 1.0)?;
    Ok(Adjusted::new(Exponential::new(shape.max(1e-308))?, Adjustment::ExpM1))
}

/// Gives the last of a multinomial's categories whatever probability the others leave.
#[inline]
pub fn complete_probabilities(p: &mut [f64]) {
    let [others @ .., last @ 0.0..=1.0] = p else { return };
    let rest = 1.0 - others.iter().sum::<f64>();
    // A difference of rounding alone stays, so that the values are those of the other languages.
    // Nor does rounding, even that of `float32`, make an impossible category possible.
    let rounding = if *last == 0.0 { 1e-6 } else { 1e-12 };
    if rest >= -1e-12 && (rest - *last).abs() > rounding {
        *last = rest.clamp(0.0, 1.0);
    }
}

/// The multivariate normal. NumPy's `tol` is absolute, so it also lets pass the rounding errors of small variances.
pub fn multivariate_normal(
    mean: &[f64],
    cov: &[&[f64]],
    tol: Option<f64>,
) -> Result<MultivariateNormal, Error> {
    let Some(tol) = tol else { return MultivariateNormal::new(mean, cov) };
    let largest = (0..cov.len()).map(|i| cov[i][i]).fold(0.0, f64::max);
    MultivariateNormal::with_tolerance(mean, cov, tol).or_else(|fault| {
        MultivariateNormal::with_tolerance(mean, cov, tol / largest)
            .and_then(|_| MultivariateNormal::new(mean, cov))
            .map_err(|_| fault)
    })
}
