//! PLACEHOLDER.
#![allow(missing_docs)]
use crate::numeric::lanes::{Double, to_array};
#[inline(always)]
fn each<V: Double>(a: V, b: V, f: impl Fn(f64, f64) -> f64) -> V {
    let (mut a, b) = (to_array(a), to_array(b));
    for i in 0..V::LANES {
        a[i] = f(a[i], b[i]);
    }
    V::load(&a)
}
#[inline(always)]
pub fn round_to_even<V: Double>(x: V) -> V {
    each(x, x, |x, _| libm::rint(x))
}
#[inline(always)]
pub fn ln_1p<V: Double>(x: V) -> V {
    each(x, x, |x, _| libm::log1p(x))
}
#[inline(always)]
pub fn log2<V: Double>(x: V) -> V {
    each(x, x, |x, _| libm::log2(x))
}
#[inline(always)]
pub fn log10<V: Double>(x: V) -> V {
    each(x, x, |x, _| libm::log10(x))
}
#[inline(always)]
pub fn sin<V: Double>(x: V) -> V {
    each(x, x, |x, _| libm::sin(x))
}
#[inline(always)]
pub fn cos<V: Double>(x: V) -> V {
    each(x, x, |x, _| libm::cos(x))
}
#[inline(always)]
pub fn tan<V: Double>(x: V) -> V {
    each(x, x, |x, _| libm::tan(x))
}
#[inline(always)]
pub fn atan<V: Double>(x: V) -> V {
    each(x, x, |x, _| libm::atan(x))
}
#[inline(always)]
pub fn tanh<V: Double>(x: V) -> V {
    each(x, x, |x, _| libm::tanh(x))
}
#[inline(always)]
pub fn erf<V: Double>(x: V) -> V {
    each(x, x, |x, _| libm::erf(x))
}
#[inline(always)]
pub fn erfc<V: Double>(x: V) -> V {
    each(x, x, |x, _| libm::erfc(x))
}
#[inline(always)]
pub fn ln_gamma<V: Double>(x: V) -> V {
    each(x, x, |x, _| libm::lgamma(x))
}
#[inline(always)]
pub fn floor_divide<V: Double>(a: V, b: V) -> V {
    each(a, b, |a, b| (a / b).floor())
}
#[inline(always)]
pub fn modulo<V: Double>(a: V, b: V) -> V {
    each(a, b, |a, b| a - (a / b).floor() * b)
}
#[inline(always)]
pub fn pow<V: Double>(a: V, b: V) -> V {
    each(a, b, libm::pow)
}
#[inline(always)]
pub fn atan2<V: Double>(a: V, b: V) -> V {
    each(a, b, libm::atan2)
}
#[inline(always)]
pub fn hypot<V: Double>(a: V, b: V) -> V {
    each(a, b, libm::hypot)
}
