//! Arithmetic that keeps its rounding errors.
//!
//! A pair `(near, rest)` stands for the unrounded sum of the two. Unlike a
//! [`DoubleDouble`](crate::numeric::double_double::DoubleDouble), it has lanes, and it means nothing after an overflow.

use crate::numeric::lanes::Double;

/// a + b, exactly.
#[inline(always)]
pub fn sum<V: Double>(a: V, b: V) -> (V, V) {
    let near = a + b;
    let part = near - a;
    (near, (a - (near - part)) + (b - part))
}

/// [`sum`], where `large` is zero or no smaller in size than `small`.
#[inline(always)]
pub fn ordered_sum<V: Double>(large: V, small: V) -> (V, V) {
    let near = large + small;
    (near, (large - near) + small)
}

/// a b, exactly.
#[inline(always)]
pub fn product<V: Double>(a: V, b: V) -> (V, V) {
    let near = a * b;
    (near, a.fma(b, -near))
}

/// a b + `term`, where the result is within a factor of 2 of `term`.
#[inline(always)]
pub fn product_plus<V: Double>(a: V, b: V, term: f64) -> (V, V) {
    let near = a.fma(b, V::of(term));
    (near, a.fma(b, V::of(term) - near))
}

/// The product of two pairs.
#[inline(always)]
pub fn times<V: Double>((a, a_rest): (V, V), (b, b_rest): (V, V)) -> (V, V) {
    let (near, rest) = product(a, b);
    (near, a.fma(b_rest, a_rest.fma(b, rest)))
}

/// The quotient of two pairs, by one division. The reciprocal of the divisor must be a normal number.
#[inline(always)]
pub fn over<V: Double>((a, a_rest): (V, V), (b, b_rest): (V, V)) -> (V, V) {
    let reciprocal = V::of(1.0) / b;
    let near = a * reciprocal;
    let remainder = (-near).fma(b, a) + (-near).fma(b_rest, a_rest);
    (near, remainder * reciprocal)
}

/// The number nearest to a pair.
#[inline(always)]
pub fn rounded<V: Double>((near, rest): (V, V)) -> V {
    near + rest
}
