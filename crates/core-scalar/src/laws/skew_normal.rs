//! The skew-normal law.

use super::prelude::*;

family! {
    /// Azzalini's skew-normal law. With z = (x − loc)/scale, its density is 2 φ(z) Φ(shape · z)/scale.
    ///
    /// The method is from Henze, "A probabilistic representation of the 'skew-normal' distribution" (1986).
    #[derive(Copy)]
    SkewNormal(Plain<SkewNormal>) -> f64;
    new(loc: f64 in FINITE, scale: f64 in SPREAD, shape: f64 in FINITE) as in (0.0, 1.0, 4.0);
    limits: "all are finite, and `scale` is at least 0",
    example: "skew-normal(0, 1, 4)",
    summary: "a normal that leans right for a shape above 0",
    algorithm: "a folded normal plus a normal",
    ids: &[42],
}

impl Family for SkewNormal {
    type Steps = ByFormula;

    fn distribution([loc, scale, shape, _]: Numbers) -> Described {
        let shape = Limits(-1e100, 1e100).check("for a quantile, shape", shape)?;
        let logarithm = move |x: DoubleDouble, r: f64| {
            let z = shape * (x.minus(loc) / scale);
            // Where the normal's tail would underflow, its asymptotic series.
            let series = || (1..9).rev().fold(1.0, |sum, k| 1.0 - f64::from(2 * k - 1) / (z * z) * sum);
            let lean = match z > -35.0 {
                true => libm::log(libm::erfc(-z * std::f64::consts::FRAC_1_SQRT_2)),
                false => libm::log(series() * std::f64::consts::FRAC_2_PI.sqrt() / -z) - 0.5 * z * z,
            };
            lean + densities::ln_normal_ratio(x, r, loc, scale)
        };
        Density::new(loc, scale, logarithm).done()
    }
}

impl Formula for SkewNormal {
    const VARIATES: &[Variate] = &[Variate::Normal, Variate::Normal];

    #[inline(always)]
    fn setup<V: Double>([loc, scale, shape, _]: Numbers<V>) -> Constants<V> {
        // Beyond these the law is a half-normal, and the square would overflow.
        let shape = shape.greater(V::of(-1e150)).lesser(V::of(1e150));
        let even = V::of(1.0) / shape.fma(shape, V::of(1.0)).root();
        constants([loc, scale, shape * even, even])
    }

    #[inline(always)]
    fn value<V: Double>([loc, scale, folded, even, ..]: Constants<V>, draw: Draw<V>) -> V {
        draw.variates[0].magnitude().fma(folded, draw.variates[1] * even).fma(scale, loc)
    }
}
