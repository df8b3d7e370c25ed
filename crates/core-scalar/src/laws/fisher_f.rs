//! The F law.

use super::prelude::*;
use crate::methods::steps::standard_gamma::with_boost;

family! {
    /// The F law of Fisher and Snedecor, with density proportional to x^(df1/2 − 1) (df2 + df1 x)^(−(df1 + df2)/2)
    /// for x > 0.
    ///
    /// The method is a ratio of two gammas, each over its mean: see Devroye, *Non-Uniform Random Variate
    /// Generation* (1986), chapter 9.
    #[derive(Copy)]
    FisherF(Plain<FisherF>) -> f64;
    new(df1: f64 in POSITIVE, df2: f64 in POSITIVE) as in (5.0, 10.0);
    limits: "both are finite and above 0",
    example: "f(5, 10)",
    summary: "the F law of Fisher and Snedecor",
    algorithm: "two gammas",
    ids: &[24],
}

impl Family for FisherF {
    type Steps = ByFormula;

    fn distribution([df1, df2, ..]: Numbers) -> Described {
        let (a, b) = (densities::shape("df1", df1)? / 2.0, densities::shape("df2", df2)? / 2.0);
        // In terms of the beta variable y = ax/(ax + b), and of how far y and 1 − y have grown since r.
        let logarithm = move |x: DoubleDouble, r: f64| {
            let (total, change, ratio) = (a * x.near + b, x.minus(r), x.near / r);
            let shrinks = (a * r + b) / total;
            let bends = a * densities::deviance(ratio * shrinks, b / total * (change / r))
                + b * densities::deviance(shrinks, -a * change / total);
            bends + a * b / total * (change / r) * (1.0 - r) - libm::log(ratio)
        };
        Density::new(1.0, (1.0 / a + 1.0 / b).sqrt().min(1.0), logarithm).positive([a, b])
    }
}

impl Formula for FisherF {
    const VARIATES: &[Variate] = &[Variate::Gamma, Variate::Gamma];

    #[inline(always)]
    fn setup<V: Double>([df1, df2, ..]: Numbers<V>) -> Constants<V> {
        // Every value of two tiny ones is 0 or infinite, by their ratio alone. Beyond the clamp, no double can
        // tell the laws apart.
        let (mut dfs, larger) = ([df1, df2], df1.greater(df2));
        let is_tiny = df1.lesser(df2).less(V::of(1e-100)) & larger.less(V::of(1e-50));
        for df in &mut dfs {
            if is_tiny.any() {
                *df = V::select(is_tiny, *df / larger * 1e-50, *df);
            }
            *df = df.greater(V::of(1e-100)).lesser(V::of(1e100)) * 0.5;
        }
        constants(dfs)
    }

    #[inline(always)]
    fn value<V: Double>([a, b, ..]: Constants<V>, draw: Draw<V>) -> V {
        with_boost(draw.variates[0] * b / (draw.variates[1] * a), draw.boost)
    }
}
