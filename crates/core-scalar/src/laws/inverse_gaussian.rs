//! The inverse Gaussian law.
//!
//! A squared normal fixes two roots, mean/r and mean · r. The paper finds the smaller by a subtraction that cancels
//! when the shape is small; here r is a sum of positive terms.

use super::prelude::*;

family! {
    /// The inverse Gaussian or Wald law, with density √(shape/(2πx³)) exp(−shape (x − mean)²/(2 mean² x)) for x >
    /// 0.
    ///
    /// The method is from Michael, Schucany and Haas, "Generating random variates using transformations with
    /// multiple roots" (1976).
    #[derive(Copy)]
    InverseGaussian(Plain<InverseGaussian>) -> f64;
    new(mean: f64 in POSITIVE, shape: f64 in POSITIVE) as in (1.0, 3.0);
    limits: "both are finite and above 0, and `mean / shape` is at most 1e300",
    example: "inverse-gaussian(1, 3)",
    summary: "the Wald law, with variance mean^3/shape",
    algorithm: "Michael–Schucany–Haas",
    ids: &[33],
}

impl Family for InverseGaussian {
    type Steps = ByFormula;

    fn distribution([mean, shape, ..]: Numbers) -> Described {
        let ratio = Limits(1e-15, 1e15).check("for a quantile, shape / mean", shape / mean)?;
        let logarithm = move |x: DoubleDouble, r: f64| {
            let change = x.minus(mean);
            -1.5 * densities::ln_ratio(x.near, r) - 0.5 * ratio * (change / mean) * (change / x.near)
        };
        let mode = mean / (libm::hypot(1.0, 1.5 / ratio) + 1.5 / ratio);
        Density::new(mode, mode / (1.0 + ratio).sqrt(), logarithm).positive([FASTER; 2])
    }

    #[inline(always)]
    fn check([mean, shape, ..]: Numbers, judge: &mut impl Judge) {
        judge.within(Limits(0.0, 1e300), "mean / shape", mean / shape);
    }
}

impl Formula for InverseGaussian {
    const VARIATES: &[Variate] = &[Variate::Normal, Variate::Word];

    #[inline(always)]
    fn setup<V: Double>([mean, shape, ..]: Numbers<V>) -> Constants<V> {
        constants([mean, (mean / shape * 0.5).root()])
    }

    #[inline(always)]
    fn value<V: Double>([mean, spread, ..]: Constants<V>, draw: Draw<V>) -> V {
        let s = draw.variates[0].magnitude() * spread;
        let r = s.fma(s + s.fma(s, V::of(2.0)).root(), V::of(1.0));
        let is_larger = (fine_unit::<V>(draw.variates[1].bits()) * (r + 1.0)).less(V::of(1.0));
        V::select(is_larger, r * mean, mean / r)
    }
}
