//! The operations on numbers. Each is written once, over the lane traits, for the reference and the kernel alike.
//!
//! None fails: outside its domain, each gives what IEEE 754 and C's function of that name do.

use lanefill_core_scalar::numeric::lanes::Double;
use lanefill_core_scalar::numeric::math::{self, special};

/// A function of one number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Unary {
    Negate,
    Abs,
    Sqrt,
    Floor,
    Ceil,
    /// Rounds towards 0.
    Truncate,
    /// Rounds to the nearest whole number, and a half to the even one.
    Round,
    Exp,
    ExpM1,
    Ln,
    Ln1p,
    Log2,
    Log10,
    Sin,
    Cos,
    Tan,
    Atan,
    Tanh,
    Erf,
    Erfc,
    /// The logarithm of the gamma function's absolute value.
    LnGamma,
}

impl Unary {
    /// The function.
    #[inline(always)]
    pub fn apply<V: Double>(self, x: V) -> V {
        match self {
            Self::Negate => -x,
            Self::Abs => x.magnitude(),
            Self::Sqrt => x.root(),
            Self::Floor => x.round_down(),
            Self::Ceil => -(-x).round_down(),
            Self::Truncate => x.magnitude().round_down().flip(x.bits()),
            Self::Round => special::round_to_even(x),
            Self::Exp => math::exp(x),
            Self::ExpM1 => math::exp_m1(x),
            Self::Ln => math::ln(x),
            Self::Ln1p => special::ln_1p(x),
            Self::Log2 => special::log2(x),
            Self::Log10 => special::log10(x),
            Self::Sin => special::sin(x),
            Self::Cos => special::cos(x),
            Self::Tan => special::tan(x),
            Self::Atan => special::atan(x),
            Self::Tanh => special::tanh(x),
            Self::Erf => special::erf(x),
            Self::Erfc => special::erfc(x),
            Self::LnGamma => special::ln_gamma(x),
        }
    }
}

/// A function of two numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    /// Python's `min`: the second if it is below the first, and otherwise the first.
    Min,
    /// Python's `max`: the second if it is above the first, and otherwise the first.
    Max,
    /// Python's `//`.
    FloorDivide,
    /// Python's `%`, which has the sign of the divisor.
    Modulo,
    Power,
    Atan2,
    Hypot,
}

impl Binary {
    /// The function.
    #[inline(always)]
    pub fn apply<V: Double>(self, a: V, b: V) -> V {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::Min => b.lesser(a),
            Self::Max => b.greater(a),
            Self::FloorDivide => special::floor_divide(a, b),
            Self::Modulo => special::modulo(a, b),
            Self::Power => special::pow(a, b),
            Self::Atan2 => special::atan2(a, b),
            Self::Hypot => special::hypot(a, b),
        }
    }
}

/// A comparison of two numbers. It is false if either is NaN.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Comparison {
    Less,
    AtMost,
    Equal,
}

impl Comparison {
    /// Where it holds.
    #[inline(always)]
    pub fn apply<V: Double>(self, left: V, right: V) -> V::Mask {
        match self {
            Self::Less => left.less(right),
            Self::AtMost => left.at_most(right),
            Self::Equal => left.equals(right),
        }
    }
}
