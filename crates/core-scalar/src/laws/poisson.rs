//! The Poisson law. Its methods are in [`super::counts`].

use std::f64::consts::TAU;

use super::counts::{CountTable, Hat, REJECTION_MEAN, Search, TABLE_VARIANCE, near_normal};
use crate::convert::converted;
use crate::lanes::Double;
use crate::law::{Call, Reference, Tally, each_indexed, reference_by_value};
use crate::limits::{COUNT_MEAN, EXACT_MEAN};
use crate::math::{exp, poisson_exponent};
use crate::per_element::{Column, Param, SharedLen};
use crate::{Error, law};

law! {
    /// The Poisson law. Fills `u64`, `i64` and `f64`, with the same counts.
    ///
    /// Up to a mean of 2,500 the constructor builds a table. For a few draws at each of many means, use
    /// [`Poisson::per_element`].
    Poisson(PoissonPlan) -> u64, Infallible
}

law! {
    /// Poisson counts with a mean for each element: see [`Poisson::per_element`].
    #[derive(Copy)]
    PoissonPerElement<'a>(PoissonColumns<'a>) -> u64, Fallible
}

impl Poisson {
    /// # Errors
    /// Unless 0 ≤ `mean` ≤ 9.2e18.
    pub fn new(mean: f64) -> Result<Self, Error> {
        Ok(Self(PoissonPlan::new(COUNT_MEAN.check("mean", mean)?)))
    }

    /// A Poisson count for each element of `mean`. It builds no table, so its values differ from
    /// those of [`Self::new`].
    ///
    /// # Errors
    /// As [`Self::new`], with the index of the bad element.
    pub fn per_element<'a>(mean: impl Into<Param<'a>>) -> Result<PoissonPerElement<'a>, Error> {
        let mut len = SharedLen::default();
        Ok(PoissonPerElement(PoissonColumns { mean: len.checked("mean", mean.into(), COUNT_MEAN)?, len }))
    }
}

/// The search for a small mean.
#[inline(always)]
pub fn search<V: Double>(mean: V) -> Search<V> {
    Search { first: exp(-mean), odds: mean, trials: V::of(1.0), step: 0.0 }
}

/// The hat for a mean of 10 or more. Its area is the paper's and 1% more: as published, with its
/// constants rounded, the hat dips below the pmf at some means.
#[inline(always)]
pub fn hat<V: Double>(mean: V) -> Hat<V> {
    let b = mean.root().fma(V::of(2.53), V::of(0.931));
    let slack = V::of(1.1328) / (b - 3.4);
    Hat {
        a: b.fma(V::of(0.02483), V::of(-0.059)),
        b,
        mean,
        shift: V::of(0.43),
        area: (slack + 1.1239) * 1.01,
        squeeze: slack.fma(V::of(-3.1), V::of(0.91)),
    }
}

/// The mean times the probability of a count, which must not be negative.
#[inline(always)]
fn scaled_pmf<V: Double>(mean: V, count: V) -> V {
    let x = count + 1.0;
    exp(poisson_exponent(x, mean - x)) * (x * (1.0 / TAU)).root()
}

/// One attempt of transformed rejection.
#[inline(always)]
pub fn attempt<V: Double>(hat: Hat<V>, word: V::Bits, test: V::Bits) -> (V::Bits, V::Mask) {
    let (count, level) = hat.propose(word, test);
    let zero = V::of(0.0);
    (
        count.to_count(),
        zero.at_most(count) & (level * hat.mean).less(scaled_pmf(hat.mean, count.greater(zero))),
    )
}

/// A count without a table.
pub fn untabled(mean: f64, tally: &mut Tally, key: u64) -> u64 {
    if mean < REJECTION_MEAN {
        return search(mean).value(key);
    }
    if mean > EXACT_MEAN {
        return near_normal([mean, mean, 1.0], tally, key);
    }
    let hat = hat(mean);
    tally.until_accepted(key, |_, word, test| attempt(hat, word, test))
}

/// The plan of [`Poisson`].
#[derive(Clone, Debug)]
pub enum PoissonPlan {
    /// A table of the pmf.
    Table(CountTable),
    /// Transformed rejection at this mean.
    Rejection(f64),
}

impl PoissonPlan {
    pub(crate) fn new(mean: f64) -> Self {
        if mean > TABLE_VARIANCE {
            return Self::Rejection(mean);
        }
        Self::Table(CountTable::new(mean as u64, u64::MAX, |k| mean / (k + 1.0)))
    }

    #[inline]
    pub(crate) fn value(&self, tally: &mut Tally, word: u64) -> u64 {
        match self {
            Self::Table(table) => table.count(word),
            Self::Rejection(mean) => untabled(*mean, tally, word),
        }
    }
}

reference_by_value!(PoissonPlan, u64);
converted!(PoissonPlan: u64 => i64, f64);

/// The plan of [`PoissonPerElement`].
#[derive(Clone, Copy, Debug)]
pub struct PoissonColumns<'a> {
    /// The means.
    pub mean: Column<'a>,
    len: SharedLen,
}

impl Reference<u64> for PoissonColumns<'_> {
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [u64]) -> Result<(), Error> {
        let mean = self.mean.window(call);
        each_indexed(call, words, out, |tally, word, i| untabled(mean.at(i), tally, word))
    }

    fn check_len(&self, len: usize) -> Result<(), Error> {
        self.len.check_len(len)
    }
}

converted!(PoissonColumns<'_>: u64 => i64, f64);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_pmf_lies_between_the_squeeze_and_the_hat() {
        let small = (0..600).map(|i| 10.0 + f64::from(i) * 0.037);
        for mean in small.chain((0..200).map(|i| 30.0 * 1.177f64.powi(i))) {
            let (_, total) = hat(mean).audit(|k| if k < 0.0 { 0.0 } else { scaled_pmf(mean, k) / mean });
            assert!((total - 1.0).abs() < 1e-3, "mean {mean}: {total}");
        }
    }
}
