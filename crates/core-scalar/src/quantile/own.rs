//! The CDFs of users' functions. Their probabilities have an absolute error, so a far tail is only as good as that.

use std::sync::Arc;

use super::cdf::{Cdf, EVERYWHERE, Facts, Restricted, search};
use super::user_cdf::{is_probability, whole_bracket};
use crate::Error;
use crate::density::function::{SliceFunction, Support};
use crate::density::inversion::{DEFAULT_U_ERROR, NumericalInversionPlan};
use crate::numeric::rank::{Bracket, at_rank, rank};

/// The error of a probability that is computed near 1.
const ROUNDING: f64 = 4.0 * f64::EPSILON;
/// The least and the greatest argument of a user's quantile function.
const UNIFORMS: [f64; 2] = [1.0 / (1u128 << 64) as f64, 1.0 - f64::EPSILON / 2.0];

/// What a user has given.
#[derive(Clone)]
pub enum Own {
    /// A density that is already inverted.
    Inverted(NumericalInversionPlan),
    /// A density.
    Density(SliceFunction, Support),
    /// A CDF.
    Cdf(SliceFunction, Support),
    /// A quantile function.
    Quantile(SliceFunction),
}

impl Own {
    /// The inversion of its density, if it has one.
    pub(super) fn inverted(&self) -> Result<Option<NumericalInversionPlan>, Error> {
        match self {
            Self::Inverted(plan) => Ok(Some(plan.clone())),
            Self::Density(density, support) => invert(density, *support).map(Some),
            _ => Ok(None),
        }
    }

    fn cdf(&self) -> Result<Arc<dyn Cdf>, Error> {
        Ok(match self {
            Self::Inverted(plan) => Arc::new(plan.clone()),
            Self::Density(density, support) => Arc::new(invert(density, *support)?),
            Self::Cdf(cdf, support) => {
                let Bracket { low, high } = whole_bracket(*support, |x| cdf.at(x))?;
                Arc::new(GivenCdf { cdf: cdf.clone(), support: *support, bulk: [low + 1, high].map(at_rank) })
            }
            Self::Quantile(quantile) => Arc::new(GivenQuantile::new(quantile.clone())?),
        })
    }

    pub(super) fn restrict(&self, interval @ [low, high]: [f64; 2]) -> Option<Restricted> {
        let law = match self.cdf() {
            Ok(law) if interval != EVERYWHERE => law,
            cdf => return Some(Restricted { cdf, ln_mass: 0.0 }),
        };
        let own = law.facts();
        let outside = [law.tail(low.next_down(), false), law.tail(high, true)];
        let mass = 1.0 - outside[0] - outside[1];
        let support = [low.max(own.support[0]), high.min(own.support[1])];
        if mass <= 0.0 || support[0] > support[1] {
            return None;
        }
        let facts = Facts { support, top: support[1], u_error: own.u_error / mass, ..own };
        let cdf = match facts.u_error <= 1e-4 {
            true => Ok(Arc::new(Window { law, outside, mass, facts }) as _),
            false => Err(Error::parameter(format!(
                "the interval must hold 10,000 times the law's u-error, but has {mass:e}: give your law a narrower support"
            ))),
        };
        Some(Restricted { cdf, ln_mass: libm::log(mass) })
    }
}

fn invert(density: &SliceFunction, support: Support) -> Result<NumericalInversionPlan, Error> {
    NumericalInversionPlan::new(density, false, support, DEFAULT_U_ERROR, &[])
}

fn facts(support: [f64; 2], u_error: f64) -> Facts {
    Facts { support, top: support[1], is_whole: false, is_smooth: true, has_breaks: false, u_error }
}

/// Converts a lower-tail probability to that of the given side. It is its own inverse.
fn sided(p: f64, upper: bool) -> f64 {
    if upper { 1.0 - p } else { p }
}

impl Cdf for NumericalInversionPlan {
    fn facts(&self) -> Facts {
        facts([self.domain.low, self.domain.high], self.u_error)
    }

    fn tail(&self, x: f64, upper: bool) -> f64 {
        sided(self.cdf(x), upper)
    }

    fn inverse(&self, p: f64, upper: bool, _: Option<[f64; 2]>) -> f64 {
        self.quantile(sided(p, upper))
    }
}

struct GivenCdf {
    cdf: SliceFunction,
    support: Support,
    /// The interval outside which the function has settled.
    bulk: [f64; 2],
}

impl Cdf for GivenCdf {
    fn facts(&self) -> Facts {
        Facts { is_smooth: false, ..facts([self.support.low, self.support.high], ROUNDING) }
    }

    fn tail(&self, x: f64, upper: bool) -> f64 {
        let p =
            if x < self.bulk[0] || x >= self.bulk[1] { f64::from(x >= self.bulk[1]) } else { self.cdf.at(x) };
        if is_probability(p) { sided(p.clamp(0.0, 1.0), upper) } else { f64::NAN }
    }

    fn inverse(&self, p: f64, upper: bool, near: Option<[f64; 2]>) -> f64 {
        search(self, p, upper, near.unwrap_or(self.bulk))
    }
}

struct GivenQuantile {
    quantile: SliceFunction,
    falls: bool,
}

impl GivenQuantile {
    fn new(quantile: SliceFunction) -> Result<Self, Error> {
        let x = quantile.over(&(1..1024).map(|i| f64::from(i) / 1024.0).collect::<Vec<_>>());
        let falls = !x.is_sorted();
        if falls && !x.iter().rev().is_sorted() {
            return Err(Error::new(crate::ErrorKind::Function, "the quantile function both rises and falls"));
        }
        Ok(Self { quantile, falls })
    }
}

impl Cdf for GivenQuantile {
    fn facts(&self) -> Facts {
        facts([false, true].map(|upper| self.inverse(0.0, upper, None)), ROUNDING)
    }

    fn tail(&self, x: f64, upper: bool) -> f64 {
        let mut bracket = Bracket { low: rank(0.0), high: rank(1.0).wrapping_add(1) };
        while bracket.is_open() {
            bracket = bracket.halved(self.inverse(at_rank(bracket.middle()), false, None) > x);
        }
        sided(at_rank(bracket.low), upper)
    }

    fn inverse(&self, p: f64, upper: bool, _: Option<[f64; 2]>) -> f64 {
        let x = self.quantile.at(sided(p, upper != self.falls).clamp(UNIFORMS[0], UNIFORMS[1]));
        if x.is_finite() { x } else { f64::NAN }
    }
}

/// A law on an interval, by differences of its probabilities.
struct Window {
    law: Arc<dyn Cdf>,
    /// The probabilities below the interval and above it.
    outside: [f64; 2],
    mass: f64,
    facts: Facts,
}

impl Cdf for Window {
    fn facts(&self) -> Facts {
        self.facts
    }

    fn tail(&self, x: f64, upper: bool) -> f64 {
        ((self.law.tail(x, upper) - self.outside[usize::from(upper)]) / self.mass).clamp(0.0, 1.0)
    }

    fn inverse(&self, p: f64, upper: bool, near: Option<[f64; 2]>) -> f64 {
        let [low, high] = self.facts.support;
        self.law.inverse(self.outside[usize::from(upper)] + p * self.mass, upper, near).clamp(low, high)
    }
}
