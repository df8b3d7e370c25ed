//! The natural logarithm and its relatives.
//!
//! All write x = 2^e (1 + f) with 1 + f in [√½, √2). In `f64`, ln(1 + f) = 2 atanh(s) with
//! s = f/(2 + f): one division buys a polynomial a third as long, and no table is needed.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2};

use super::coefficients::{LN_32, LN_64};
use super::{by_width, horner};
use crate::numeric::lanes::{Double, Real, Unsigned};

/// The error bound of [`ln`].
pub const LN_ULPS: f64 = 2.0;

/// The `e` and `f` of a positive normal number.
#[inline(always)]
pub(super) fn split<V: Real>(x: V) -> (V, V) {
    let start = V::of(FRAC_1_SQRT_2).bits();
    let shifted = x.bits().plus(V::of(1.0).bits().minus(start));
    let bias = by_width::<V, _>(1023.0, 127.0);
    let e = V::with_bits(shifted.shr(V::MANTISSA) | V::of(V::ROUNDER).bits()) - V::of(V::ROUNDER + bias);
    let mantissa = shifted & V::Bits::of((1 << V::MANTISSA) - 1);
    (e, V::with_bits(mantissa.plus(start)) - V::of(1.0))
}

/// Two factors whose product is ln(1 + f) - f.
#[inline(always)]
pub(super) fn curvature<V: Real>(f: V) -> (V, V) {
    if V::DOUBLE {
        let s = f / (f + V::of(2.0));
        let z = s * s;
        (s, z.fma(horner(z, LN_64), -f))
    } else {
        (f * f, horner(f, LN_32))
    }
}

#[inline(always)]
fn join<V: Real>(e: V, f: V) -> V {
    let (a, b) = curvature(f);
    e.fma(V::of(LN_2), a.fma(b, f))
}

/// ln x for positive, finite `x` that is not subnormal, within [`LN_ULPS`].
#[inline(always)]
pub fn ln_normal<V: Real>(x: V) -> V {
    let (e, f) = split(x);
    join(e, f)
}

/// [`split`] for a positive number that may be subnormal.
#[inline(always)]
pub(super) fn split_positive<V: Real>(x: V) -> (V, V) {
    let tiny = x.less(V::of(by_width::<V, _>(f64::MIN_POSITIVE, f32::MIN_POSITIVE as f64)));
    let (e, f) = split(V::select(tiny, x * V::of((1u64 << 60) as f64), x));
    (V::select(tiny, e - V::of(60.0), e), f)
}

/// A logarithm of any `x`, given its value `y` for an `x` that is positive and finite.
#[inline(always)]
pub(super) fn with_limits<V: Real>(x: V, y: V) -> V {
    let (zero, infinity) = (V::of(0.0), V::of(f64::INFINITY));
    let y = V::select(x.less(infinity), y, infinity);
    V::select(zero.less(x), y, V::select(x.equals(zero), -infinity, V::of(f64::NAN)))
}

/// ln x for any `x`, within [`LN_ULPS`]: minus infinity at zero, NaN below it.
#[inline(always)]
pub fn ln<V: Real>(x: V) -> V {
    let (e, f) = split_positive(x);
    with_limits(x, join(e, f))
}

/// [`ln_normal`] for a caller who knows `excess` = x - 1 to more digits than `x` holds.
#[inline(always)]
pub fn ln_near_one<V: Real>(x: V, excess: V) -> V {
    let (e, f) = split(x);
    join(e, V::select(e.equals(V::of(0.0)), excess, f))
}

/// ln(1 + t) for t > -1, with a relative error below 1e-15.
#[inline(always)]
pub fn ln_1p<V: Double>(t: V) -> V {
    ln_near_one(t + 1.0, t)
}

/// ln(1 + t) - t for t > -1, without cancellation: the relative error is below 1e-14.
#[inline(always)]
pub fn ln_1p_rest<V: Double>(t: V) -> V {
    let (e, f) = split(t + 1.0);
    let f = V::select(e.equals(V::of(0.0)), t, f);
    let (a, b) = curvature(f);
    a.fma(b, e.fma(V::of(LN_2), f - t))
}
