//! The exponential function.

use std::f64::consts::{LN_2, LOG2_E};

use super::coefficients::{EXP_32, EXP_64, EXP2_64};
use super::{by_width, horner};
use crate::numeric::lanes::{Double, Real, Unsigned};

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

/// e^x − 1 for any `x`, within 1 ulp.
///
/// The reduction, the rational approximation and each rounding are those of fdlibm (Sun Microsystems, 1993), so the
/// bits are those of `libm::expm1`. Python's `pareto` depends on that.
#[inline(always)]
pub fn exp_m1<V: Double>(x: V) -> V {
    const LN_2_PARTS: [f64; 2] = [0.6931471803691238, 1.9082149292705877e-10];
    const SERIES: [f64; 5] = [
        -0.03333333333333313,
        0.0015873015872548146,
        -7.93650757867488e-5,
        4.008217827329362e-6,
        -2.0109921818362437e-7,
    ];
    let (x, one) = (V::of(-50.0).greater(V::of(710.0).lesser(x)), V::of(1.0));
    let is_small = x.magnitude().less(V::of(f64::from_bits(0x3fd6_2e43 << 32)));
    let n = V::select(is_small, V::of(0.0), (x.magnitude() * LOG2_E + 0.5).round_down().flip(x.bits()));
    let (high, low) = (x - n * LN_2_PARTS[0], n * LN_2_PARTS[1]);
    let r = high - low;
    let (lost, half_square) = (high - r - low, r * (r * 0.5));
    let mut series = V::of(0.0);
    for k in 0..5 {
        series = half_square * (series + SERIES[4 - k]);
    }
    let t = V::of(3.0) - (series + 1.0) * (r * 0.5);
    let cubic = half_square * ((series + 1.0 - t) / (V::of(6.0) - r * t));
    // e^r is 1 + r − rest. The size of n decides where the 1 can be taken off without a loss.
    let (rest, unit) = (r * (cubic - lost) - lost - half_square, one.scale(-n));
    let near = V::select(n.equals(one) & r.less(V::of(-0.25)), r + 0.5 - rest, r - rest + (one - unit));
    let is_far = n.less(V::of(-1.0)) | V::of(56.0).less(n);
    let scaled =
        V::select(is_far, r - rest + 1.0, V::select(n.less(V::of(20.0)), near, r - (rest + unit) + 1.0))
            .scale(n);
    V::select(is_small, r - (r * cubic - half_square), V::select(is_far, scaled - 1.0, scaled))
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
