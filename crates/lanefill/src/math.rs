//! The elementary functions that the laws use, for your own models, densities and quantile functions.
//!
//! **Call them inside [`accelerate`]**, or in a closure that lanefill runs: a step of a
//! [simulation](crate::paths), the `map` of a reduction, or a [`Function`](crate::Function). There they compile to
//! the processor's best instructions, and a loop over them runs in vectors. Elsewhere they run a value at a time, at
//! about the standard library's speed; but `normal_quantile` is then several times slower in a plain x86 build.
//!
//! ```
//! use lanefill::math::{accelerate, exp};
//!
//! let mut x = vec![0.5; 1000];
//! accelerate(|| x.iter_mut().for_each(|x| *x = 1.0 / (1.0 + exp(-*x))));
//! assert!((x[0] - 0.6224593312018546_f64).abs() < 1e-15);
//! ```
//!
//! They give the same bits on every platform. The standard library's `ln`, `exp`, `sin` and `powf` call the
//! platform's maths library, so a law built on those is only as portable as that library is. Arithmetic,
//! `sqrt` and `mul_add` are the same everywhere.
//!
//! Each function takes `f64`, `f32` or one of `wide`'s vectors of them. The forms in [`in_place`] take
//! slices, and are fast anywhere.
//!
//! | Function | Error at most |
//! |---|---|
//! | [`ln`], [`exp`], [`sin_cos_2pi`] | 2 ulp |
//! | [`normal_quantile`] | 4 ulp |

// A function passed by name goes through a shim that is not always inlined; a closure can demand it.
#![allow(clippy::redundant_closure)]

use lanefill_core_scalar::numeric::math as formulas;

use lanefill_core_simd::backend::{Cpu, fused};

use self::sealed::Elementwise;

/// Runs a closure that is compiled for the best backend, with no build flags. It changes no value.
///
/// That covers what the compiler inlines into the closure: small functions, and those that only it calls. Mark any
/// other `#[inline(always)]`.
#[inline]
pub fn accelerate<R>(job: impl FnOnce() -> R) -> R {
    Cpu::chosen().accelerate_on(
        &mut (),
        #[inline(always)]
        |()| job(),
    )
}

/// What the functions take: `f64`, `f32`, or one of `wide`'s vectors of them. Sealed.
pub trait Float: Elementwise {}

impl<T: Elementwise> Float for T {}

mod sealed {
    use lanefill_core_scalar::numeric::lanes::Real;

    pub trait Elementwise: Copy {
        type Lane: Real;

        fn each(self, formula: impl Fn(Self::Lane) -> Self::Lane) -> Self;
    }

    macro_rules! elementwise {
        ($lane:ty: $($vector:ident),*) => {
            impl Elementwise for $lane {
                type Lane = Self;

                #[inline(always)]
                fn each(self, formula: impl Fn(Self) -> Self) -> Self {
                    formula(self)
                }
            }

            // `wide` fixes its instructions when it is built. Written by lane, a formula is vectorised
            // for the function that it is inlined into.
            $(impl Elementwise for wide::$vector {
                type Lane = $lane;

                #[inline(always)]
                fn each(self, formula: impl Fn($lane) -> $lane) -> Self {
                    let mut lanes = self.to_array();
                    for lane in &mut lanes {
                        *lane = formula(*lane);
                    }
                    Self::from_array(lanes)
                }
            })*
        };
    }

    elementwise!(f64: f64x2, f64x4, f64x8);
    elementwise!(f32: f32x4, f32x8, f32x16);
}

/// The natural logarithm: minus infinity at 0, and NaN below it.
#[inline(always)]
pub fn ln<T: Float>(x: T) -> T {
    x.each(
        #[inline(always)]
        |x| {
            fused(
                x,
                #[inline(always)]
                |x| formulas::ln(x),
            )
        },
    )
}

/// e to the power `x`.
#[inline(always)]
pub fn exp<T: Float>(x: T) -> T {
    x.each(
        #[inline(always)]
        |x| {
            fused(
                x,
                #[inline(always)]
                |x| formulas::exp(x),
            )
        },
    )
}

/// sin 2πu and cos 2πu. The angle is in turns, so its reduction is exact for every finite `u`.
#[inline(always)]
pub fn sin_cos_2pi<T: Float>(u: T) -> (T, T) {
    (
        u.each(
            #[inline(always)]
            |u| {
                fused(
                    u,
                    #[inline(always)]
                    |u| formulas::sin_cos_2pi(u).0,
                )
            },
        ),
        u.each(
            #[inline(always)]
            |u| {
                fused(
                    u,
                    #[inline(always)]
                    |u| formulas::sin_cos_2pi(u).1,
                )
            },
        ),
    )
}

/// The standard normal quantile Φ⁻¹(u): infinite at 0 and 1, and NaN outside them.
#[inline(always)]
pub fn normal_quantile<T: Float>(u: T) -> T {
    u.each(
        #[inline(always)]
        |u| formulas::normal_quantile(u),
    )
}

/// The same functions on whole slices of `f64` or `f32`, through the best backend.
pub mod in_place {
    use lanefill_core_simd::backend::Cpu;
    use lanefill_core_simd::slices::SliceMath;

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
}
