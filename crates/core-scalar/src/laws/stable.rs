//! The stable laws.
//!
//! For an angle V uniform on (−π/2, π/2), an exponential W, T = tan(π alpha/2) and ε = 1 − alpha, the method is
//!
//! ```text
//! (sin αV + βT cos αV)/cos V · ((cos εV + βT sin εV)/(W cos V))^(ε/α)
//! ```
//!
//! Departures:
//!
//! - V is π/2 − πt or its negative, for t up to 1/2, and each sine is expanded about that end. Both tails then
//!   keep their digits, even the light one of beta = ±1, where the plain sums cancel.
//! - Angles are in turns, so T is right to the last digits beside alpha = 1.

use std::f64::consts::FRAC_2_PI;

use super::prelude::*;

family! {
    /// The stable law in the form S1, which is SciPy's default. With s = scale · t, its characteristic function
    /// is exp(i loc t − |s|^alpha (1 − i beta sign(t) T)), where T = tan(π alpha/2), or −(2/π) ln |t| at alpha
    /// = 1. In this form a skewed law moves off to infinity as alpha nears 1.
    ///
    /// The method is from Chambers, Mallows and Stuck, "A method for simulating stable random variables"
    /// (1976).
    #[derive(Copy)]
    Stable(Plain<Stable>) -> f64;
    new(alpha: f64 in INDEX, beta: f64 in SKEW, loc: f64 in FINITE = 0.0, scale: f64 in SCALE = 1.0) as in (1.5, 0.5, 0.0, 1.0);
    limits: "1e-100 ≤ `alpha` ≤ 2, −1 ≤ `beta` ≤ 1, `loc` is finite, and 0 ≤ `scale` ≤ 1e250",
    example: "stable(1.5, 0.5)",
    summary: "with tails of index alpha, skewed by beta, in the form S1",
    algorithm: "Chambers–Mallows–Stuck",
    ids: &[47],
    quantile: false,
}

const INDEX: Limits = Limits(1e-100, 2.0);
const SKEW: Limits = Limits(-1.0, 1.0);
/// The first factor is scaled before the second, which may be small, and must not overflow.
const SCALE: Limits = Limits(0.0, 1e250);

impl Family for Stable {
    type Steps = ByFormula;

    fn distribution(_: Numbers) -> Described {
        Err(crate::quantile::no_quantile())
    }
}

impl Formula for Stable {
    const VARIATES: &[Variate] = &[Variate::Exponential, Variate::Word];

    #[inline(always)]
    fn setup<V: Double>([alpha, beta, mut loc, scale]: Numbers<V>) -> Constants<V> {
        let ((sin, cos), is_one) = (sin_cos_turn(alpha * 0.25), alpha.equals(V::of(1.0)));
        if is_one.any() {
            let drift = beta * FRAC_2_PI * scale * ln(scale.greater(V::of(5e-324)));
            loc = V::select(is_one, loc + drift, loc);
        }
        let lean = V::select(is_one, V::of(0.0), sin * sin / cos);
        [alpha, beta, loc, scale, sin, cos, lean, (V::of(1.0) - alpha) / (alpha * 3.0)]
    }

    #[inline(always)]
    fn value<V: Double>([alpha, beta, loc, scale, sin, cos, lean, power]: Constants<V>, draw: Draw<V>) -> V {
        let (word, is_one) = (draw.variates[1].bits(), alpha.equals(V::of(1.0)));
        let (t, beta) = (folded_unit::<V>(word), beta.flip(word));
        let (a, b) = ((beta + 1.0) * sin, beta.fma(lean, -cos));
        let (s, c) = sin_cos_turn(alpha * t * 0.5);
        let (s_rest, c_rest) = sin_cos_turn((V::of(1.0) - alpha) * t * 0.5);
        let per_cos = V::of(1.0) / s.fma(c_rest, c * s_rest);
        let level = (beta * -2.0).fma(t, beta + 1.0);
        let ln_base =
            ln_normal(V::select(is_one, level, a.fma(c_rest, -b * s_rest)) * per_cos / draw.variates[0]);
        let front = V::select(
            is_one,
            (level * c).fma(per_cos, beta * FRAC_2_PI * ln_base),
            a.fma(c, b * s) * per_cos,
        );
        // In three finite factors, the product overflows only where the value does, and 0 stays 0.
        let third = exp((ln_base * power).lesser(V::of(709.0)));
        (front.flip(word) * scale * third * third).fma(third, loc)
    }
}
