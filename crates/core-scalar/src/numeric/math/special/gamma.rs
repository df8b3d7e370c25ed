//! The logarithm of the gamma function.

use super::exact::{product, product_plus, sum};
use super::logarithms::precise_ln;
use crate::numeric::lanes::{Double, mend};
use crate::numeric::math::coefficients::{LN_GAMMA, LN_GAMMA_SLOPE_PARTS, LN_ROOT_2_PI_PARTS, STIRLING};
use crate::numeric::math::horner;

/// Stirling's formula serves from here on.
const STIRLING_START: f64 = 4.5;

/// ln |Γ(x)|, within 2 ulp for positive `x`.
///
/// For negative `x` it is a difference, which vanishes twice between most pairs of poles. The error is then within 4 ulp
/// of the largest of 1, the result and ln Γ(1 − x).
#[inline(always)]
pub fn ln_gamma<V: Double>(x: V) -> V {
    let one = V::of(1.0);
    // With x = n + w, Γ(x) is Γ(2 + w) over a factor if n is 0 or 1, and times a factor if n is 2, 3 or 4.
    let n = (x + V::ROUNDER) - V::ROUNDER;
    let w = x - n;
    let is_below_two = n.less(V::of(2.0));
    let is_large = V::of(STIRLING_START).at_most(x);
    let divisor = V::select(n.less(one), x.fma(x, x), x);
    let multiplier = V::select(n.equals(V::of(3.0)), x - 1.0, (x - 1.0) * (x - 2.0));
    let factor = V::select(is_below_two, divisor, V::select(n.equals(V::of(2.0)), one, multiplier));
    let (ln, ln_rest) = precise_ln(V::select(is_large, x, factor));

    let (slope, slope_rest) = product_plus(w, horner(w, LN_GAMMA), LN_GAMMA_SLOPE_PARTS[0]);
    let (shifted, shifted_rest) = product(w, slope);
    let shifted_rest = w.fma(slope_rest + LN_GAMMA_SLOPE_PARTS[1], shifted_rest);
    let direction = V::select(is_below_two, -one, one);
    let (near, rest) = sum(shifted, ln * direction);
    let small = near + ln_rest.fma(direction, shifted_rest + rest);

    // Stirling's formula is x (ln x − 1) − (ln x)/2 + ln √(2π).
    let r = one / x;
    let rest = r.fma(horner(r * r, STIRLING), (x - 0.5).fma(ln_rest, V::of(LN_ROOT_2_PI_PARTS[1])));
    let large = x.fma(ln - 1.0, ln.fma(V::of(-0.5), V::of(LN_ROOT_2_PI_PARTS[0])) + rest);

    let is_usual = V::of(0.0).less(x) & x.less(V::of(f64::INFINITY));
    mend(V::select(is_large, large, small), !is_usual, x, |_, x| libm::lgamma(x))
}
