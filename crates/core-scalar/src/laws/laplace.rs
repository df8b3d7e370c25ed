//! The Laplace law.

use super::prelude::*;

family! {
    /// The Laplace law. With z = (x − loc)/scale, its density is exp(−|z|)/(2 scale).
    ///
    /// The method is an exponential with a random sign: see Devroye, *Non-Uniform Random Variate Generation*
    /// (1986), chapter 9.
    #[derive(Copy)]
    Laplace(Plain<Laplace>) -> f64;
    new(loc: f64 in FINITE = 0.0, scale: f64 in SPREAD = 1.0) as in (0.0, 1.0);
    limits: "both are finite, and `scale` is at least 0",
    example: "laplace",
    summary: "the two-sided exponential",
    algorithm: "an exponential with a sign",
    ids: &[26],
}

impl Family for Laplace {
    type Steps = ByFormula;
    const SINGLES: Singles = Singles::OfDefault;

    fn distribution([loc, scale, ..]: Numbers) -> Described {
        Density::new(loc, scale, move |x, r| -x.minus(r).abs() / scale).done()
    }

    #[inline(always)]
    fn rescale(x: f32, [loc, scale, ..]: Numbers) -> f32 {
        (f64::from(x) * scale + loc) as f32
    }
}

impl Formula for Laplace {
    const VARIATES: &[Variate] = &[Variate::Exponential];
    const READS_WORD: bool = true;

    /// The sign is bit 11, which the ziggurat leaves spare.
    #[inline(always)]
    fn value<V: Double>([loc, scale, ..]: Constants<V>, draw: Draw<V>) -> V {
        draw.variates[0].flip(draw.word.shl(52)) * scale + loc
    }
}
