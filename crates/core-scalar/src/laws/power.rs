//! The power law on the unit interval.

use super::prelude::*;

family! {
    /// The power function law, with density a x^(a − 1) on [0, 1].
    ///
    /// The method is inversion: see Devroye, *Non-Uniform Random Variate Generation* (1986), chapter 2.
    #[derive(Copy)]
    Power(Plain<Power>) -> f64;
    new(a: f64 in POSITIVE) as in (2.5);
    limits: "`a` is finite and above 0",
    example: "power(2.5)",
    summary: "on [0, 1], with CDF x^a",
    algorithm: "e to the power of minus an exponential",
    ids: &[40],
}

impl Family for Power {
    type Steps = ByFormula;

    fn distribution([a, ..]: Numbers) -> Described {
        densities::exponential(-1.0 / densities::shape("a", a)?).raised(1.0).done()
    }
}

impl Formula for Power {
    const VARIATES: &[Variate] = &[Variate::Exponential];

    #[inline(always)]
    fn setup<V: Double>([a, ..]: Numbers<V>) -> Constants<V> {
        constants([V::of(-1.0) / a])
    }

    #[inline(always)]
    fn value<V: Double>([power, ..]: Constants<V>, draw: Draw<V>) -> V {
        exp(draw.variates[0] * power)
    }
}
