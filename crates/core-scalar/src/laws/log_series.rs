//! The logarithmic series law.

use super::geometric::trials;
use super::prelude::*;

family! {
    /// The logarithmic series law: P(k) = −p^k/(k ln(1 − p)) for k ≥ 1.
    ///
    /// The method is a geometric count whose chance is (1 − p)^U, from Kemp, "Efficient generation of
    /// logarithmically distributed pseudo-random variables" (1981).
    #[derive(Copy)]
    LogSeries(Plain<LogSeries, u64>) -> u64;
    new(p: f64 in RATIO) as in (0.6);
    limits: "0 ≤ `p` < 1",
    example: "log-series(0.6)",
    summary: "counts from 1, with P(k) in proportion to p^k/k",
    algorithm: "a geometric count of a random chance",
}

const RATIO: Limits = Limits(0.0, 1.0 - f64::EPSILON / 2.0);

impl Family for LogSeries {
    type Steps = ByFormula;

    fn distribution([p, ..]: Numbers) -> Described {
        let slope = libm::log(p);
        Density::new(1.0, p, move |k, r| k.minus(r) * slope - libm::log(k.near / r))
            .counts(1.0, f64::INFINITY)
    }
}

impl Formula for LogSeries {
    const VARIATES: &[Variate] = &[Variate::Exponential, Variate::Word];

    #[inline(always)]
    fn setup<V: Double>([p, ..]: Numbers<V>) -> Constants<V> {
        constants([ln_near_one(V::of(1.0) - p, -p)])
    }

    #[inline(always)]
    fn value<V: Double>([ln_rest, ..]: Constants<V>, draw: Draw<V>) -> V {
        let key = draw.variates[1].bits();
        let chance = exp(V::unit(key) * ln_rest);
        let rate = -ln_near_one((V::of(1.0) - chance).greater(V::of(1e-300)), -chance);
        V::with_bits(trials(draw.variates[0], V::of(1.0) / rate, chance.less(V::of(1e-13)), key))
    }
}
