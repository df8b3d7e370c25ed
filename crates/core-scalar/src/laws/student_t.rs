//! Student's t.

use super::prelude::*;
use crate::methods::steps::standard_gamma::with_boost;

family! {
    /// Student's t law, with density proportional to (1 + x²/df)^(−(df + 1)/2).
    ///
    /// The method is Z/√(G/shape), for a normal Z and a gamma G of shape df/2: see Devroye, *Non-Uniform Random
    /// Variate Generation* (1986), chapter 9.
    #[derive(Copy)]
    StudentT(Plain<StudentT>) -> f64;
    new(df: f64 in DEGREES) as in (5.0);
    limits: "`df` is above 0; an infinite one gives the standard normal law",
    example: "student-t(5)",
    summary: "Student's t",
    algorithm: "a normal and a gamma",
    ids: &[23],
}

const DEGREES: Limits = Limits(5e-324, f64::INFINITY);

impl Family for StudentT {
    type Steps = ByFormula;

    fn distribution([df, ..]: Numbers) -> Described {
        // Beyond this, no double can tell the law from the normal.
        if df > 1e30 {
            return densities::normal(0.0, 1.0).done();
        }
        densities::student(Limits(1e-8, f64::INFINITY).check("for a quantile, df", df)?, 0.0, 1.0)
    }
}

impl Formula for StudentT {
    const VARIATES: &[Variate] = &[Variate::Gamma, Variate::Normal];

    #[inline(always)]
    fn setup<V: Double>([df, ..]: Numbers<V>) -> Constants<V> {
        // Beyond these, no double can tell the laws apart.
        constants([df.greater(V::of(1e-300)).lesser(V::of(1e300)) * 0.5])
    }

    #[inline(always)]
    fn value<V: Double>([shape, ..]: Constants<V>, draw: Draw<V>) -> V {
        let [factor, z, _] = draw.variates;
        with_boost(
            z * (shape / factor).root(),
            draw.boost.map(
                #[inline(always)]
                |boost| boost * -0.5,
            ),
        )
    }
}
