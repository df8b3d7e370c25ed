//! What a law says of itself, so that its CDF can be computed.

use crate::lanes::Real;
use std::sync::Arc;

use super::Point;
use super::own::Own;
use super::table::Table;
use crate::Error;

/// A law's distribution, or why it has none that can be computed.
pub type Described = Result<Distribution, Error>;

/// The refusal of a law that has no quantile.
#[cold]
pub fn no_quantile() -> Error {
    Error::parameter(
        "the law has no quantile or CDF: that needs fixed parameters, one dimension, and no bits, stable or compound law",
    )
}

/// The distribution of a law of one dimension.
#[derive(Clone)]
pub enum Distribution {
    /// A density, or a smooth pmf.
    Density(Density),
    /// Separate values.
    Atoms {
        /// Their weights.
        weights: Arc<[f64]>,
        /// The values. If there are none, they are the weights' indices.
        values: Arc<[f64]>,
        /// Whether the law yields integers.
        whole: bool,
    },
    /// Some laws, by weight.
    Mixture(Vec<(f64, Self)>),
    /// A law on a closed interval.
    Truncated(Box<Self>, [f64; 2]),
    /// A user's function.
    Own(Own),
    /// A law whose table is at hand.
    Tabulated(Arc<Table>),
}

impl Distribution {
    /// The law of one real number.
    pub fn constant(value: f64) -> Self {
        Self::Atoms { weights: [1.0].into(), values: [value].into(), whole: false }
    }

    /// The law of one integer.
    pub fn certain(count: f64) -> Self {
        Self::Atoms { weights: [1.0].into(), values: [count].into(), whole: true }
    }

    /// Whether the law yields integers.
    pub fn is_whole(&self) -> bool {
        match self {
            Self::Density(density) => density.form == Form::Whole,
            Self::Atoms { whole, .. } => *whole,
            Self::Mixture(parts) => parts.iter().all(|(_, part)| part.is_whole()),
            Self::Truncated(law, _) => law.is_whole(),
            Self::Own(_) => false,
            Self::Tabulated(table) => table.source.is_whole(),
        }
    }

    /// Which law it is, if it is [`Known`].
    pub fn known(&self) -> Option<(Known, &Density)> {
        match self {
            Self::Density(density) => Some((density.known?, density)),
            Self::Tabulated(table) => table.source.known(),
            _ => None,
        }
    }

    /// The number of laws in it that are no mixtures.
    pub(super) fn size(&self) -> usize {
        match self {
            Self::Mixture(parts) => parts.iter().map(|(_, part)| part.size()).sum(),
            Self::Truncated(law, _) => law.size(),
            Self::Tabulated(table) => table.source.size(),
            _ => 1,
        }
    }
}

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
    pub logarithm: Arc<dyn Fn(Point, f64) -> f64 + Send + Sync>,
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
        logarithm: impl Fn(Point, f64) -> f64 + Send + Sync + 'static,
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

    /// The law on a support, with the [powers](Self::powers) of its ends.
    pub fn on(self, support: [f64; 2], powers: [f64; 2]) -> Described {
        Self { support, powers, known: self.known.filter(|&law| law == Known::Uniform), ..self }.done()
    }

    /// The law on the positive numbers.
    pub fn positive(self, powers: [f64; 2]) -> Described {
        self.on([0.0, f64::INFINITY], powers)
    }

    /// The law of the counts between two bounds.
    pub fn counts(self, first: f64, last: f64) -> Described {
        if first == last || self.spread == 0.0 {
            return Ok(Distribution::certain(self.centre.clamp(first, last)));
        }
        Self { form: Form::Whole, support: [first, last], ..self }.done()
    }

    /// The law of `scale` times its exponential.
    #[must_use]
    pub fn raised(self, scale: f64) -> Self {
        Self { form: Form::Logarithm(scale), known: None, ..self }
    }

    /// The law.
    pub fn done(self) -> Described {
        let value = self.form.value(self.centre.into());
        Ok(if self.spread == 0.0 { Distribution::constant(value) } else { Distribution::Density(self) })
    }
}

impl Form {
    /// The law's value for a point of the density.
    pub(super) fn value(self, y: Point) -> f64 {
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
    pub(super) fn point(self, x: f64) -> Point {
        let Self::Logarithm(scale) = self else { return x.into() };
        if (x / scale - 1.0).abs() < 0.5 {
            return libm::log1p((x - scale) / scale).into();
        }
        let rough = libm::log(x.max(0.0)) - libm::log(scale);
        let again = self.value(rough.into());
        Point::sum(rough, if again.is_normal() { (x - again) / again } else { 0.0 })
    }
}
