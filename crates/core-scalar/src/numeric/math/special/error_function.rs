//! The error function and its complement.

use super::exact::{ordered_sum, over, product, rounded, sum, times};
use super::powers::precise_exp;
use crate::numeric::lanes::Double;
use crate::numeric::math::coefficients::{ERF, ERFC};
use crate::numeric::math::horner;

/// Below this size of x, a polynomial gives erf. From it on, [`tail`] gives erfc.
const TAIL_START: f64 = 0.75;

/// From here on, erfc rounds to 0.
const TAIL_END: f64 = 27.3;

/// erfc |x|, for |x| from [`TAIL_START`].
///
/// (1 + 2x) e^(x²) erfc x stays between 1.1 and 1.3, and one polynomial in (x − 4)/(x + 4) covers all of it.
#[inline(always)]
fn tail<V: Double>(x: V) -> V {
    let one = V::of(1.0);
    let x = V::of(TAIL_END).lesser(x.magnitude());
    let level = ordered_sum(one, horner((x - 4.0) / (x + 4.0), ERFC));
    let (bell, n) = precise_exp(product(-x, x));
    let fraction = rounded(over(times(level, bell), ordered_sum(x + x, one)));
    // The fraction is above 1/100, so the first of the two steps of `scale` is still exact.
    fraction.scale(n)
}

/// The error function, within 1.5 ulp.
#[inline(always)]
pub fn erf<V: Double>(x: V) -> V {
    let central = x.fma(horner(x * x, ERF), x);
    V::select(x.magnitude().less(V::of(TAIL_START)), central, (V::of(1.0) - tail(x)).flip(x.bits()))
}

/// 1 − erf x, within 2 ulp however small it is.
#[inline(always)]
pub fn erfc<V: Double>(x: V) -> V {
    let (near, rest) = sum(V::of(1.0), -x);
    let central = near + (-x).fma(horner(x * x, ERF), rest);
    let tail = tail(x);
    let outer = V::select(x.less(V::of(0.0)), V::of(2.0) - tail, tail);
    V::select(x.magnitude().less(V::of(TAIL_START)), central, outer)
}
