//! The Pareto law.

use super::prelude::*;

family! {
    /// The Pareto law, with density (shape/x) (scale/x)^shape for x ≥ scale.
    ///
    /// The method is inversion: see Devroye, *Non-Uniform Random Variate Generation* (1986), chapter 2.
    #[derive(Copy)]
    Pareto(Plain<Pareto>) -> f64;
    new(shape: f64 in POSITIVE, scale: f64 in RATE = 1.0) as in (3.0, 1.0);
    limits: "both are finite, `shape` is above 0, and `scale` is at least 1e-308",
    example: "pareto(3)",
    summary: "a power law that starts at scale",
    algorithm: "e to the power of an exponential",
    ids: &[30],
}

impl Family for Pareto {
    type Steps = ByFormula;

    fn distribution([shape, scale, ..]: Numbers) -> Described {
        densities::exponential(1.0 / densities::shape("shape", shape)?).raised(scale).done()
    }

    #[inline(always)]
    fn support([_, scale, ..]: Numbers) -> [f64; 2] {
        [scale, f64::INFINITY]
    }
}

impl Formula for Pareto {
    const VARIATES: &[Variate] = &[Variate::Exponential];

    #[inline(always)]
    fn setup<V: Double>([shape, scale, ..]: Numbers<V>) -> Constants<V> {
        constants([(V::of(1.0) / shape).lesser(V::of(f64::MAX)), scale])
    }

    #[inline(always)]
    fn value<V: Double>([power, scale, ..]: Constants<V>, draw: Draw<V>) -> V {
        times_exp(scale, draw.variates[0] * power)
    }
}
