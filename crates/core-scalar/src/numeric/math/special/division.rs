//! Rounding to a whole number, and Python's division with a remainder.

use super::powers::two_to;
use crate::numeric::lanes::{Double, Mask, mend, to_array};

/// From this size on, every double is whole.
const ALL_WHOLE: f64 = two_to(52);

/// The nearest whole number, and the even one of two that are as near. It has the sign of `x`.
#[inline(always)]
pub fn round_to_even<V: Double>(x: V) -> V {
    let size = x.magnitude();
    V::select(size.less(V::of(ALL_WHOLE)), (size + ALL_WHOLE) - ALL_WHOLE, size).flip(x.bits())
}

/// C's `fmod`: the exact remainder, with the sign of `a`.
#[inline(always)]
fn remainder<V: Double>(a: V, b: V) -> V {
    let (dividend, divisor) = (a.magnitude(), b.magnitude());
    let quotient = (dividend / divisor).round_down();
    let left = (-quotient).fma(divisor, dividend);
    // The division may have rounded up to a whole number.
    let left = V::select(left.less(V::of(0.0)), left + divisor, left);
    let mut left = V::select(dividend.less(divisor), dividend, left);
    let is_huge = V::of(ALL_WHOLE).at_most(quotient);
    if is_huge.any() {
        let divisors = to_array(divisor);
        left = mend(left, is_huge, dividend, |lane, dividend| libm::fmod(dividend, divisors[lane]));
    }
    left.flip(a.bits())
}

/// Where a remainder is not zero, and its sign is not that of `b`.
#[inline(always)]
fn opposes<V: Double>(remainder: V, b: V) -> V::Mask {
    remainder.flip(b.bits()).less(V::of(0.0))
}

/// Python's `a % b`, which has the sign of `b`. It is NaN where `b` is zero.
#[inline(always)]
pub fn modulo<V: Double>(a: V, b: V) -> V {
    let left = remainder(a, b);
    V::select(opposes(left, b), left + b, left.magnitude().flip(b.bits()))
}

/// Python's `a // b`, with each of its roundings. It is `a / b` where `b` is zero, as in NumPy.
#[inline(always)]
pub fn floor_divide<V: Double>(a: V, b: V) -> V {
    let zero = V::of(0.0);
    let left = remainder(a, b);
    let quotient = (a - left) / b;
    let quotient = V::select(opposes(left, b), quotient - 1.0, quotient);
    // Only rounding keeps the quotient from being whole.
    let floor = quotient.round_down();
    let whole = V::select(V::of(0.5).less(quotient - floor), floor + 1.0, floor);
    let whole = V::select(b.equals(zero), a * f64::INFINITY, whole.magnitude().flip(a.bits()));
    whole.flip(b.bits())
}
