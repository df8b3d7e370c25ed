//! Powers, the hypotenuse and the hyperbolic tangent.

use std::f64::consts::LOG2_E;

use super::exact::{over, product, product_plus, rounded, sum};
use super::logarithms::precise_ln;
use crate::numeric::lanes::Double;
use crate::numeric::math::coefficients::{LN_2_PARTS, PRECISE_EXP};
use crate::numeric::math::horner;
use crate::numeric::math::ln::with_limits;

/// Beyond this size of x, e^x is zero or infinite.
const EXP_REACH: f64 = 750.0;

/// 2^n, where that is a normal number.
#[inline(always)]
pub(super) const fn two_to(n: i64) -> f64 {
    f64::from_bits(((n + 1023) as u64) << 52)
}

/// The exponential of a pair within [`EXP_REACH`], as a pair near 1 and the exponent of 2 that scales it.
/// The relative error is near 2^-56.
#[inline(always)]
pub(super) fn precise_exp<V: Double>((x, x_rest): (V, V)) -> ((V, V), V) {
    let n = x.fma(V::of(LOG2_E), V::of(V::ROUNDER)) - V::ROUNDER;
    let r = n.fma(V::of(-LN_2_PARTS[0]), x);
    let r_rest = n.fma(V::of(-LN_2_PARTS[1]), x_rest);
    // The last two steps of Horner's rule keep their rounding errors.
    let (slope, slope_rest) = product_plus(r, r.fma(horner(r, PRECISE_EXP), V::of(0.5)), 1.0);
    let (near, rest) = product_plus(r, slope, 1.0);
    ((near, near.fma(r_rest, r.fma(slope_rest, rest))), n)
}

/// x to the power y, within 1 ulp. A result that a double can hold is exact, and the square is `x * x`.
#[inline(always)]
pub fn pow<V: Double>(x: V, y: V) -> V {
    let zero = V::of(0.0);
    let one = V::of(1.0);
    let infinity = V::of(f64::INFINITY);
    let size = x.magnitude();

    let (ln, ln_rest) = precise_ln(size);
    let (exponent, rest) = product(y, with_limits(size, ln));
    let rest = V::select(exponent.magnitude().less(V::of(EXP_REACH)), y.fma(ln_rest, rest), zero);
    let exponent = V::of(-EXP_REACH).greater(V::of(EXP_REACH).lesser(exponent));
    let (fraction, n) = precise_exp((exponent, rest));
    let power = rounded(fraction).scale(n);

    let is_whole = y.round_down().equals(y);
    let half = y * 0.5;
    let is_odd = is_whole & half.round_down().less(half);
    let power = V::select(is_odd, power.flip(x.bits()), power);
    let is_complex = x.less(zero) & size.less(infinity) & !is_whole;
    let power = V::select(is_complex, V::of(f64::NAN), power);
    let is_one = y.equals(zero) | x.equals(one) | (size.equals(one) & y.magnitude().equals(infinity));
    V::select(is_one, one, V::select(y.equals(V::of(2.0)), x * x, power))
}

/// √(x² + y²) within 1.5 ulp, with no overflow or underflow on the way.
#[inline(always)]
pub fn hypot<V: Double>(x: V, y: V) -> V {
    let one = V::of(1.0);
    let infinity = V::of(f64::INFINITY);
    let (x, y) = (x.magnitude(), y.magnitude());
    let is_ordered = x.less(y);
    let long = V::select(is_ordered, y, x);
    let short = V::select(is_ordered, x, y);

    let is_huge = V::of(two_to(400)).less(long);
    let is_tiny = long.less(V::of(two_to(-400)));
    let (up, down) = (V::of(two_to(600)), V::of(two_to(-600)));
    let factor = V::select(is_huge, down, V::select(is_tiny, up, one));
    let inverse = V::select(is_huge, up, V::select(is_tiny, down, one));
    let (long, short) = (long * factor, short * factor);
    let length = long.fma(long, short * short).root() * inverse;
    V::select(x.equals(infinity) | y.equals(infinity), infinity, length)
}

/// The hyperbolic tangent, within 1 ulp. It is m/(m + 2), with m = e^(2x) − 1.
#[inline(always)]
pub fn tanh<V: Double>(x: V) -> V {
    // From 20 on, the result rounds to 1.
    let size = V::of(20.0).lesser(x.magnitude());
    let ((near, rest), n) = precise_exp((size + size, V::of(0.0)));
    let unit = V::of(1.0).scale(n);
    let (m, m_rest) = sum(near.fma(unit, V::of(-1.0)), rest * unit);
    let (divisor, divisor_rest) = sum(m, V::of(2.0));
    rounded(over((m, m_rest), (divisor, divisor_rest + m_rest))).flip(x.bits())
}
