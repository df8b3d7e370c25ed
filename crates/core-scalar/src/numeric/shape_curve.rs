//! The curve y ↦ loc + scale (e^(shape y) − 1)/shape, which is the line loc + scale y at shape 0.
//!
//! It takes a standard exponential to the generalized Pareto law, and a standard Gumbel to the generalized extreme
//! value law. It levels off at loc − scale/shape: below for a positive shape, and above for a negative one.

use crate::numeric::lanes::{Double, Mask};
use crate::numeric::math::{QUICK_EXP_M1_REACH, quick_exp_m1, times_exp};

/// Stands in for any shape that is smaller in size, 0 included. It is 2^-900, so multiplying and dividing by it
/// are exact, and the curve is exactly the line.
const FLAT: f64 = f64::from_bits((1023 - 900) << 52);

/// The curve for a shape of at most 1e6 in size, and a scale from 1e-300 to 1e300.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ShapeCurve<V = f64> {
    /// The shape, which is never 0.
    pub shape: V,
    /// One over the shape.
    pub reciprocal: V,
    /// The value at 0.
    pub loc: V,
    /// The slope at 0.
    pub scale: V,
    /// The limit as y falls.
    pub low: V,
    /// The limit as y rises.
    pub high: V,
}

impl<V: Double> ShapeCurve<V> {
    /// The curve with these parameters.
    #[inline(always)]
    pub fn new(shape: V, loc: V, scale: V) -> Self {
        let infinity = V::of(f64::INFINITY);
        let is_flat = shape.magnitude().less(V::of(FLAT));
        let shape = V::select(is_flat, V::of(FLAT), shape);
        let reciprocal = V::of(1.0) / shape;

        // What the quotient loses by rounding joins last, so the end keeps its digits where loc cancels the rest.
        let quotient = scale * reciprocal;
        let lost = quotient.fma(-shape, scale) * reciprocal;
        let end = loc - quotient - lost;

        let has_end = !is_flat & end.magnitude().less(infinity);
        let low = V::select(has_end & V::of(0.0).less(shape), end, -infinity);
        let high = V::select(has_end & shape.less(V::of(0.0)), end, infinity);
        Self { shape, reciprocal, loc, scale, low, high }
    }

    /// The value at a finite `y`. It never passes the end, and overflows only where the true value does.
    #[inline(always)]
    pub fn at(self, y: V) -> V {
        let exponent = self.shape * y;
        let mut x = (quick_exp_m1(exponent) * self.reciprocal).fma(self.scale, self.loc);
        let is_far = V::of(QUICK_EXP_M1_REACH).less(exponent);
        if is_far.any() {
            x = V::select(is_far, times_exp(self.scale * self.reciprocal, exponent) + self.loc, x);
        }
        x.greater(self.low).lesser(self.high)
    }
}

/// Quantiles need each digit of the distance to the end, so near the end these measure from there.
impl ShapeCurve {
    /// The finite end, if there is one.
    fn end(self) -> Option<f64> {
        [self.low, self.high].into_iter().find(|end| end.is_finite())
    }

    /// The value at any `y`, for a quantile.
    pub fn precisely_at(self, y: f64) -> f64 {
        if y.is_infinite() {
            return if y < 0.0 { self.low } else { self.high };
        }
        let exponent = self.shape * y;
        match self.end() {
            Some(end) if exponent < -0.5 => end + times_exp(self.scale / self.shape, exponent),
            // The product with the stand-in for shape 0 could underflow.
            _ if exponent.abs() < 1e-17 => libm::fma(y, self.scale, self.loc),
            _ => self.at(y),
        }
    }

    /// The `y` at which the curve has a value between its limits.
    pub fn inverse(self, x: f64) -> f64 {
        let standard = (x - self.loc) / self.scale;
        let growth = self.shape * standard;
        let ln_distance =
            |from: f64| libm::log((x - from).abs()) - libm::log((self.scale / self.shape).abs());
        match self.end() {
            _ if growth.abs() < 1e-17 => standard,
            Some(end) if growth < -0.5 => match (x - end) / self.scale * self.shape {
                share if share.is_normal() => libm::log(share) / self.shape,
                _ => ln_distance(end) / self.shape,
            },
            Some(_) if growth == f64::INFINITY => ln_distance(self.loc) / self.shape,
            _ => libm::log1p(growth.max(-1.0)) / self.shape,
        }
    }
}
