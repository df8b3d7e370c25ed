//! Elementary and special functions, for your own models, densities and quantile functions.
//!
//! **Call them inside [`accelerate`]**, or in a closure that lanefill runs: a step of a
//! [simulation](crate::paths), the `map` of a reduction, or a [`Function`](crate::Function). There they compile to
//! the processor's best instructions, and a loop over them runs in vectors, but for those marked below. Elsewhere they
//! run a value at a time: `ln`, `exp` and `sin_cos_2pi` at about the standard library's speed, and the others several
//! times slower in a plain x86 build.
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
//! slices, and are fast anywhere. Zeros, infinities, NaN and arguments outside a domain give what they do in C.
//!
//! | Function | Error at most |
//! |---|---|
//! | [`round_to_even`], [`floor_divide`]†, [`modulo`]† | Python's results for `f64` |
//! | [`log2`], [`log10`] | 0.51 ulp |
//! | [`powf`], [`exp_m1`], [`tanh`], [`sin`]†, [`cos`]†, [`atan`] | 1 ulp |
//! | [`tan`]†, [`atan2`], [`hypot`], [`erf`] | 1.5 ulp |
//! | [`ln`], [`ln_1p`], [`exp`], [`sin_cos_2pi`], [`erfc`], [`ln_gamma`]† of a positive number | 2 ulp |
//! | [`normal_quantile`] | 4 ulp |
//!
//! † Rare arguments take a call, which keeps the compiler from putting a loop in vectors. The slice form does run in
//! vectors.

// A function passed by name goes through a shim that is not always inlined; a closure can demand it.
#![allow(clippy::redundant_closure)]

pub mod in_place;
mod sealed;
mod special;

use lanefill_core_scalar::numeric::math as formulas;

use lanefill_core_simd::backend::{Cpu, fused};

use self::sealed::Elementwise;
pub use self::special::{
    atan, atan2, cos, erf, erfc, exp_m1, floor_divide, hypot, ln_1p, ln_gamma, log2, log10, modulo, powf,
    round_to_even, sin, tan, tanh,
};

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
