//! What is known of a number on every path. Facts serve to leave out checks that cannot fail.

use crate::program::{Binary, Comparison, Unary};

const INFINITY: f64 = f64::INFINITY;

/// A number is between two bounds, or else it is NaN.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Facts {
    pub low: f64,
    pub high: f64,
    pub may_be_nan: bool,
}

impl Facts {
    pub const UNKNOWN: Self = Self { low: -INFINITY, high: INFINITY, may_be_nan: true };
    pub const FINITE: Self = Self::between(f64::MIN, f64::MAX);
    pub const FLAG: Self = Self::between(0.0, 1.0);

    pub const fn between(low: f64, high: f64) -> Self {
        Self { low, high, may_be_nan: false }
    }

    pub fn of(value: f64) -> Self {
        if value.is_nan() { Self::UNKNOWN } else { Self::between(value, value) }
    }

    pub fn of_all(values: &[f64]) -> Self {
        values.iter().map(|&value| Self::of(value)).reduce(Self::or).unwrap_or(Self::UNKNOWN)
    }

    pub fn may_be(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    pub fn may_be_infinite(self) -> bool {
        self.low == -INFINITY || self.high == INFINITY
    }

    /// The facts of a number that has either these or the others.
    pub fn or(self, other: Self) -> Self {
        Self {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
            may_be_nan: self.may_be_nan || other.may_be_nan,
        }
    }

    /// The facts of a number that has both.
    pub fn and(self, other: Self) -> Self {
        let low = self.low.max(other.low);
        let high = self.high.min(other.high);
        // No path has such a number, so any facts will do.
        if low > high { other } else { Self { low, high, may_be_nan: self.may_be_nan && other.may_be_nan } }
    }

    /// As [`Self::or`], but a bound that moves goes far, so that the facts of a loop's variables soon settle.
    pub fn widened(self, other: Self) -> Self {
        let floor = if other.low >= 0.0 { 0.0 } else { -INFINITY };
        let low = if other.low < self.low { floor } else { self.low };
        let high = if other.high > self.high { INFINITY } else { self.high };
        Self { low, high, may_be_nan: self.may_be_nan || other.may_be_nan || high == INFINITY }
    }

    /// The outcome of a comparison, if it is the same for all such numbers.
    pub fn decide(self, comparison: Comparison, right: Self) -> Option<bool> {
        let (never, always) = match comparison {
            Comparison::Less => (self.low >= right.high, self.high < right.low),
            Comparison::AtMost => (self.low > right.high, self.high <= right.low),
            Comparison::Equal => (self.low > right.high || self.high < right.low, false),
        };
        if never { Some(false) } else { (always && !self.may_be_nan && !right.may_be_nan).then_some(true) }
    }

    /// The facts of a function of such a number. Only the functions that round correctly are taken to be monotonic.
    pub fn after(self, function: Unary) -> Self {
        let within =
            |low, high, is_defined: bool| Self { low, high, may_be_nan: self.may_be_nan || !is_defined };
        match function {
            Unary::Negate => within(-self.high, -self.low, true),
            Unary::Abs => within(self.low.max(-self.high).max(0.0), self.high.max(-self.low), true),
            Unary::Sqrt => within(self.low.max(0.0).sqrt(), self.high.max(0.0).sqrt(), self.low >= 0.0),
            Unary::Floor | Unary::Ceil | Unary::Truncate | Unary::Round => {
                within(function.apply(self.low), function.apply(self.high), true)
            }
            Unary::Exp => within(0.0, if self.high <= 700.0 { 1e305 } else { INFINITY }, true),
            Unary::Sin | Unary::Cos => within(-2.0, 2.0, !self.may_be_infinite()),
            Unary::Atan | Unary::Tanh | Unary::Erf | Unary::Erfc => within(-3.0, 3.0, true),
            _ => Self::UNKNOWN,
        }
    }

    /// The facts of a function of such a number and another.
    pub fn with(self, function: Binary, other: Self) -> Self {
        let may_be_nan = self.may_be_nan || other.may_be_nan;
        let corners = |is_defined: bool| {
            let ends = [self.low, self.high].map(|a| [other.low, other.high].map(|b| function.apply(a, b)));
            let ends = ends.as_flattened();
            // Beside a corner that is NaN, a product or a quotient comes as near to 0 as any number.
            let values = || ends.iter().map(|&end| if end.is_nan() { 0.0 } else { end });
            let has_nan = ends.iter().any(|end| end.is_nan());
            Self {
                low: values().fold(INFINITY, f64::min),
                high: values().fold(-INFINITY, f64::max),
                may_be_nan: may_be_nan || has_nan || !is_defined,
            }
        };
        let is_positive = self.low >= 0.0 && other.low >= 0.0;
        match function {
            Binary::Add | Binary::Subtract => corners(true),
            Binary::Multiply => corners(
                !(self.may_be(0.0) && other.may_be_infinite() || other.may_be(0.0) && self.may_be_infinite()),
            ),
            Binary::Divide if !other.may_be(0.0) => corners(true),
            // Where the second is NaN, these give the first.
            Binary::Min | Binary::Max => {
                let both = Self { may_be_nan: self.may_be_nan, ..corners(true) };
                if other.may_be_nan { both.or(self) } else { both }
            }
            Binary::Modulo if other.low > 0.0 => {
                Self { low: 0.0, high: other.high, may_be_nan: may_be_nan || self.may_be_infinite() }
            }
            Binary::FloorDivide if is_positive && other.low >= 1.0 => {
                let high = (self.high / other.low).ceil();
                let high = if high.is_nan() { INFINITY } else { high };
                Self { low: 0.0, high, may_be_nan: may_be_nan || self.may_be_infinite() }
            }
            Binary::Power if self.low > 0.0 || is_positive => Self { low: 0.0, ..Self::UNKNOWN },
            Binary::Hypot => Self { low: 0.0, ..Self::UNKNOWN },
            _ => Self::UNKNOWN,
        }
    }
}
