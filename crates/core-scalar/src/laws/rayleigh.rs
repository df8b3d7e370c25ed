//! The Rayleigh law.

use super::prelude::*;

family! {
    /// The Rayleigh law, with mode `scale`. With z = x/scale, its density is z exp(−z²/2)/scale for x > 0.
    ///
    /// The method is inversion: see Devroye, *Non-Uniform Random Variate Generation* (1986), chapter 2.
    #[derive(Copy)]
    Rayleigh(Plain<Rayleigh>) -> f64;
    new(scale: f64 in SPREAD = 1.0) as in (1.0);
    limits: "`scale` is finite and at least 0",
    example: "rayleigh",
    summary: "the length of a pair of normals",
    algorithm: "the root of an exponential",
    ids: &[31],
}

impl Family for Rayleigh {
    type Steps = ByFormula;
    const SINGLES: Singles = Singles::OfDefault;

    fn distribution([scale, ..]: Numbers) -> Described {
        let logarithm = move |x: DoubleDouble, r: f64| {
            densities::ln_ratio(x.near, r) + densities::ln_normal_ratio(x, r, 0.0, scale)
        };
        Density::new(scale, scale, logarithm).positive([2.0, FASTER])
    }

    #[inline(always)]
    fn rescale(x: f32, [scale, ..]: Numbers) -> f32 {
        (f64::from(x) * scale.abs()) as f32
    }
}

impl Formula for Rayleigh {
    const VARIATES: &[Variate] = &[Variate::Exponential];

    #[inline(always)]
    fn value<V: Double>([scale, ..]: Constants<V>, draw: Draw<V>) -> V {
        (draw.variates[0] * 2.0).root() * scale.magnitude()
    }
}
