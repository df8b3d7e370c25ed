//! The Weibull law.

use super::prelude::*;

family! {
    /// The Weibull law. With z = x/scale, its density is (shape/x) z^shape exp(−z^shape) for x > 0.
    ///
    /// The method is inversion: see Devroye, *Non-Uniform Random Variate Generation* (1986), chapter 2.
    #[derive(Copy)]
    Weibull(Plain<Weibull>) -> f64;
    new(shape: f64 in POSITIVE, scale: f64 in RATE = 1.0) as in (1.5, 1.0);
    limits: "both are finite, `shape` is above 0, and `scale` is at least 1e-308",
    example: "weibull(1.5)",
    summary: "with CDF 1 - exp(-(x/scale)^shape)",
    algorithm: "a power of an exponential",
    ids: &[29],
}

impl Family for Weibull {
    type Steps = ByFormula;

    fn distribution([shape, scale, ..]: Numbers) -> Described {
        densities::gumbel(0.0, -1.0 / densities::shape("shape", shape)?).raised(scale).done()
    }
}

impl Formula for Weibull {
    const VARIATES: &[Variate] = &[Variate::Exponential];

    #[inline(always)]
    fn setup<V: Double>([shape, scale, ..]: Numbers<V>) -> Constants<V> {
        constants([(V::of(1.0) / shape).lesser(V::of(f64::MAX)), scale])
    }

    #[inline(always)]
    fn value<V: Double>([power, scale, ..]: Constants<V>, draw: Draw<V>) -> V {
        times_exp(scale, ln_normal(draw.variates[0]) * power)
    }
}
