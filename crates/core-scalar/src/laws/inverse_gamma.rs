//! The inverse gamma law.

use super::prelude::*;
use crate::methods::steps::standard_gamma::boosted;

family! {
    /// The inverse gamma law, with density proportional to x^(−shape − 1) exp(−scale/x) for x > 0.
    ///
    /// The method divides the scale by a gamma from Marsaglia and Tsang, "A simple method for generating gamma
    /// variables" (2000).
    #[derive(Copy)]
    InverseGamma(Plain<InverseGamma>) -> f64;
    new(shape: f64 in POSITIVE, scale: f64 in RATE = 1.0) as in (3.0, 1.0);
    limits: "both are finite, `shape` is above 0, and `scale` is at least 1e-308",
    example: "inverse-gamma(3)",
    summary: "scale over a standard gamma",
    algorithm: "the reciprocal of a gamma",
    ids: &[52],
}

impl Family for InverseGamma {
    type Steps = ByFormula;

    /// It gives the density of the logarithm, measured from the mode of that for a shape of at least 1.
    fn distribution([shape, scale, ..]: Numbers) -> Described {
        let divisor = densities::shape("shape", shape)?.max(1.0);
        let unit =
            Limits(1e-300, f64::MAX).check("for a quantile, scale / max(shape, 1)", scale / divisor)?;
        let logarithm = move |y: DoubleDouble, _| {
            let excess = libm::expm1(-y.near);
            if shape >= 1.0 && excess.abs() < 0.4 {
                shape * densities::deviance(1.0 + excess, excess)
            } else {
                -shape * y.near - divisor * excess
            }
        };
        Density::new(0.0, 1.0 / divisor.sqrt(), logarithm).raised(unit).done()
    }
}

impl Formula for InverseGamma {
    const VARIATES: &[Variate] = &[Variate::Gamma];

    /// The boost comes last, so a gamma that would underflow still gives the right value.
    #[inline(always)]
    fn value<V: Double>([_, scale, ..]: Constants<V>, draw: Draw<V>) -> V {
        let quotient = scale / draw.variates[0];
        match draw.boost {
            Some(boost) => boosted(quotient, -boost),
            None => quotient,
        }
    }
}
