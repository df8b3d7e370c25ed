//! The generalized extreme value law.

use super::generalized_pareto::{GeneralizedPareto, SHAPE};
use super::prelude::*;
use crate::numeric::shape_curve::ShapeCurve;

family! {
    /// The generalized extreme value law of the maximum. With z = (x − loc)/scale, its CDF is
    /// exp(−(1 + shape · z)^(−1/shape)), or Gumbel's exp(−exp(−z)) at shape 0.
    ///
    /// A positive shape gives a heavy upper tail and a lower end at loc − scale/shape, and a negative one an upper
    /// end there. **SciPy's `genextreme` has the opposite sign:** its `c` is −shape.
    ///
    /// The method is inversion: see Devroye, *Non-Uniform Random Variate Generation* (1986), chapter 2.
    #[derive(Copy)]
    Gev(Plain<Gev>) -> f64;
    new(shape: f64 in SHAPE, loc: f64 in BOUND = 0.0, scale: f64 in MODERATE = 1.0) as in (0.25, 0.0, 1.0);
    limits: "`shape` is at most 1e6 in size, `loc` is at most 1e300 in size, and `scale` is from 1e-300 to 1e300",
    example: "gev(0.25)",
    summary: "the generalized extreme value law, with a heavy tail for a shape above 0",
    algorithm: "a power of an exponential",
    ids: &[51],
}

impl Family for Gev {
    type Steps = ByFormula;

    fn distribution([shape, loc, scale, _]: Numbers) -> Described {
        densities::gumbel(0.0, 1.0).along(ShapeCurve::new(shape, loc, scale)).done()
    }

    #[inline(always)]
    fn support([shape, loc, scale, _]: Numbers) -> [f64; 2] {
        let curve = ShapeCurve::new(shape, loc, scale);
        [curve.low, curve.high]
    }
}

/// It is the generalized Pareto's formula, with a standard Gumbel in place of the exponential.
impl Formula for Gev {
    const VARIATES: &[Variate] = &[Variate::Exponential];

    #[inline(always)]
    fn setup<V: Double>(parameters: Numbers<V>) -> Constants<V> {
        GeneralizedPareto::setup(parameters)
    }

    #[inline(always)]
    fn value<V: Double>(setup: Constants<V>, mut draw: Draw<V>) -> V {
        draw.variates[0] = -ln_normal(draw.variates[0]);
        GeneralizedPareto::value(setup, draw)
    }
}
