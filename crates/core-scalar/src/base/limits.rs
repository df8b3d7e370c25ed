//! The ranges that parameters must lie in.

use crate::Error;

/// A closed range. NaN is outside every one.
#[derive(Clone, Copy, Debug)]
pub struct Limits(pub f64, pub f64);

/// A point of a law whose method multiplies and subtracts such points, which must not overflow.
pub const BOUND: Limits = Limits(-1e300, 1e300);
/// A positive number that a method divides by and multiplies by others.
pub const MODERATE: Limits = Limits(1e-300, 1e300);
/// A weight, or a scale for which zero gives a constant.
pub const SPREAD: Limits = Limits(0.0, f64::MAX);
/// A shape, or a scale that cannot be zero.
pub const POSITIVE: Limits = Limits(5e-324, f64::MAX);
/// A positive number whose reciprocal is finite.
pub const RATE: Limits = Limits(1e-308, f64::MAX);
/// A probability.
pub const PROBABILITY: Limits = Limits(0.0, 1.0);
/// The mean of a count. Every count near it fits an `i64`.
pub const COUNT_MEAN: Limits = Limits(0.0, 9.2e18);
/// Up to this mean, every count near it is exact in a double.
pub const EXACT_MEAN: f64 = 4e15;
/// Any number but NaN and the infinities.
pub const FINITE: Limits = Limits(f64::MIN, f64::MAX);
/// Any number but NaN.
pub const NUMBER: Limits = Limits(f64::NEG_INFINITY, f64::INFINITY);

impl Limits {
    /// Whether the value is in range.
    #[inline(always)]
    pub fn contains(self, value: f64) -> bool {
        (value >= self.0) & (value <= self.1)
    }

    /// The value, if it is in range.
    #[inline]
    pub fn check(self, name: &str, value: f64) -> Result<f64, Error> {
        // Adding zero turns -0.0 into 0.0.
        if self.contains(value) { Ok(value + 0.0) } else { Err(self.refusal(name, value)) }
    }

    /// Checks a slice, and reports the first bad element with its index.
    #[inline(always)]
    pub fn check_all(self, name: &str, values: &[f64]) -> Result<(), Error> {
        // The first pass has no early exit, so that it compiles to vector code.
        if values.iter().fold(true, |all, &value| all & self.contains(value)) {
            return Ok(());
        }
        let index = values.iter().take_while(|&&value| self.contains(value)).count();
        Err(self.refusal(name, values[index]).at_index(index))
    }

    #[cold]
    fn refusal(self, name: &str, value: f64) -> Error {
        let range = match self {
            Limits(f64::MIN, f64::MAX) => "finite".to_owned(),
            Limits(f64::NEG_INFINITY, f64::INFINITY) => "a number".to_owned(),
            Limits(low, f64::INFINITY) => format!("at least {low:?}"),
            Limits(5e-324, f64::MAX) => "finite and above 0".to_owned(),
            Limits(1.0000000000000002, f64::MAX) => "finite and above 1".to_owned(),
            Limits(0.0, 0.9999999999999999) => "at least 0 and below 1".to_owned(),
            Limits(low, f64::MAX) => format!("finite and at least {low:?}"),
            Limits(low, high) => format!("between {low:?} and {high:?}"),
        };
        Error::parameter(format!("{name} must be {range}, got {value:?}"))
    }
}

/// A whole number, if it is in `low..=high`.
pub fn check_count(name: &str, value: u64, low: u64, high: u64) -> Result<u64, Error> {
    if (low..=high).contains(&value) {
        Ok(value)
    } else {
        Err(Error::parameter(format!("{name} must be between {low} and {high}, got {value}")))
    }
}

/// Requires `low < high`.
pub fn check_order(low: f64, high: f64) -> Result<(), Error> {
    if low < high {
        Ok(())
    } else {
        Err(Error::parameter(format!("low must be below high, got low = {low:?} and high = {high:?}")))
    }
}

/// Hears the rules that span a law's parameters. A `bool` notes whether all hold, with no branch, so that it
/// can hear a vector of elements at once. A `Result` keeps the first refusal.
pub trait Judge {
    /// A rule. Where it does not hold, `explain` gives the refusal.
    fn require(&mut self, holds: bool, explain: impl FnOnce() -> Result<(), Error>);

    /// The rule of [`Limits::check`].
    #[inline(always)]
    fn within(&mut self, limits: Limits, name: &str, value: f64) {
        self.require(limits.contains(value), || limits.check(name, value).map(drop));
    }

    /// The rule of [`check_count`].
    #[inline(always)]
    fn count(&mut self, name: &str, value: u64, low: u64, high: u64) {
        self.require((low <= value) & (value <= high), || check_count(name, value, low, high).map(drop));
    }

    /// The rule of [`check_order`].
    #[inline(always)]
    fn ordered(&mut self, low: f64, high: f64) {
        self.require(low < high, || check_order(low, high));
    }
}

impl Judge for bool {
    #[inline(always)]
    fn require(&mut self, holds: bool, _: impl FnOnce() -> Result<(), Error>) {
        *self &= holds;
    }
}

impl Judge for Result<(), Error> {
    #[inline(always)]
    fn require(&mut self, holds: bool, explain: impl FnOnce() -> Self) {
        if !holds && self.is_ok() {
            *self = explain();
        }
    }
}
