//! Gumbel's law.

use super::prelude::*;

family! {
    /// Gumbel's law of the maximum. With z = (x − loc)/scale, its density is exp(−z − exp(−z))/scale.
    ///
    /// The method is inversion: see Devroye, *Non-Uniform Random Variate Generation* (1986), chapter 2.
    #[derive(Copy)]
    Gumbel(Plain<Gumbel>) -> f64;
    new(loc: f64 in FINITE = 0.0, scale: f64 in SPREAD = 1.0) as in (0.0, 1.0);
    limits: "both are finite, and `scale` is at least 0",
    example: "gumbel",
    summary: "Gumbel's law of the maximum",
    algorithm: "the logarithm of an exponential",
    ids: &[28],
}

impl Family for Gumbel {
    type Steps = ByFormula;
    const SINGLES: Singles = Singles::OfDefault;

    fn distribution([loc, scale, ..]: Numbers) -> Described {
        densities::gumbel(loc, scale).done()
    }

    #[inline(always)]
    fn rescale(x: f32, [loc, scale, ..]: Numbers) -> f32 {
        (f64::from(x) * scale + loc) as f32
    }
}

impl Formula for Gumbel {
    const VARIATES: &[Variate] = &[Variate::Exponential];

    #[inline(always)]
    fn value<V: Double>([loc, scale, ..]: Constants<V>, draw: Draw<V>) -> V {
        ln_normal(draw.variates[0]) * -scale + loc
    }
}
