//! Logarithms: of 1 + x, to the bases 2 and 10, and to more digits than a double holds.

use std::f64::consts::LN_2;

use super::exact::{ordered_sum, over, product, product_plus, rounded, times};
use crate::numeric::lanes::Double;
use crate::numeric::math::coefficients::{
    LN_2_PARTS, LOG2_E_PARTS, LOG10_E_PARTS, PRECISE_LN, TWO_THIRDS_PARTS,
};
use crate::numeric::math::horner;
use crate::numeric::math::ln::{curvature, split, split_positive, with_limits};

/// ln x as a pair, for positive and finite `x`, with a relative error near 2^-65.
///
/// With x = 2^e (1 + f) and s = f/(2 + f), it is e ln 2 + 2s + s³ (2/3 + a polynomial in s²).
#[inline(always)]
pub(super) fn precise_ln<V: Double>(x: V) -> (V, V) {
    let (e, f) = split_positive(x);
    let (s, s_rest) = over((f, V::of(0.0)), ordered_sum(V::of(2.0), f));
    let (z, z_rest) = product(s, s);
    let series = horner(z, PRECISE_LN);
    let (factor, factor_rest) = product_plus(z, series, TWO_THIRDS_PARTS[0]);
    let factor_rest = z_rest.fma(series, factor_rest + TWO_THIRDS_PARTS[1]);
    let (cube, cube_rest) = product(s, z);
    let (cubic, cubic_rest) = times((cube, z_rest.fma(s, cube_rest)), (factor, factor_rest));

    // The slope of 2 atanh(s) is 2/(1 − z).
    let slope = z.fma(z, z).fma(V::of(2.0), V::of(2.0));
    let (fraction, fraction_rest) = ordered_sum(s + s, cubic);
    let fraction_rest = s_rest.fma(slope, cubic_rest) + fraction_rest;

    let (octaves, octaves_rest) = product(e, V::of(LN_2_PARTS[0]));
    let octaves_rest = e.fma(V::of(LN_2_PARTS[1]), octaves_rest);
    let (near, rest) = ordered_sum(octaves, fraction);
    ordered_sum(near, rest + (octaves_rest + fraction_rest))
}

/// ln x times a constant that is given in two parts.
#[inline(always)]
fn scaled_ln<V: Double>(x: V, [near, rest]: [f64; 2]) -> V {
    with_limits(x, rounded(times(precise_ln(x), (V::of(near), V::of(rest)))))
}

/// The logarithm to base 2, within 0.51 ulp, and so exact at the powers of 2.
#[inline(always)]
pub fn log2<V: Double>(x: V) -> V {
    scaled_ln(x, LOG2_E_PARTS)
}

/// The logarithm to base 10, within 0.51 ulp, and so exact at the powers of 10.
#[inline(always)]
pub fn log10<V: Double>(x: V) -> V {
    scaled_ln(x, LOG10_E_PARTS)
}

/// ln(1 + x) for any `x`, within 2 ulp.
#[inline(always)]
pub fn ln_1p<V: Double>(x: V) -> V {
    let zero = V::of(0.0);
    let sum = x + 1.0;
    let (e, f) = split(sum);
    let is_near_one = e.equals(zero);
    let f = V::select(is_near_one, x, f);
    // What the logarithm loses when 1 + x is rounded.
    let lost = V::select(is_near_one, zero, (x - (sum - 1.0)) / sum);
    let (a, b) = curvature(f);
    let y = e.fma(V::of(LN_2), f + a.fma(b, e.fma(V::of(LN_2_PARTS[1]), lost)));
    V::select(x.equals(zero), x, with_limits(sum, y))
}
