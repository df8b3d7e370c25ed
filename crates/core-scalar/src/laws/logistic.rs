//! The logistic law.

use super::prelude::*;

family! {
    /// The logistic law. With z = (x − loc)/scale, its density is exp(−z)/(scale (1 + exp(−z))²).
    ///
    /// The method is inversion: see Devroye, *Non-Uniform Random Variate Generation* (1986), chapter 2.
    #[derive(Copy)]
    Logistic(Plain<Logistic>) -> f64;
    new(loc: f64 in FINITE = 0.0, scale: f64 in SPREAD = 1.0) as in (0.0, 1.0);
    limits: "both are finite, and `scale` is at least 0",
    example: "logistic",
    summary: "with the logistic function as its CDF",
    algorithm: "inversion",
    ids: &[27],
}

impl Family for Logistic {
    type Steps = ByFormula;
    const SINGLES: Singles = Singles::OfDefault;

    fn distribution([loc, scale, ..]: Numbers) -> Described {
        let logarithm = move |x: DoubleDouble, r: f64| {
            -x.minus(r).abs() / scale - 2.0 * libm::log1p(libm::exp(-x.minus(loc).abs() / scale))
        };
        Density::new(loc, scale, logarithm).done()
    }

    #[inline(always)]
    fn rescale(x: f32, [loc, scale, ..]: Numbers) -> f32 {
        (f64::from(x) * scale + loc) as f32
    }
}

impl Formula for Logistic {
    #[inline(always)]
    fn value<V: Double>([loc, scale, ..]: Constants<V>, draw: Draw<V>) -> V {
        let t = folded_unit::<V>(draw.word);
        ln_normal(t / (V::of(1.0) - t)).flip(draw.word) * scale + loc
    }
}
