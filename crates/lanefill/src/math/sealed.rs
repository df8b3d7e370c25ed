//! The types that the functions take, and how a formula of one lane applies to each.

use lanefill_core_scalar::numeric::lanes::Real;

pub trait Elementwise: Copy {
    type Lane: Real;

    fn each(self, formula: impl Fn(Self::Lane) -> Self::Lane) -> Self;

    /// A formula of the lanes of two values, computed in `f64` and rounded to the lane's type.
    fn each_in_f64(self, other: Self, formula: impl Fn(f64, f64) -> f64) -> Self;
}

macro_rules! elementwise {
    ($lane:ty: $($vector:ident),*) => {
        impl Elementwise for $lane {
            type Lane = Self;

            #[inline(always)]
            fn each(self, formula: impl Fn(Self) -> Self) -> Self {
                formula(self)
            }

            #[inline(always)]
            fn each_in_f64(self, other: Self, formula: impl Fn(f64, f64) -> f64) -> Self {
                formula(self as f64, other as f64) as $lane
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

            #[inline(always)]
            fn each_in_f64(self, other: Self, formula: impl Fn(f64, f64) -> f64) -> Self {
                let mut lanes = self.to_array();
                for (lane, &other) in lanes.iter_mut().zip(other.as_array()) {
                    *lane = formula(*lane as f64, other as f64) as $lane;
                }
                Self::from_array(lanes)
            }
        })*
    };
}

elementwise!(f64: f64x2, f64x4, f64x8);
elementwise!(f32: f32x4, f32x8, f32x16);
