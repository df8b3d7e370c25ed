//! The generalized Pareto law.

use super::prelude::*;
use crate::numeric::shape_curve::ShapeCurve;

/// The scale over any such shape is a normal number.
pub(super) const SHAPE: Limits = Limits(-1e6, 1e6);

family! {
    /// The generalized Pareto law of excesses over a threshold. With z = (x − loc)/scale, P(X > x) is
    /// (1 + shape · z)^(−1/shape) for z ≥ 0, or exp(−z) at shape 0.
    ///
    /// A positive shape gives a heavy tail, and a negative one an upper end at loc − scale/shape. The shape is the
    /// `c` of SciPy's `genpareto`, with the same sign.
    ///
    /// The method is inversion: see Devroye, *Non-Uniform Random Variate Generation* (1986), chapter 2.
    #[derive(Copy)]
    GeneralizedPareto(Plain<GeneralizedPareto>) -> f64;
    new(shape: f64 in SHAPE, loc: f64 in BOUND = 0.0, scale: f64 in MODERATE = 1.0) as in (0.25, 0.0, 1.0);
    limits: "`shape` is at most 1e6 in size, `loc` is at most 1e300 in size, and `scale` is from 1e-300 to 1e300",
    example: "generalized-pareto(0.25)",
    summary: "excesses over loc, with a heavy tail for a shape above 0",
    algorithm: "e to the power of an exponential",
    ids: &[50],
}

impl Family for GeneralizedPareto {
    type Steps = ByFormula;

    fn distribution([shape, loc, scale, _]: Numbers) -> Described {
        densities::exponential(1.0).along(ShapeCurve::new(shape, loc, scale)).done()
    }

    #[inline(always)]
    fn support([shape, loc, scale, _]: Numbers) -> [f64; 2] {
        [loc, ShapeCurve::new(shape, loc, scale).high]
    }
}

impl Formula for GeneralizedPareto {
    const VARIATES: &[Variate] = &[Variate::Exponential];

    #[inline(always)]
    fn setup<V: Double>([shape, loc, scale, _]: Numbers<V>) -> Constants<V> {
        let curve = ShapeCurve::new(shape, loc, scale);
        constants([curve.shape, curve.reciprocal, loc, scale, curve.low, curve.high])
    }

    #[inline(always)]
    fn value<V: Double>([shape, reciprocal, loc, scale, low, high, ..]: Constants<V>, draw: Draw<V>) -> V {
        ShapeCurve { shape, reciprocal, loc, scale, low, high }.at(draw.variates[0])
    }
}
