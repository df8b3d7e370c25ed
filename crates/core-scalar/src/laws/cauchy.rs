//! The Cauchy law.

use super::prelude::*;

family! {
    /// The Cauchy law, with median `loc` and quartiles `scale` away from it. With z = (x − loc)/scale, its density
    /// is 1/(π scale (1 + z²)).
    ///
    /// The method is inversion: see Devroye, *Non-Uniform Random Variate Generation* (1986), chapter 2.
    #[derive(Copy)]
    Cauchy(Plain<Cauchy>) -> f64;
    new(loc: f64 in FINITE = 0.0, scale: f64 in SPREAD = 1.0) as in (0.0, 1.0);
    limits: "both are finite, and `scale` is at least 0",
    example: "cauchy",
    summary: "with median loc and no mean",
    algorithm: "inversion",
    ids: &[25],
}

impl Family for Cauchy {
    type Steps = ByFormula;

    fn distribution([loc, scale, ..]: Numbers) -> Described {
        densities::student(1.0, loc, scale)
    }
}

impl Formula for Cauchy {
    /// ∓cot πt, where t is the uniform's distance from the nearer end.
    #[inline(always)]
    fn value<V: Double>([loc, scale, ..]: Constants<V>, draw: Draw<V>) -> V {
        let (sin, cos) = sin_cos_turn(folded_unit::<V>(draw.word) * 0.5);
        (cos / sin).flip(draw.word) * -scale + loc
    }
}
