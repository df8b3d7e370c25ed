//! The noncentral F law.

use super::prelude::*;
use crate::methods::steps::standard_gamma::with_boost;

family! {
    /// The noncentral F law: a noncentral chi-square over `df1`, divided by a chi-square over `df2`. Its
    /// density is the mean of those of (1 + 2N/df1) F(df1 + 2N, df2), for a Poisson count N of mean nc/2.
    ///
    /// The method is that ratio: see Devroye, *Non-Uniform Random Variate Generation* (1986), chapter 9.
    #[derive(Copy)]
    NoncentralF(Plain<NoncentralF>) -> f64;
    new(df1: f64 in DEGREES, df2: f64 in DEGREES, nc: f64 in SHIFT) as in (5.0, 10.0, 2.0);
    limits: "`df1` and `df2` are from 1e-100 to 1e100, and 0 ≤ `nc` ≤ 1e18",
    example: "noncentral-f(5, 10, 2)",
    summary: "the F law with a noncentral numerator",
    algorithm: "two gammas, and a shifted normal or a Poisson count",
    ids: &[45],
}

const DEGREES: Limits = Limits(1e-100, 1e100);
const SHIFT: Limits = Limits(0.0, 1e18);

impl Family for NoncentralF {
    type Steps = ByFormula;

    fn distribution([df1, df2, nc, _]: Numbers) -> Described {
        let within = |name, low, value| Limits(low, 1e8).check(&format!("for a quantile, {name}"), value);
        let (a, b, mean) =
            (within("df1", 1e-8, df1)? / 2.0, within("df2", 1e-8, df2)? / 2.0, within("nc", 0.0, nc)? / 2.0);
        let logarithm = move |x: DoubleDouble, r: f64| {
            let total = a * x.near + b;
            let shares = [a * x.near / total, b / total];
            let term = |j: f64| {
                let beta =
                    densities::ln_binomial([a + j, b], shares, b / total * x.times(a).plus(-j).minus(a));
                densities::ln_poisson(j, mean, mean - j)
                    + beta
                    + libm::log((a + j) / (a + j + b) * (r / x.near))
            };
            densities::ln_series(term, |j| mean * shares[0] * (a + j + b) / ((j + 1.0) * (a + j)))
        };
        let centre = 1.0 + mean / a;
        Density::new(centre, centre * (2.0 / (a + mean) + 1.0 / b).sqrt().min(1.0), logarithm)
            .positive([a, b])
    }
}

impl Formula for NoncentralF {
    const VARIATES: &[Variate] = &[Variate::Gamma, Variate::MixedGamma, Variate::Normal];

    #[inline(always)]
    fn setup<V: Double>([df1, df2, nc, _]: Numbers<V>) -> Constants<V> {
        // The numerator is a shifted normal's square plus a gamma only where that gamma needs no boost.
        let (zero, is_shifted) = (V::of(0.0), V::of(3.0).at_most(df1));
        let (shape, mean) =
            (V::select(is_shifted, df1 - 1.0, df1) * 0.5, V::select(is_shifted, zero, nc * 0.5));
        constants([df2 * 0.5, shape, mean, nc.root(), V::select(is_shifted, V::of(0.5), zero), df1, df2])
    }

    #[inline(always)]
    fn value<V: Double>([_, _, _, shift, share, df1, df2, _]: Constants<V>, draw: Draw<V>) -> V {
        let [below, above, z] = draw.variates;
        let above = ((z + shift) * share).fma(z + shift, above);
        with_boost(
            above * df2 / (below * df1),
            draw.boost.map(
                #[inline(always)]
                |boost| -boost,
            ),
        )
    }
}
