//! The method `table`: sampling by a law's quantile table.

use std::fmt;

use super::distribution::{Describe, Described, Distribution, Tabulated};
use super::key::OfWord;
use super::table::Quantiles;
use crate::Error;
use crate::base::limits::NUMBER;
use crate::law::entry::{Entry, Parameter, Shape, parameter};
use crate::law::inner::check_inner;
use crate::law::{Call, Layout, Reference, each, each_half};
use crate::numeric::lanes::Real;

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

/// Sampling by a table of [`Quantiles`].
#[derive(Clone)]
pub struct TablePlan {
    tabulated: Tabulated,
    depth: usize,
}

impl TablePlan {
    /// The table.
    #[inline(always)]
    pub fn table(&self) -> &Quantiles {
        &self.tabulated.table
    }

    /// The plan for a law.
    pub fn new<T>(law: &(impl Reference<T> + Describe + ?Sized)) -> Result<Self, Error> {
        Ok(Self { tabulated: law.distribution()?.tabulated()?, depth: law.depth() })
    }

    /// The plan for a law on a closed interval.
    pub fn truncated(law: &(impl Reference<f64> + Describe), low: f64, high: f64) -> Result<Self, Error> {
        let source = Box::new(law.distribution()?);
        let depth = check_inner("law", law)?;
        let interval = [NUMBER.check("low", low)?, NUMBER.check("high", high)?];
        if low > high {
            return Err(Error::parameter(format!(
                "low must be at most high, got low = {low:?} and high = {high:?}"
            )));
        }
        Ok(Self { tabulated: Distribution::Truncated(source, interval).tabulated()?, depth })
    }
}

impl fmt::Debug for TablePlan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a table on {:?}", self.table().facts.support)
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
            |_, word| self.table().value(OfWord::RANDOM, word),
        )?;
        self.table().check(out)
    }

    fn f32_range(&self) -> [f32; 2] {
        self.table().f32_range()
    }

    fn can_fail(&self) -> bool {
        self.table().facts.u_error > 0.0
    }

    fn cost(&self) -> usize {
        self.table().cost()
    }

    fn depth(&self) -> usize {
        self.depth
    }
}

impl Describe for TablePlan {
    fn distribution(&self) -> Described {
        Ok(Distribution::Tabulated(self.tabulated.clone()))
    }
}

impl Reference<f32> for TablePlan {
    fn layout(&self) -> Layout {
        Layout::Halves(ENTRY.id(0))
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f32]) -> Result<(), Error> {
        let table = self.table();
        let [low, high] = self.table().f32_range();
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
        each(call, words, out, |_, word| self.table().value(OfWord::RANDOM, word) as i64)
    }
}
