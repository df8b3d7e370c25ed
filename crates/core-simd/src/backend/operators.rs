//! Operators that every backend's vectors derive in the same way.

/// Negation, as a flip of the sign bit.
macro_rules! negation {
    ($vector:ident) => {
        impl std::ops::Neg for $vector {
            type Output = Self;

            #[inline(always)]
            fn neg(self) -> Self {
                self.flip(Self::of(-0.0).bits())
            }
        }
    };
}

/// Sums, differences and products with an `f64` constant.
macro_rules! constant_operators {
    ($vector:ident) => {
        constant_operators!($vector: Add::add, Sub::sub, Mul::mul);
    };
    ($vector:ident: $($operator:ident::$name:ident),*) => {$(
        impl std::ops::$operator<f64> for $vector {
            type Output = Self;

            #[inline(always)]
            fn $name(self, constant: f64) -> Self {
                std::ops::$operator::$name(self, Self::of(constant))
            }
        }
    )*};
}
