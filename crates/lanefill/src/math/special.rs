//! The functions whose formulas are in `f64` alone. An `f32` is widened, and its result rounded.
//!
//! They do not go through `fused`: the compiler would not inline formulas this long from there, and a loop over them
//! would not run in vectors.

use lanefill_core_scalar::numeric::math::{self, special};

use super::Float;

/// Defines a public function for each formula of one number.
macro_rules! of_one {
    ($($(#[$doc:meta])* $name:ident = $formula:path;)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        pub fn $name<T: Float>(x: T) -> T {
            x.each_in_f64(x, #[inline(always)] |x, _| $formula(x))
        }
    )*};
}

/// Defines a public function for each formula of two numbers.
macro_rules! of_two {
    ($($(#[$doc:meta])* $name:ident($first:ident, $second:ident) = $formula:path;)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        pub fn $name<T: Float>($first: T, $second: T) -> T {
            $first.each_in_f64($second, #[inline(always)] |a, b| $formula(a, b))
        }
    )*};
}

of_one! {
    /// e^x − 1, within 1 ulp however small `x` is.
    exp_m1 = math::exp_m1;
    /// ln(1 + x), within 2 ulp however small `x` is.
    ln_1p = special::ln_1p;
    /// The logarithm to base 2, within 0.51 ulp, and exact at the powers of 2.
    log2 = special::log2;
    /// The logarithm to base 10, within 0.51 ulp, and exact at the powers of 10.
    log10 = special::log10;
    /// The sine of any angle in radians, within 1 ulp. In a loop, [`sin_cos_2pi`](super::sin_cos_2pi) is faster.
    sin = special::sin;
    /// The cosine of any angle in radians, within 1 ulp. In a loop, [`sin_cos_2pi`](super::sin_cos_2pi) is faster.
    cos = special::cos;
    /// The tangent of any angle in radians, within 1.5 ulp.
    tan = special::tan;
    /// The arctangent, within 1 ulp.
    atan = special::atan;
    /// The hyperbolic tangent, within 1 ulp.
    tanh = special::tanh;
    /// The error function, within 1.5 ulp.
    erf = special::erf;
    /// 1 − erf x, within 2 ulp however small it is.
    erfc = special::erfc;
    /// ln |Γ(x)|, within 2 ulp for positive `x`. For negative `x`, the error is within 4 ulp of the largest of 1, the
    /// result and ln Γ(1 − x).
    ln_gamma = special::ln_gamma;
    /// The nearest whole number, and the even one of two that are as near.
    round_to_even = special::round_to_even;
}

of_two! {
    /// `x` to the power `y`, within 1 ulp. A result that the type can hold is exact, and the square is `x * x`.
    powf(x, y) = special::pow;
    /// The angle in [−π, π] of the point (`x`, `y`), within 1.5 ulp.
    atan2(y, x) = special::atan2;
    /// √(x² + y²) within 1.5 ulp, with no overflow or underflow on the way.
    hypot(x, y) = special::hypot;
    /// Python's `x // y`. It is `x / y` where `y` is zero.
    floor_divide(x, y) = special::floor_divide;
    /// Python's `x % y`, which has the sign of `y`. It is NaN where `y` is zero.
    modulo(x, y) = special::modulo;
}
