//! The standard normal quantile.
//!
//! Follows the change of variable in Giles, "Approximating the erfinv function" (2011): with
//! w = -ln(4t(1 - t)), one polynomial in w covers 99.9% of draws, and pieces in √w the rest.

use super::coefficients::{QUANTILE_32, QUANTILE_64, QUANTILE_TAIL_32, QUANTILE_TAIL_64};
use super::{by_width, horner, ln, ln_normal};
use crate::numeric::lanes::{Mask, Real};

/// The error bound of [`normal_quantile`].
pub const QUANTILE_ULPS: f64 = 4.0;

#[inline(always)]
fn product<V: Real>(t: V) -> V {
    t.fma(-t, t) * V::of(4.0)
}

/// The argument of the central polynomial.
#[inline(always)]
pub fn quantile_argument<V: Real>(t: V) -> V {
    V::of(-3.125) - ln_normal(product(t))
}

/// The z ≥ 0 that a standard normal exceeds with probability `t` in (0, 1/2].
#[inline(always)]
pub fn upper_quantile<V: Real>(t: V) -> V {
    upper_quantile_by(t, quantile_argument(t))
}

/// [`upper_quantile`], given its [`quantile_argument`].
#[inline(always)]
pub fn upper_quantile_by<V: Real>(t: V, argument: V) -> V {
    let centre = by_width::<V, _>(QUANTILE_64, QUANTILE_32);
    let mut z = horner(argument, centre) * t.fma(V::of(-2.0), V::of(1.0));
    // Just above exp(-6.25), where the central polynomial ends.
    let far = product(t).less(V::of(0.001931));
    if far.any() {
        let s = (-ln(product(t))).root();
        let mut beyond = far;
        for (k, &(start, middle, piece)) in
            by_width::<V, _>(QUANTILE_TAIL_64, QUANTILE_TAIL_32).iter().enumerate()
        {
            if k > 0 {
                beyond = beyond & V::of(start).at_most(s);
            }
            if beyond.any() {
                z = V::select(beyond, horner(s - V::of(middle), piece), z);
            }
        }
    }
    z
}

/// Φ⁻¹(u) within [`QUANTILE_ULPS`], subnormal `u` included: infinite at 0 and 1, NaN outside them.
#[inline(always)]
pub fn normal_quantile<V: Real>(u: V) -> V {
    let (zero, half) = (V::of(0.0), V::of(0.5));
    let lower = u.less(half);
    let t = V::select(lower, u, V::of(1.0) - u);
    let inside = zero.less(t);
    let edge = V::select(t.equals(zero), V::of(f64::INFINITY), V::of(f64::NAN));
    let z = V::select(inside, upper_quantile(V::select(inside, t, half)), edge);
    V::select(lower, -z, z)
}
