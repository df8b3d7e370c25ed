//! A law's density, in the form that its CDF is computed from.

use std::sync::Arc;

use crate::numeric::double_double::DoubleDouble;
use crate::numeric::lanes::Real;
use crate::numeric::shape_curve::ShapeCurve;

/// What a [`Density`] is the density of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    /// The law's value.
    Real,
    /// ln(value / scale), for this scale.
    Logarithm(f64),
    /// The point at which this curve has the value.
    Along(ShapeCurve),
    /// A count. The function is the pmf at whole numbers, and smooth between them.
    Whole,
}

/// The laws that need special treatment, beyond what their density says.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Known {
    /// The uniform, whose draws never equal its upper end.
    Uniform,
    /// The normal, whose mean and standard deviation are the centre and the spread.
    Normal,
}

/// The entry in [`Density::powers`] for a tail that vanishes faster than any power.
pub const FASTER: f64 = f64::INFINITY;

/// A density that is smooth on either side of a centre, and falls away from there or rises only to a pole at an end.
#[derive(Clone)]
pub struct Density {
    /// `logarithm(x, r)` is the density's logarithm at x, plus any term that depends on r alone. The reference point
    /// r is the point nearest to the centre within the interval in use. A formula that measures x from r keeps its
    /// precision far out in a tail.
    pub logarithm: Arc<dyn Fn(DoubleDouble, f64) -> f64 + Send + Sync>,
    /// The mode, or any point inside the bulk that is not a pole.
    pub centre: f64,
    /// Roughly how far the bulk of the mass reaches from the centre. A spread of 0 means that the law is a constant.
    pub spread: f64,
    /// The lower and the upper end of the support.
    pub support: [f64; 2],
    /// For each end, the exponent a with which the tail's mass vanishes. It goes as d^a at a distance d from a finite
    /// end, and as d^−a at a distance d out towards an infinite one.
    pub powers: [f64; 2],
    /// Whether this is the density of the value, of a function of it or of a count.
    pub form: Form,
    /// Whether the density may fall and then rise again towards an end.
    pub dips: bool,
    /// How many times coarser the logarithm's errors are than those of rounding it. Cells fit nothing finer.
    pub coarseness: f64,
    /// Which law this is, if it is one that point sets treat specially.
    pub known: Option<Known>,
}

impl Density {
    /// A density on the whole line, with light tails.
    pub fn new(
        centre: f64,
        spread: f64,
        logarithm: impl Fn(DoubleDouble, f64) -> f64 + Send + Sync + 'static,
    ) -> Self {
        let support = [f64::NEG_INFINITY, f64::INFINITY];
        let powers = [FASTER; 2];
        Self {
            logarithm: Arc::new(logarithm),
            centre,
            spread,
            support,
            powers,
            form: Form::Real,
            dips: false,
            coarseness: 1.0,
            known: None,
        }
    }
}

impl Form {
    /// Converts an argument of the density to the law's value.
    pub(super) fn value(self, y: DoubleDouble) -> f64 {
        if let Self::Along(curve) = self {
            return curve.precisely_at(y.near);
        }
        let Self::Logarithm(scale) = self else { return y.near };
        if y.near.abs() < 0.5 {
            return libm::expm1(y.near).fma(scale, scale);
        }
        let grown = |x: f64| if x.is_finite() { x.fma(y.rest, x) } else { x };
        if y.near.abs() < 700.0 {
            return grown(libm::exp(y.near)) * scale;
        }
        let half = libm::exp(y.near * 0.5);
        grown(scale * half * half)
    }

    /// The inverse of [`Self::value`].
    pub(super) fn point(self, x: f64) -> DoubleDouble {
        if let Self::Along(curve) = self {
            return curve.inverse(x).into();
        }
        let Self::Logarithm(scale) = self else { return x.into() };
        if (x / scale - 1.0).abs() < 0.5 {
            return libm::log1p((x - scale) / scale).into();
        }
        let rough = libm::log(x.max(0.0)) - libm::log(scale);
        let again = self.value(rough.into());
        DoubleDouble::sum(rough, if again.is_normal() { (x - again) / again } else { 0.0 })
    }
}
/// ln(a/b) for numbers of one sign, also where their quotient would underflow or overflow.
pub fn ln_ratio(a: f64, b: f64) -> f64 {
    if (a / b).is_normal() { libm::log(a / b) } else { libm::log(a.abs()) - libm::log(b.abs()) }
}
