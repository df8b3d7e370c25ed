//! A law's quantile table, and sampling by it.

use std::fmt;
use std::sync::Arc;

use super::breaks::settled;
use super::cdf::{Cdf, EVERYWHERE, Facts, restrict};
use super::fit::{self, DOUBT};
use super::key::{Key, OfWord};
use super::own::Own;
use super::pieces::{Fit, Pieces};
use super::single::Cubics;
use super::{Described, Distribution};
use crate::entry::{Entry, Parameter, Shape, parameter};
use crate::general::inner::check_inner;
use crate::general::numerical_inversion::NumericalInversionPlan;
use crate::lanes::{Real, Unsigned};
use crate::law::{Call, Layout, Reference, each, each_half};
use crate::limits::{EXACT_MEAN, Limits, NUMBER, check_count};
use crate::widen::{f32_within, narrow, widen_one};
use crate::{Error, ErrorKind};

/// The name of the method.
pub const METHOD: &str = "table";

/// The entry of a truncated law. Its id serves every table.
pub const ENTRY: &Entry = &Entry {
    example: "truncated(gamma(2.5), low=1)",
    summary: "a law restricted to [low, high]",
    parameters: &[
        parameter("law", Shape::Law),
        Parameter { default: Some(f64::NEG_INFINITY), ..parameter("low", Shape::Real) },
        Parameter { default: Some(f64::INFINITY), ..parameter("high", Shape::Real) },
    ],
    limits: "`law` has a quantile, and some of its mass is from `low` to `high`",
    algorithm: "a quantile table",
    methods: &[METHOD],
    ids: &[49],
    ..Entry::BLANK
};

/// The most laws in a mixture that has a table. Each adds to the time of every exact value.
const MOST_PARTS: u64 = 1000;

/// A law's CDF, and the logarithm of its mass.
pub(super) fn whole_law(law: &Distribution) -> Result<(Arc<dyn Cdf>, f64), Error> {
    check_count("for a quantile, the number of laws in a mixture", law.size() as u64, 1, MOST_PARTS)?;
    let whole = restrict(law, EVERYWHERE)
        .ok_or_else(|| Error::parameter("the interval holds none of the law's mass"))?;
    Ok((whole.cdf?, whole.ln_mass))
}

/// A law's CDF, and polynomials for its inverse.
pub struct Table {
    pub(super) source: Distribution,
    pub(super) cdf: Arc<dyn Cdf>,
    pub(super) ln_mass: f64,
    /// What is known of the law.
    pub facts: Facts,
    /// The polynomials.
    pub pieces: Pieces,
    /// Those for `f32`, if the law is real.
    pub cubics: Option<Cubics>,
    /// A user's density has pieces of its own, which serve in place of these and so keep their u-error.
    pub inverted: Option<NumericalInversionPlan>,
}

impl Table {
    /// The table of a law.
    pub fn of(mut source: Distribution) -> Result<Arc<Self>, Error> {
        let inverted = match &source {
            Distribution::Tabulated(table) => return Ok(table.clone()),
            Distribution::Own(own) => own.inverted()?,
            _ => None,
        };
        if let Some(plan) = &inverted {
            source = Distribution::Own(Own::Inverted(plan.clone()));
        }
        let (cdf, ln_mass) = whole_law(&source)?;
        let facts = cdf.facts();
        // Adding 0 turns −0.0 into 0.
        let facts = Facts { support: facts.support.map(|end| end + 0.0), top: facts.top + 0.0, ..facts };
        if facts.is_whole {
            Limits(-EXACT_MEAN, EXACT_MEAN)
                .check("for a quantile, the median count", cdf.inverse(0.5, false, None))?;
        }
        let mut ends = fit::Ends::default();
        let mut pieces = Pieces::new(|piece| match facts.is_whole {
            _ if inverted.is_some() => Fit::Hopeless,
            true => fit::counts(&*cdf, piece),
            false => fit::reals(&*cdf, &mut ends, piece),
        });
        for (upper, ends) in [false, true].into_iter().zip(&ends) {
            for (&bits, &x) in ends.iter().filter(|_| facts.has_breaks) {
                let p = f64::from_bits(bits);
                if (settled(&*cdf, p, upper, x) - x).abs() > 4.0 * f64::EPSILON * x.abs() {
                    pieces.leave_out_near(p, upper);
                }
            }
        }
        let mut table = Self { source, cdf, ln_mass, facts, pieces, cubics: None, inverted };
        if !facts.is_whole && table.inverted.is_none() {
            let quantile = |p, upper| table.pieces.at(p, upper);
            table.cubics = Some(Cubics::new(table.pieces.records().1.max(5), quantile));
        }
        Ok(Arc::new(table))
    }

    /// The value for that of a polynomial, and where it cannot be trusted.
    #[inline(always)]
    pub fn settle<V: Real>(y: V, is_whole: bool) -> (V, V::Mask) {
        if !is_whole {
            return (y, !y.equals(y));
        }
        let count = y.round_down();
        (count, !(y - count - V::of(0.5)).magnitude().less(V::of(0.5 - DOUBT)))
    }

    /// The quantile for a key. It is NaN only if a user's function has failed.
    #[inline(always)]
    pub fn value(&self, key: impl Key, bits: u64) -> f64 {
        if let Some(law) = &self.inverted {
            return law.quantile(key.uniform(bits));
        }
        let ((p, side), [low, high]) = (key.read::<f64>(bits), key.range(&self.facts));
        let (x, is_missed) = Self::settle(self.pieces.at(p, side.top_bit()), self.facts.is_whole);
        high.lesser(low.greater(if is_missed { key.exact(&*self.cdf, bits) } else { x })) + 0.0
    }

    /// The value of a half word that the cubics miss.
    #[inline]
    pub fn widely(&self, usage: &mut crate::law::Usage, half: u32, index: u64) -> f32 {
        narrow(self.value(OfWord::RANDOM, widen_one(usage, half, index)), self.f32_range()) + 0.0
    }

    /// See [`Reference::cost`]. A value on the exact path may visit every part of a mixture.
    pub fn cost(&self) -> usize {
        self.source.size()
    }

    /// The least and the greatest `f32` value.
    #[inline]
    pub fn f32_range(&self) -> [f32; 2] {
        f32_within(self.facts.support[0], self.facts.top)
    }

    /// P(X ≤ x), or if `upper` P(X > x).
    pub fn probability(&self, x: f64, upper: bool) -> f64 {
        match self.cdf.tail(x, upper) {
            0.75.. if self.facts.u_error == 0.0 => 1.0 - self.cdf.tail(x, !upper),
            tail => tail,
        }
    }

    /// Requires values for which no user's function has failed.
    #[inline(always)]
    pub fn check<T: Copy + Into<f64>>(&self, values: &[T]) -> Result<(), Error> {
        if self.facts.u_error > 0.0 && values.iter().fold(false, |any, &x| any | x.into().is_nan()) {
            return Err(Error::new(
                ErrorKind::Function,
                "your CDF or quantile function gave a value that it cannot have",
            ));
        }
        Ok(())
    }
}

/// Sampling by a [`Table`].
#[derive(Clone)]
pub struct TablePlan {
    /// The table.
    pub table: Arc<Table>,
    depth: usize,
}

impl TablePlan {
    /// The plan for a law.
    pub fn new<T>(law: &(impl Reference<T> + ?Sized)) -> Result<Self, Error> {
        Ok(Self { table: Table::of(law.distribution()?)?, depth: law.depth() })
    }

    /// The plan for a law on a closed interval.
    pub fn truncated(law: &impl Reference<f64>, low: f64, high: f64) -> Result<Self, Error> {
        let (source, depth) = (Box::new(law.distribution()?), check_inner("law", law)?);
        let interval = [NUMBER.check("low", low)?, NUMBER.check("high", high)?];
        if low > high {
            return Err(Error::parameter(format!(
                "low must be at most high, got low = {low:?} and high = {high:?}"
            )));
        }
        Ok(Self { table: Table::of(Distribution::Truncated(source, interval))?, depth })
    }
}

impl fmt::Debug for TablePlan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a table on {:?}", self.table.facts.support)
    }
}

impl Reference<f64> for TablePlan {
    #[inline(always)]
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        each(
            call,
            words,
            out,
            #[inline(always)]
            |_, word| self.table.value(OfWord::RANDOM, word),
        )?;
        self.table.check(out)
    }

    fn f32_range(&self) -> [f32; 2] {
        self.table.f32_range()
    }

    fn can_fail(&self) -> bool {
        self.table.facts.u_error > 0.0
    }

    fn cost(&self) -> usize {
        self.table.cost()
    }

    fn depth(&self) -> usize {
        self.depth
    }

    fn distribution(&self) -> Described {
        Ok(Distribution::Tabulated(self.table.clone()))
    }
}

impl Reference<f32> for TablePlan {
    fn layout(&self) -> Layout {
        Layout::Halves(ENTRY.id(0))
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f32]) -> Result<(), Error> {
        let (table, [low, high]) = (&*self.table, self.table.f32_range());
        each_half(call, words, out, |usage, half, index| {
            match table.cubics.as_ref().map(|cubics| cubics.at(half)) {
                Some(x) if !x.is_nan() => high.lesser(low.greater(x)),
                _ => table.widely(usage, half, index),
            }
        })?;
        table.check(out)
    }

    fn can_fail(&self) -> bool {
        Reference::<f64>::can_fail(self)
    }
}

impl Reference<i64> for TablePlan {
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [i64]) -> Result<(), Error> {
        each(call, words, out, |_, word| self.table.value(OfWord::RANDOM, word) as i64)
    }
}
