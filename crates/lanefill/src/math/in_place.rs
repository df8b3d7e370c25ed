//! The functions on whole slices of `f64` or `f32`, through the best backend, with the same bits and errors.

use lanefill_core_scalar::numeric::lanes::Double;
use lanefill_core_scalar::numeric::math::special;
use lanefill_core_simd::backend::Cpu;
use lanefill_core_simd::slices::{DoubleFormula, SliceMath};

/// Replaces each value by its logarithm.
pub fn ln<T: SliceMath>(values: &mut [T]) {
    T::ln(Cpu::chosen(), values);
}

/// Replaces each value by its exponential.
pub fn exp<T: SliceMath>(values: &mut [T]) {
    T::exp(Cpu::chosen(), values);
}

/// Replaces each x by e^x − 1, within 1 ulp however small x is.
pub fn exp_m1<T: SliceMath>(values: &mut [T]) {
    T::exp_m1(Cpu::chosen(), values);
}

/// Replaces each u by sin 2πu.
pub fn sin_2pi<T: SliceMath>(values: &mut [T]) {
    T::sin_2pi(Cpu::chosen(), values);
}

/// Replaces each u by cos 2πu.
pub fn cos_2pi<T: SliceMath>(values: &mut [T]) {
    T::cos_2pi(Cpu::chosen(), values);
}

/// Replaces each probability by its standard normal quantile.
pub fn normal_quantile<T: SliceMath>(values: &mut [T]) {
    T::normal_quantile(Cpu::chosen(), values);
}

/// Defines a function of a slice for each formula. A second argument is the same for every value.
macro_rules! of_slices {
    ($($(#[$doc:meta])* $name:ident($($other:ident)?) = $formula:path;)*) => {$(
        $(#[$doc])*
        pub fn $name<T: SliceMath + Into<f64>>(values: &mut [T] $(, $other: T)?) {
            #[derive(Clone, Copy)]
            struct Formula {
                $($other: f64)?
            }

            impl DoubleFormula for Formula {
                #[inline(always)]
                fn at<V: Double>(self, x: V) -> V {
                    $formula(x $(, V::of(self.$other))?)
                }
            }

            T::map_in_f64(Cpu::chosen(), values, Formula { $($other: $other.into())? });
        }
    )*};
}

of_slices! {
    /// Replaces each x by ln(1 + x).
    ln_1p() = special::ln_1p;
    /// Replaces each x by its logarithm to base 2.
    log2() = special::log2;
    /// Replaces each x by its logarithm to base 10.
    log10() = special::log10;
    /// Replaces each x by its sine, for x in radians.
    sin() = special::sin;
    /// Replaces each x by its cosine, for x in radians.
    cos() = special::cos;
    /// Replaces each x by its tangent, for x in radians.
    tan() = special::tan;
    /// Replaces each x by its arctangent.
    atan() = special::atan;
    /// Replaces each x by its hyperbolic tangent.
    tanh() = special::tanh;
    /// Replaces each x by erf x.
    erf() = special::erf;
    /// Replaces each x by 1 − erf x.
    erfc() = special::erfc;
    /// Replaces each x by ln |Γ(x)|.
    ln_gamma() = special::ln_gamma;
    /// Replaces each x by the nearest whole number, and a half by the even one.
    round_to_even() = special::round_to_even;
    /// Replaces each x by x to the power `y`.
    powf(y) = special::pow;
    /// Replaces each x by Python's `x // y`.
    floor_divide(y) = special::floor_divide;
    /// Replaces each x by Python's `x % y`.
    modulo(y) = special::modulo;
}
