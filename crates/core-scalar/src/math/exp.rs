//! The exponential function.

use std::f64::consts::{LN_2, LOG2_E};

use super::coefficients::{EXP_32, EXP_64, EXP2_64};
use super::{by_width, horner};
use crate::lanes::{Double, Real, Unsigned};

/// The error bound of [`exp`].
pub const EXP_ULPS: f64 = 2.0;

/// e^x for any `x`, within [`EXP_ULPS`], with gradual underflow.
///
/// Writes x = n ln 2 + r with |r| ≤ (ln 2)/2, and scales a polynomial in r by 2^n.
#[inline(always)]
pub fn exp<V: Real>(x: V) -> V {
    let reach = by_width::<V, _>(750.0, 105.0);
    let x = V::of(-reach).greater(V::of(reach).lesser(x));
    let n = x.fma(V::of(LOG2_E), V::of(V::ROUNDER)) - V::of(V::ROUNDER);
    // What ln 2 loses when it is rounded to the lane's type.
    let ln2_rest = by_width::<V, _>(2.3190468138462996e-17, LN_2 - LN_2 as f32 as f64);
    let r = n.fma(V::of(-ln2_rest), n.fma(V::of(-LN_2), x));
    horner(r, by_width::<V, _>(EXP_64, EXP_32)).scale(n)
}

/// x e^y, which overflows or underflows only where the product does, though e^y alone may.
#[inline(always)]
pub fn times_exp<V: Real>(x: V, y: V) -> V {
    let half = exp(y * V::of(0.5));
    x * half * half
}

/// The function x ↦ `factor` e^(`rate` x), where its values stay well inside the normal numbers.
///
/// It needs no limits and no scaling in two steps, and the factor is part of the polynomial.
#[derive(Clone, Copy, Debug)]
pub struct ScaledExp<V> {
    octaves: V,
    coefficients: [V; 12],
}

impl<V: Double> ScaledExp<V> {
    /// The factor must be between 1e-290 and 1e290.
    #[inline(always)]
    pub fn new(factor: V, rate: V) -> Self {
        let mut coefficients = [factor; 12];
        for k in 0..12 {
            coefficients[k] = factor * EXP2_64[k];
        }
        Self { octaves: rate * LOG2_E, coefficients }
    }

    /// The value at `x`.
    #[inline(always)]
    pub fn at(&self, x: V) -> V {
        let rounded = x.fma(self.octaves, V::of(V::ROUNDER));
        let r = x.fma(self.octaves, V::of(V::ROUNDER) - rounded);
        let mut power = self.coefficients[11];
        for k in 1..12 {
            power = power.fma(r, self.coefficients[11 - k]);
        }
        V::with_bits(power.bits().plus(rounded.bits().shl(52)))
    }
}
