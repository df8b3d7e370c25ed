//! The vector maths, in place on slices.

use lanefill_core_scalar::law::BLOCK;
use lanefill_core_scalar::numeric::lanes::{Double, Real};
use lanefill_core_scalar::numeric::math;

use crate::backend::{Cpu, Scratch};
use crate::drive::map_in_place;

/// The slice forms of the maths for one element type.
pub trait SliceMath: Sized {
    /// Replaces each value by its logarithm.
    fn ln(cpu: Cpu, values: &mut [Self]);
    /// Replaces each value by its exponential.
    fn exp(cpu: Cpu, values: &mut [Self]);
    /// Replaces each x by e^x − 1.
    fn exp_m1(cpu: Cpu, values: &mut [Self]);
    /// Replaces each u by sin 2πu.
    fn sin_2pi(cpu: Cpu, values: &mut [Self]);
    /// Replaces each u by cos 2πu.
    fn cos_2pi(cpu: Cpu, values: &mut [Self]);
    /// Replaces each probability by its normal quantile.
    fn normal_quantile(cpu: Cpu, values: &mut [Self]);
    /// Replaces each value by a formula of it, which is computed in `f64`.
    fn map_in_f64(cpu: Cpu, values: &mut [Self], formula: impl DoubleFormula);
}

/// A function of every vector of `f64`. Only a program that maps a slice by it compiles it.
pub trait DoubleFormula: Copy {
    /// The function, which must be `#[inline(always)]`.
    fn at<V: Double>(self, x: V) -> V;
}

impl SliceMath for f64 {
    fn ln(cpu: Cpu, values: &mut [Self]) {
        map_f64::<Ln>(cpu, values);
    }

    fn exp(cpu: Cpu, values: &mut [Self]) {
        map_f64::<Exp>(cpu, values);
    }

    fn exp_m1(cpu: Cpu, values: &mut [Self]) {
        Self::map_in_f64(cpu, values, ExpM1);
    }

    fn sin_2pi(cpu: Cpu, values: &mut [Self]) {
        map_f64::<Sin2Pi>(cpu, values);
    }

    fn cos_2pi(cpu: Cpu, values: &mut [Self]) {
        map_f64::<Cos2Pi>(cpu, values);
    }

    fn normal_quantile(cpu: Cpu, values: &mut [Self]) {
        map_f64::<NormalQuantile>(cpu, values);
    }

    fn map_in_f64(cpu: Cpu, values: &mut [Self], formula: impl DoubleFormula) {
        match cpu {
            Cpu::Scalar => map_in_place::<f64>(values, |_, x| formula.at(x)),
            _ => map!(cpu, [F], values, |_, x| formula.at(x)),
        }
    }
}

impl SliceMath for f32 {
    fn ln(cpu: Cpu, values: &mut [Self]) {
        map_f32::<Ln>(cpu, values);
    }

    fn exp(cpu: Cpu, values: &mut [Self]) {
        map_f32::<Exp>(cpu, values);
    }

    fn exp_m1(cpu: Cpu, values: &mut [Self]) {
        Self::map_in_f64(cpu, values, ExpM1);
    }

    fn sin_2pi(cpu: Cpu, values: &mut [Self]) {
        map_f32::<Sin2Pi>(cpu, values);
    }

    fn cos_2pi(cpu: Cpu, values: &mut [Self]) {
        map_f32::<Cos2Pi>(cpu, values);
    }

    fn normal_quantile(cpu: Cpu, values: &mut [Self]) {
        map_f32::<NormalQuantile>(cpu, values);
    }

    fn map_in_f64(cpu: Cpu, values: &mut [Self], formula: impl DoubleFormula) {
        for part in values.chunks_mut(BLOCK) {
            let mut scratch = Scratch::new();
            let wide = scratch.zeroed(part.len());
            wide.iter_mut().zip(&*part).for_each(|(slot, &x)| *slot = x.into());
            f64::map_in_f64(cpu, wide, formula);
            part.iter_mut().zip(&*wide).for_each(|(slot, &y)| *slot = y as f32);
        }
    }
}

fn map_f64<M: Formula>(cpu: Cpu, values: &mut [f64]) {
    match cpu {
        Cpu::Scalar => map_in_place::<f64>(values, |_, x| M::at(x)),
        _ => map!(cpu, [F], values, |_, x| M::at(x)),
    }
}

fn map_f32<M: Formula>(cpu: Cpu, values: &mut [f32]) {
    match cpu {
        Cpu::Scalar => map_in_place::<f32>(values, |_, x| M::at(x)),
        _ => map!(cpu, [H], values, |_, x| M::at(x)),
    }
}

#[derive(Clone, Copy)]
struct ExpM1;

impl DoubleFormula for ExpM1 {
    #[inline(always)]
    fn at<V: Double>(self, x: V) -> V {
        math::exp_m1(x)
    }
}

/// A function of every vector type. A closure could take only one of them.
trait Formula {
    fn at<V: Real>(x: V) -> V;
}

struct Ln;

impl Formula for Ln {
    #[inline(always)]
    fn at<V: Real>(x: V) -> V {
        math::ln(x)
    }
}

struct Exp;

impl Formula for Exp {
    #[inline(always)]
    fn at<V: Real>(x: V) -> V {
        math::exp(x)
    }
}

struct Sin2Pi;

impl Formula for Sin2Pi {
    #[inline(always)]
    fn at<V: Real>(x: V) -> V {
        math::sin_cos_2pi(x).0
    }
}

struct Cos2Pi;

impl Formula for Cos2Pi {
    #[inline(always)]
    fn at<V: Real>(x: V) -> V {
        math::sin_cos_2pi(x).1
    }
}

struct NormalQuantile;

impl Formula for NormalQuantile {
    #[inline(always)]
    fn at<V: Real>(x: V) -> V {
        math::normal_quantile(x)
    }
}
