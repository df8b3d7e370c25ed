//! The vector maths, in place on slices.

use lanefill_core_scalar::law::BLOCK;
use lanefill_core_scalar::numeric::lanes::Real;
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
}

impl SliceMath for f64 {
    fn ln(cpu: Cpu, values: &mut [Self]) {
        map_f64::<Ln>(cpu, values);
    }

    fn exp(cpu: Cpu, values: &mut [Self]) {
        map_f64::<Exp>(cpu, values);
    }

    fn exp_m1(cpu: Cpu, values: &mut [Self]) {
        exp_m1_in_f64(cpu, values, |y| y);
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
}

impl SliceMath for f32 {
    fn ln(cpu: Cpu, values: &mut [Self]) {
        map_f32::<Ln>(cpu, values);
    }

    fn exp(cpu: Cpu, values: &mut [Self]) {
        map_f32::<Exp>(cpu, values);
    }

    fn exp_m1(cpu: Cpu, values: &mut [Self]) {
        exp_m1_in_f64(cpu, values, |y| y as f32);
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

/// Computes e^x − 1 in `f64`, a block at a time. `narrow` turns each result back into the element type.
fn exp_m1_in_f64<T: Copy + Into<f64>>(cpu: Cpu, values: &mut [T], narrow: impl Fn(f64) -> T) {
    for part in values.chunks_mut(BLOCK) {
        let mut scratch = Scratch::new();
        let wide = scratch.zeroed(part.len());
        wide.iter_mut().zip(&*part).for_each(|(slot, &x)| *slot = x.into());
        wide_exp_m1(cpu, wide);
        part.iter_mut().zip(&*wide).for_each(|(slot, &y)| *slot = narrow(y));
    }
}

fn wide_exp_m1(cpu: Cpu, values: &mut [f64]) {
    map!(cpu, [F], values, |_, x| math::exp_m1(x));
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
