//! The vector maths, in place on slices.

use lanefill_core_scalar::math;

use crate::backend::Engine;
use crate::drive::map_in_place;

/// The slice forms of the maths for one element type.
pub trait SliceMath: Sized {
    /// Replaces each value by its logarithm.
    fn ln(engine: Engine, values: &mut [Self]);
    /// Replaces each value by its exponential.
    fn exp(engine: Engine, values: &mut [Self]);
    /// Replaces each u by sin 2πu.
    fn sin_2pi(engine: Engine, values: &mut [Self]);
    /// Replaces each u by cos 2πu.
    fn cos_2pi(engine: Engine, values: &mut [Self]);
    /// Replaces each probability by its normal quantile.
    fn normal_quantile(engine: Engine, values: &mut [Self]);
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
        fn $name(engine: Engine, values: &mut [Self]) {
            match engine {
                Engine::Scalar => map_in_place::<Self>(values, |_, $x| $formula),
                Engine::Vector(isa) => simd!(isa, map_in_place::<$vector>(values, #[inline(always)] |_, $x| $formula)),
            }
        }
    };
}

slice_math!(f64, F);
slice_math!(f32, H);
