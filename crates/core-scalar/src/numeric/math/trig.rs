//! Sine and cosine of an angle given in turns, where reduction to a quadrant is exact.

use std::f64::consts::FRAC_PI_2;

use super::coefficients::{COS_32, COS_64, SIN_32, SIN_64};
use super::{by_width, horner};
use crate::numeric::lanes::{Real, Unsigned};

/// The error bound of [`sin_cos_2pi`].
pub const SIN_COS_ULPS: f64 = 2.0;

/// Sine and cosine of q + r quarter turns, for |r| ≤ 1/2 and q in the top two bits of `quadrant`.
#[inline(always)]
pub fn quarter_turns<V: Real>(quadrant: V::Bits, r: V) -> (V, V) {
    let z = r * r;
    let sin = r.fma(V::of(FRAC_PI_2), r * z * horner(z, by_width::<V, _>(SIN_64, SIN_32)));
    let cos = horner(z, by_width::<V, _>(COS_64, COS_32));
    let odd = quadrant.shl(1);
    let swap = odd.top_bit();
    (V::select(swap, cos, sin).flip(quadrant), V::select(swap, sin, cos).flip(quadrant ^ odd))
}

/// [`sin_cos_2pi`] for |u| ≤ 1.
#[inline(always)]
pub fn sin_cos_turn<V: Real>(u: V) -> (V, V) {
    let rounded = u.fma(V::of(4.0), V::of(V::ROUNDER));
    let r = u.fma(V::of(4.0), V::of(V::ROUNDER) - rounded);
    quarter_turns(rounded.bits().shl(V::Bits::WIDTH - 2), r)
}

/// sin 2πu and cos 2πu for any finite `u`, each within [`SIN_COS_ULPS`].
#[inline(always)]
pub fn sin_cos_2pi<V: Real>(u: V) -> (V, V) {
    let size = u.magnitude();
    let (sin, cos) = sin_cos_turn(size - size.round_down());
    (sin.flip(u.bits()), cos)
}
