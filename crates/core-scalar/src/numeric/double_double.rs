//! Numbers with twice a double's digits.

use crate::numeric::lanes::Real;

/// An unrounded sum of two doubles. It can lie 1e-300 below 1, or a fraction of an ulp from a huge mean.
#[derive(Clone, Copy, Debug)]
pub struct DoubleDouble {
    /// The nearest double.
    pub near: f64,
    /// What that leaves.
    pub rest: f64,
}

impl From<f64> for DoubleDouble {
    #[inline]
    fn from(near: f64) -> Self {
        Self { near, rest: 0.0 }
    }
}

impl DoubleDouble {
    /// Knuth's exact sum.
    #[inline]
    pub fn sum(a: f64, b: f64) -> Self {
        let near = a + b;
        let part = near - a;
        Self { near, rest: if near.is_finite() { (a - (near - part)) + (b - part) } else { 0.0 } }
    }

    /// The point so much further on.
    #[inline]
    pub fn plus(self, other: impl Into<Self>) -> Self {
        let other: Self = other.into();
        let first = Self::sum(self.near, other.near);
        Self::sum(first.near, first.rest + (self.rest + other.rest))
    }

    /// The difference, to a double's relative precision.
    #[inline]
    pub fn minus(self, other: impl Into<Self>) -> f64 {
        let other: Self = other.into();
        (self.near - other.near) + (self.rest - other.rest)
    }

    /// The product.
    pub fn times(self, factor: f64) -> Self {
        let near = self.near * factor;
        Self::sum(near, self.near.fma(factor, -near) + self.rest * factor)
    }
}
