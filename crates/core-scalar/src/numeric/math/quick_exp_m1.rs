//! e^x − 1 without a division, for laws whose values need not match those of `libm`.

use std::f64::consts::{LN_2, LOG2_E};

use super::horner;
use crate::numeric::lanes::{Double, Unsigned};

/// The greatest argument of [`quick_exp_m1`].
pub const QUICK_EXP_M1_REACH: f64 = 700.0;

/// The Taylor series of (e^r − 1)/r. For |r| ≤ (ln 2)/2, it leaves out less than 2e-17.
const SERIES: [f64; 13] = {
    let mut terms = [1.0; 13];
    let mut factorial = 1.0;
    let mut k = 1;
    while k < terms.len() {
        factorial *= (k + 1) as f64;
        terms[k] = 1.0 / factorial;
        k += 1;
    }
    terms
};

/// e^x − 1 for any `x` up to [`QUICK_EXP_M1_REACH`], with a relative error below 1e-15.
///
/// With x = n ln 2 + r, it is 2^n (e^r − 1) + (2^n − 1).
#[inline(always)]
pub fn quick_exp_m1<V: Double>(x: V) -> V {
    // What ln 2 loses when it is rounded.
    const LN_2_REST: f64 = 2.3190468138462996e-17;
    let x = x.greater(V::of(-50.0)).lesser(V::of(QUICK_EXP_M1_REACH));
    let rounded = x.fma(V::of(LOG2_E), V::of(V::ROUNDER));
    let n = rounded - V::ROUNDER;
    let r = n.fma(V::of(-LN_2_REST), n.fma(V::of(-LN_2), x));
    let power = V::with_bits(V::of(1.0).bits().plus(rounded.bits().shl(52)));
    (r * horner(r, &SERIES)).fma(power, power - 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_meets_its_bound() {
        for step in 0..20_000 {
            let size = QUICK_EXP_M1_REACH * 0.998_f64.powi(step);
            for x in [size, -size] {
                assert!((quick_exp_m1(x) / libm::expm1(x) - 1.0).abs() < 1e-15, "{x}");
            }
        }
    }
}
