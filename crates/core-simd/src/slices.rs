//! The vector maths, in place on slices.

use lanefill_core_scalar::law::BLOCK;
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

fn wide_exp_m1(cpu: Cpu, values: &mut [f64]) {
    map!(cpu, [F], values, |_, x| math::exp_m1(x));
}

macro_rules! slice_math {
    ($element:ty, $vector:ident) => {
        impl SliceMath for $element {
            slice_math!($vector, ln: |x| math::ln(x));
            slice_math!($vector, exp: |x| math::exp(x));
            slice_math!($vector, sin_2pi: |x| math::sin_cos_2pi(x).0);
            slice_math!($vector, cos_2pi: |x| math::sin_cos_2pi(x).1);
            slice_math!($vector, normal_quantile: |x| math::normal_quantile(x));

            fn exp_m1(cpu: Cpu, values: &mut [Self]) {
                for part in values.chunks_mut(BLOCK) {
                    let mut scratch = Scratch::new();
                    let wide = scratch.zeroed(part.len());
                    wide.iter_mut().zip(&*part).for_each(|(slot, &x)| *slot = f64::from(x));
                    wide_exp_m1(cpu, wide);
                    part.iter_mut().zip(&*wide).for_each(|(slot, &y)| *slot = y as Self);
                }
            }
        }
    };
    ($vector:ident, $name:ident: |$x:ident| $formula:expr) => {
        fn $name(cpu: Cpu, values: &mut [Self]) {
            match cpu {
                Cpu::Scalar => map_in_place::<Self>(values, |_, $x| $formula),
                _ => map!(cpu, [$vector], values, |_, $x| $formula),
            }
        }
    };
}

slice_math!(f64, F);
slice_math!(f32, H);
