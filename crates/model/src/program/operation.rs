//! The operations on numbers. Each is written once, over the lane traits, for the reference and the kernel alike.
//!
//! None fails: outside its domain, each gives what IEEE 754 and C's function of that name do.

use lanefill_core_scalar::numeric::lanes::Double;
use lanefill_core_scalar::numeric::math::{self, special};
use lanefill_core_simd::lines::{Formula, Lines, Slot};

/// Sets the first lanes of a variable to a function of others: [`Lines::map`] for some formula.
pub type LineMap = fn(&mut Lines, &[Slot], Slot, usize);

/// Defines an enum of functions of some arguments, and a module that has each as a [`Formula`] of the same name.
macro_rules! functions {
    (
        $(#[$about:meta])*
        pub enum $name:ident in $module:ident, of $arity:literal: $arguments:tt {
            $($(#[$doc:meta])* $function:ident => $formula:expr,)*
        }
    ) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[allow(missing_docs)]
        pub enum $name {
            $($(#[$doc])* $function,)*
        }

        pub(crate) mod $module {
            $(pub struct $function;)*
        }

        $(impl Formula<$arity> for $module::$function {
            #[inline(always)]
            fn at<V: Double>($arguments: [V; $arity]) -> V {
                $formula
            }
        })*

        impl $name {
            fn at(self, arguments: [f64; $arity]) -> f64 {
                match self {
                    $(Self::$function => $module::$function::at(arguments),)*
                }
            }

            /// The function over lines.
            pub fn over_lines(self) -> LineMap {
                match self {
                    $(Self::$function => Lines::map::<$arity, $module::$function>,)*
                }
            }
        }
    };
}

functions! {
    /// A function of one number.
    pub enum Unary in unary, of 1: [x] {
        Negate => -x,
        Abs => x.magnitude(),
        Sqrt => x.root(),
        Floor => x.round_down(),
        Ceil => -(-x).round_down(),
        /// Rounds towards 0.
        Truncate => x.magnitude().round_down().flip(x.bits()),
        /// Rounds to the nearest whole number, and a half to the even one.
        Round => special::round_to_even(x),
        Exp => math::exp(x),
        ExpM1 => math::exp_m1(x),
        Ln => math::ln(x),
        Ln1p => special::ln_1p(x),
        Log2 => special::log2(x),
        Log10 => special::log10(x),
        Sin => special::sin(x),
        Cos => special::cos(x),
        Tan => special::tan(x),
        Atan => special::atan(x),
        Tanh => special::tanh(x),
        Erf => special::erf(x),
        Erfc => special::erfc(x),
        /// The logarithm of the gamma function's absolute value.
        LnGamma => special::ln_gamma(x),
    }
}

impl Unary {
    /// The function's value.
    pub fn apply(self, x: f64) -> f64 {
        self.at([x])
    }
}

functions! {
    /// A function of two numbers.
    pub enum Binary in binary, of 2: [a, b] {
        Add => a + b,
        Subtract => a - b,
        Multiply => a * b,
        Divide => a / b,
        /// Python's `min`: the second if it is below the first, and otherwise the first.
        Min => b.lesser(a),
        /// Python's `max`: the second if it is above the first, and otherwise the first.
        Max => b.greater(a),
        /// Python's `//`.
        FloorDivide => special::floor_divide(a, b),
        /// Python's `%`, which has the sign of the divisor.
        Modulo => special::modulo(a, b),
        Power => special::pow(a, b),
        Atan2 => special::atan2(a, b),
        Hypot => special::hypot(a, b),
    }
}

impl Binary {
    /// The function's value.
    pub fn apply(self, a: f64, b: f64) -> f64 {
        self.at([a, b])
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
