//! The vector maths, in place on slices.

use lanefill_core_scalar::math;

use crate::backend::Cpu;
use crate::drive::map_in_place;

/// The slice forms of the maths for one element type.
pub trait SliceMath: Sized {
    /// Replaces each value by its logarithm.
    fn ln(cpu: Cpu, values: &mut [Self]);
    /// Replaces each value by its exponential.
    fn exp(cpu: Cpu, values: &mut [Self]);
    /// Replaces each u by sin 2πu.
    fn sin_2pi(cpu: Cpu, values: &mut [Self]);
    /// Replaces each u by cos 2πu.
    fn cos_2pi(cpu: Cpu, values: &mut [Self]);
    /// Replaces each probability by its normal quantile.
    fn normal_quantile(cpu: Cpu, values: &mut [Self]);
}

macro_rules! slice_math {
    ($element:ty, $vector:ident) => {
        impl SliceMath for $element {
            slice_math!($vector, ln: |x| math::ln(x));
            slice_math!($vector, exp: |x| math::exp(x));
            slice_math!($vector, sin_2pi: |x| math::sin_cos_2pi(x).0);
            slice_math!($vector, cos_2pi: |x| math::sin_cos_2pi(x).1);
            slice_math!($vector, normal_quantile: |x| math::normal_quantile(x));
        }
    };
    ($vector:ident, $name:ident: |$x:ident| $formula:expr) => {
        fn $name(cpu: Cpu, values: &mut [Self]) {
            match cpu {
                Cpu::Scalar => map_in_place::<Self>(values, |_, $x| $formula),
                _ => map!(cpu, $vector, values, |_, $x| $formula),
            }
        }
    };
}

slice_math!(f64, F);
slice_math!(f32, H);
