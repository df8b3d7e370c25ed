//! The gamma law.

use super::prelude::*;
use crate::methods::steps::scaled_gamma::{ByGamma, ScaledGamma};

family! {
    /// The gamma law, with density proportional to x^(shape − 1) exp(−x/scale) for x > 0.
    ///
    /// The method is from Marsaglia and Tsang, "A simple method for generating gamma variables" (2000).
    #[derive(Copy)]
    Gamma(Plain<Gamma>) -> f64;
    new(shape: f64 in SPREAD, scale: f64 in SPREAD = 1.0) as in (2.5, 1.0);
    limits: "both are finite and at least 0, and `scale` is at most 1e306 for a shape below 1",
    example: "gamma(2.5)",
    summary: "with mean shape * scale",
    algorithm: "Marsaglia–Tsang",
    ids: &[18],
}

/// What [`Gamma::per_element`] makes.
pub type GammaPerElement<'a> = PerElement<'a, Gamma>;

impl Family for Gamma {
    type Steps = ByGamma;

    fn distribution([shape, scale, ..]: Numbers) -> Described {
        densities::gamma(if shape == 0.0 { 0.0 } else { densities::shape("shape", shape)? }, scale)
    }

    #[inline(always)]
    fn check([shape, scale, ..]: Numbers, judge: &mut impl Judge) {
        // The factor is scaled before its boost brings it down, and must not overflow.
        judge.within(Limits(0.0, 1e306), "for a shape below 1, scale", if shape < 1.0 { scale } else { 0.0 });
    }
}

impl ScaledGamma for Gamma {
    #[inline(always)]
    fn shape_and_scale<V: Double>([shape, scale, ..]: Numbers<V>) -> [V; 2] {
        [shape, scale]
    }
}
