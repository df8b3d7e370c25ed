//! The logarithm of a Poisson probability, in a form that does not cancel at large means.
//!
//! Binomial and hypergeometric probabilities are ratios of Poisson ones, so this serves all three.
//! The split into a deviance and the error of Stirling's formula is from Loader, "Fast and accurate
//! computation of binomial probabilities" (2000).

use super::coefficients::STIRLING_ERROR;
use super::{horner, ln_1p_rest};
use crate::numeric::lanes::{Double, Mask};

/// ln Γ(x) less Stirling's formula, given r = 1/x for x ≥ 16.
#[inline(always)]
pub fn stirling_error<V: Double>(r: V) -> V {
    r * horner(r * r, &[1.0 / 12.0, -1.0 / 360.0, 1.0 / 1260.0, -1.0 / 1680.0, 1.0 / 1188.0])
}

/// [`stirling_error`] at an `x` that may also be a whole number from 1, given r = 1/x.
#[inline(always)]
pub fn whole_stirling_error<V: Double>(x: V, r: V) -> V {
    let mut error = stirling_error(r);
    let small = x.less(V::of(16.0));
    if small.any() {
        error = V::select(small, V::lookup16(&STIRLING_ERROR, x.to_count()), error);
    }
    error
}

/// The g for which mᵏ e⁻ᵐ / k! = exp(g) √(x / 2π) / m, given x = k + 1 and `gap` = m - x.
///
/// The caller forms `gap` from small offsets, so it is exact even where x is too large to be.
#[inline(always)]
pub fn poisson_exponent<V: Double>(x: V, gap: V) -> V {
    let r = V::of(1.0) / x;
    let error = whole_stirling_error(x, r);

    // Where m/x rounds to 0 the probability is nil; the floor keeps the logarithm defined.
    x.fma(ln_1p_rest((gap * r).greater(V::of(f64::EPSILON - 1.0))), -error)
}
