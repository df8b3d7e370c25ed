//! A law's density, in the form that its CDF is computed from.

use std::sync::Arc;

use crate::numeric::double_double::DoubleDouble;
use crate::numeric::lanes::Real;

/// What a [`Density`] is the density of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    /// The law's value.
    Real,
    /// The logarithm of the value over this scale.
    Logarithm(f64),
    /// A count. The function is the pmf at whole numbers, and smooth between them.
    Whole,
}

/// A law with more to it than its density.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Known {
    /// The uniform, of which no draw equals the upper end.
    Uniform,
    /// The normal, whose mean and standard deviation are the centre and the spread.
    Normal,
}

/// The power of a tail that vanishes faster than any power.
pub const FASTER: f64 = f64::INFINITY;

/// A density that is smooth on either side of a centre, and falls away from there or rises only to a pole at an end.
#[derive(Clone)]
pub struct Density {
    /// Its logarithm at a point x, plus any function of a number r. That is the point of the interval in use that is
    /// nearest to the centre, and a formula that measures from it keeps its precision far out in a tail.
    pub logarithm: Arc<dyn Fn(DoubleDouble, f64) -> f64 + Send + Sync>,
    /// The mode, or any point inside the bulk that is not a pole.
    pub centre: f64,
    /// About how far the bulk reaches from there. With 0, the law is a constant.
    pub spread: f64,
    /// The ends.
    pub support: [f64; 2],
    /// For each end, the a for which the mass beyond goes as the power a of the distance to a finite end, or −a of
    /// the distance towards an infinite one.
    pub powers: [f64; 2],
    /// What it is the density of.
    pub form: Form,
    /// Whether it may fall and then rise again towards an end.
    pub dips: bool,
    /// Which law it is, if points treat that apart.
    pub known: Option<Known>,
}

impl Density {
    /// A density on the whole line, with light tails.
    pub fn new(
        centre: f64,
        spread: f64,
        logarithm: impl Fn(DoubleDouble, f64) -> f64 + Send + Sync + 'static,
    ) -> Self {
        let (support, powers) = ([f64::NEG_INFINITY, f64::INFINITY], [FASTER; 2]);
        Self {
            logarithm: Arc::new(logarithm),
            centre,
            spread,
            support,
            powers,
            form: Form::Real,
            dips: false,
            known: None,
        }
    }
}

impl Form {
    /// The law's value for a point of the density.
    pub(super) fn value(self, y: DoubleDouble) -> f64 {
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
