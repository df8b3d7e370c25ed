//! The Fréchet law.

use super::prelude::*;
use super::weibull::Weibull;

family! {
    /// The Fréchet law of the maximum. With z = x/scale, its density is (shape/x) z^−shape exp(−z^−shape) for x
    /// > 0.
    ///
    /// The method is inversion: see Devroye, *Non-Uniform Random Variate Generation* (1986), chapter 2.
    #[derive(Copy)]
    Frechet(Plain<Frechet>) -> f64;
    new(shape: f64 in POSITIVE, scale: f64 in RATE = 1.0) as in (3.0, 1.0);
    limits: "both are finite, `shape` is above 0, and `scale` is at least 1e-308",
    example: "frechet(3)",
    summary: "with CDF exp(-(x/scale)^-shape)",
    algorithm: "a power of an exponential",
    ids: &[41],
}

impl Family for Frechet {
    type Steps = ByFormula;

    fn distribution([shape, scale, ..]: Numbers) -> Described {
        densities::gumbel(0.0, 1.0 / densities::shape("shape", shape)?).raised(scale).done()
    }
}

/// It is a Weibull of a negative shape.
impl Formula for Frechet {
    const VARIATES: &[Variate] = Weibull::VARIATES;

    #[inline(always)]
    fn setup<V: Double>(parameters: Numbers<V>) -> Constants<V> {
        let [power, scale, ..] = Weibull::setup(parameters);
        constants([-power, scale])
    }

    #[inline(always)]
    fn value<V: Double>(setup: Constants<V>, draw: Draw<V>) -> V {
        Weibull::value(setup, draw)
    }
}
