//! Elementary functions that give the same bits on every backend, in `f64` and `f32`.
//!
//! Each states its domain and its error bound; the `*_ULPS` constants are what the tests enforce.

#[rustfmt::skip]
#[allow(clippy::approx_constant)]
mod coefficients;
mod exp;
mod ln;
mod log_pmf;
mod quantile;
mod quick_exp_m1;
pub mod special;
mod trig;

pub use exp::{EXP_ULPS, ScaledExp, exp, exp_m1, times_exp};
pub use ln::{LN_ULPS, ln, ln_1p, ln_1p_rest, ln_near_one, ln_normal};
pub use log_pmf::{poisson_exponent, stirling_error, whole_stirling_error};
pub use quantile::{QUANTILE_ULPS, normal_quantile, quantile_argument, upper_quantile, upper_quantile_by};
pub use quick_exp_m1::{QUICK_EXP_M1_REACH, quick_exp_m1};
pub use trig::{SIN_COS_ULPS, quarter_turns, sin_cos_2pi, sin_cos_turn};

use crate::numeric::lanes::Real;

/// Horner's rule, with fused steps. Coefficients run from the constant term up.
#[inline(always)]
fn horner<V: Real>(x: V, coefficients: &[f64]) -> V {
    let mut k = coefficients.len() - 1;
    let mut sum = V::of(coefficients[k]);
    while k > 0 {
        k -= 1;
        sum = sum.fma(x, V::of(coefficients[k])).in_turn();
    }
    sum
}

/// Whichever of the two suits the lane's width.
#[inline(always)]
fn by_width<V: Real, T>(double: T, single: T) -> T {
    if V::DOUBLE { double } else { single }
}
