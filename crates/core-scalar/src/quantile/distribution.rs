//! A law's description of its own distribution, from which its CDF and quantiles are computed.

use std::sync::Arc;

use super::cdf::{Cdf, EVERYWHERE, Restricted, count_reach};
use super::density::{Density, Form, Known};
use super::own::Own;
use super::table::Quantiles;
use super::{atoms, blend, integral};
use crate::Error;
use crate::base::limits::check_count;
use crate::density::inversion::NumericalInversionPlan;
use crate::numeric::shape_curve::ShapeCurve;

/// The most components that a mixture with a quantile table may have. Each one slows every exact evaluation.
const MOST_PARTS: u64 = 1000;

/// A law's distribution, or the reason why its CDF cannot be computed.
pub type Described = Result<Distribution, Error>;

/// The error for a law that has no quantile.
#[cold]
pub fn no_quantile() -> Error {
    Error::parameter(
        "the law has no quantile or CDF: that needs fixed parameters, one dimension, and no bits, stable or compound law",
    )
}

/// A plan that can say which distribution it samples. Every plan implements it, whatever its element types.
pub trait Describe {
    /// The distribution, for the law's CDF and quantiles. By default there is none.
    fn distribution(&self) -> Described {
        Err(no_quantile())
    }

    /// For a law of whole numbers, the least r such that a draw lies from −r − 1 to r, except with a probability of
    /// about 1e-30. Draws then fit a signed type whose greatest value is r. `None` if the law has no CDF to find r
    /// from.
    fn count_reach(&self) -> Option<f64> {
        Some(count_reach(&*self.distribution().ok()?.whole_cdf().ok()?.0))
    }
}

impl Describe for NumericalInversionPlan {
    fn distribution(&self) -> Described {
        Ok(Distribution::Own(Own::Inverted(self.clone())))
    }
}

/// A quantile table, and the distribution that it was built from.
#[derive(Clone)]
pub struct Tabulated {
    source: Arc<Distribution>,
    /// The table.
    pub table: Arc<Quantiles>,
}

/// The distribution of a law of one dimension.
#[derive(Clone)]
pub enum Distribution {
    /// A density, or a smooth pmf.
    Density(Density),
    /// A finite list of values, each with a weight.
    Atoms {
        /// The weight of each value.
        weights: Arc<[f64]>,
        /// The values. If this is empty, each value is its weight's index.
        values: Arc<[f64]>,
        /// Whether the law yields integers.
        whole: bool,
    },
    /// A mixture: each component's weight and distribution.
    Mixture(Vec<(f64, Self)>),
    /// A law truncated to a closed interval.
    Truncated(Box<Self>, [f64; 2]),
    /// A law given by a user's density, CDF or quantile function.
    Own(Own),
    /// A law whose quantile table has already been built.
    Tabulated(Tabulated),
}

impl Distribution {
    /// The distribution that always gives this real number.
    pub fn constant(value: f64) -> Self {
        Self::Atoms { weights: [1.0].into(), values: [value].into(), whole: false }
    }

    /// The distribution that always gives this integer.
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
            Self::Tabulated(tabulated) => tabulated.source.is_whole(),
        }
    }

    /// Which of the [`Known`] laws this is, if any, and its density.
    pub fn known(&self) -> Option<(Known, &Density)> {
        match self {
            Self::Density(density) => Some((density.known?, density)),
            Self::Tabulated(tabulated) => tabulated.source.known(),
            _ => None,
        }
    }

    /// The number of components, counting through nested mixtures. It is 1 for a law that is not a mixture.
    fn size(&self) -> usize {
        match self {
            Self::Mixture(parts) => parts.iter().map(|(_, part)| part.size()).sum(),
            Self::Truncated(law, _) => law.size(),
            Self::Tabulated(tabulated) => tabulated.source.size(),
            _ => 1,
        }
    }

    /// The distribution with its quantile table. The table is built now, unless it already exists.
    pub fn tabulated(self) -> Result<Tabulated, Error> {
        let inverted = match &self {
            Self::Tabulated(tabulated) => return Ok(tabulated.clone()),
            Self::Own(own) => own.inverted()?,
            _ => None,
        };
        // Keep the inversion of a user's density in place of the density, so that it is not computed again.
        let source = inverted.clone().map_or(self, |plan| Self::Own(Own::Inverted(plan)));
        let (cdf, ln_mass) = source.whole_cdf()?;
        let table = Quantiles::new(cdf, ln_mass, inverted, source.size())?;
        Ok(Tabulated { source: Arc::new(source), table: Arc::new(table) })
    }

    /// The law's quantile table.
    pub fn table(self) -> Result<Arc<Quantiles>, Error> {
        Ok(self.tabulated()?.table)
    }

    /// The law's CDF, and the logarithm of its mass.
    pub(super) fn whole_cdf(&self) -> Result<(Arc<dyn Cdf>, f64), Error> {
        check_count("for a quantile, the number of laws in a mixture", self.size() as u64, 1, MOST_PARTS)?;
        let whole = self
            .restrict(EVERYWHERE)
            .ok_or_else(|| Error::parameter("the interval holds none of the law's mass"))?;
        Ok((whole.cdf?, whole.ln_mass))
    }

    /// The law restricted to a closed interval, or `None` if the interval has no mass.
    fn restrict(&self, interval @ [low, high]: [f64; 2]) -> Option<Restricted> {
        match self {
            Self::Density(density) => integral::restrict(density, interval),
            Self::Atoms { weights, values, whole } => atoms::restrict(weights, values, *whole, interval),
            Self::Mixture(parts) => blend::restrict(parts, self.is_whole(), interval, Self::restrict),
            Self::Truncated(law, own) => law.restrict([low.max(own[0]), high.min(own[1])]),
            Self::Own(own) => own.restrict(interval),
            Self::Tabulated(Tabulated { table, .. }) if interval == EVERYWHERE => {
                Some(Restricted { cdf: Ok(table.cdf.clone()), ln_mass: table.ln_mass })
            }
            Self::Tabulated(tabulated) => tabulated.source.restrict(interval),
        }
    }
}

/// Methods that finish a law's description, by turning its density into a [`Distribution`].
impl Density {
    /// The distribution of this density on a support, given the [powers](Self::powers) of its two ends.
    pub fn on(self, support: [f64; 2], powers: [f64; 2]) -> Described {
        Self { support, powers, known: self.known.filter(|&law| law == Known::Uniform), ..self }.done()
    }

    /// The distribution of this density on the positive numbers.
    pub fn positive(self, powers: [f64; 2]) -> Described {
        self.on([0.0, f64::INFINITY], powers)
    }

    /// The distribution of the counts from `first` to `last`, with this density as their pmf.
    pub fn counts(self, first: f64, last: f64) -> Described {
        if first == last || self.spread == 0.0 {
            return Ok(Distribution::certain(self.centre.clamp(first, last)));
        }
        Self { form: Form::Whole, support: [first, last], ..self }.done()
    }

    /// The density that describes `scale` · exp(X), where X has this density.
    #[must_use]
    pub fn raised(self, scale: f64) -> Self {
        Self { form: Form::Logarithm(scale), known: None, ..self }
    }

    /// The law of a curve's value at a variate of this density.
    #[must_use]
    pub fn along(self, curve: ShapeCurve) -> Self {
        Self { form: Form::Along(curve), known: None, ..self }
    }

    /// The distribution of this density as it stands, or a constant if the spread is 0.
    pub fn done(self) -> Described {
        let value = self.form.value(self.centre.into());
        Ok(if self.spread == 0.0 { Distribution::constant(value) } else { Distribution::Density(self) })
    }
}
