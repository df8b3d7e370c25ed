//! The chi-square law.

use super::prelude::*;
use crate::methods::steps::scaled_gamma::{ByGamma, ScaledGamma};

family! {
    /// The chi-square law, with density proportional to x^(df/2 − 1) exp(−x/2) for x > 0.
    ///
    /// The method is a gamma, from Marsaglia and Tsang, "A simple method for generating gamma variables" (2000).
    #[derive(Copy)]
    ChiSquare(Plain<ChiSquare>) -> f64;
    new(df: f64 in POSITIVE) as in (4.0);
    limits: "`df` is finite and above 0",
    example: "chi-square(4)",
    summary: "a sum of df squared normals",
    algorithm: "a gamma",
    ids: &[19],
}

impl Family for ChiSquare {
    type Steps = ByGamma;

    fn distribution([df, ..]: Numbers) -> Described {
        densities::gamma(densities::shape("df", df)? / 2.0, 2.0)
    }
}

impl ScaledGamma for ChiSquare {
    #[inline(always)]
    fn shape_and_scale<V: Double>([df, ..]: Numbers<V>) -> [V; 2] {
        [df * 0.5, V::of(2.0)]
    }
}
