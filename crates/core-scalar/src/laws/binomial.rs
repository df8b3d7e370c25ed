//! The binomial law. Its methods are in [`super::counts`]; all count the rarer outcome.

use std::f64::consts::TAU;

use super::counts::{CountTable, Hat, Mirror, REJECTION_MEAN, Search, TABLE_VARIANCE, near_normal};
use crate::convert::converted;
use crate::lanes::Double;
use crate::law::{Call, Reference, Tally, each_indexed, reference_by_value};
use crate::limits::{EXACT_MEAN, PROBABILITY, check_count};
use crate::math::{exp, ln_1p, poisson_exponent, stirling_error};
use crate::per_element::{Column, Param, SharedLen};
use crate::{Error, law};

law! {
    /// The number of successes in `n` trials. Fills `u64`, `i64` and `f64`, with the same counts.
    ///
    /// Up to a variance of 2,500 the constructor builds a table. For a few draws at each of many
    /// parameters, use [`Binomial::per_element`].
    Binomial(BinomialPlan) -> u64, Infallible
}

law! {
    /// Binomial counts with parameters for each element: see [`Binomial::per_element`].
    #[derive(Copy)]
    BinomialPerElement<'a>(BinomialColumns<'a>) -> u64, Fallible
}

impl Binomial {
    /// # Errors
    /// Unless `n` < 2^63 and 0 ≤ `p` ≤ 1.
    pub fn new(n: u64, p: f64) -> Result<Self, Error> {
        let p = PROBABILITY.check("p", p)?;
        check_trials(n)?;
        let mirror = if p > 0.5 { Mirror { base: n, falling: true } } else { Mirror::IDENTITY };
        let trials = Trials::new(n as f64, p);
        let (mean, odds) = (trials.mean(), trials.p / (1.0 - trials.p));
        let table = (mean * (1.0 - trials.p) <= TABLE_VARIANCE)
            .then(|| CountTable::new((mean + trials.p) as u64, n, |k| (trials.n - k) * odds / (k + 1.0)));
        Ok(Self(BinomialPlan { trials, table, mirror }))
    }

    /// A binomial count for each element. Each parameter is a number or a slice. It builds no table,
    /// so its values differ from those of [`Self::new`].
    ///
    /// # Errors
    /// As [`Self::new`], with the index of the bad element; or if slices differ in length.
    pub fn per_element<'a>(
        n: impl Into<Param<'a, u64>>,
        p: impl Into<Param<'a>>,
    ) -> Result<BinomialPerElement<'a>, Error> {
        let mut len = SharedLen::default();
        let (n, p) = (len.admit("n", n.into())?, len.checked("p", p.into(), PROBABILITY)?);
        let all_bits = match n {
            Column::Same(n) => n,
            Column::Each(n) => n.iter().fold(0, |bits, n| bits | n),
        };
        if all_bits >> 63 != 0 {
            len.check_each(|i| check_trials(n.at(i)))?;
        }
        Ok(BinomialPerElement(BinomialColumns { n, p, len }))
    }
}

pub(super) fn check_trials(n: u64) -> Result<(), Error> {
    check_count("n", n, 0, i64::MAX as u64).map(drop)
}

/// A number of trials, and the probability of the rarer outcome.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct Trials<V> {
    pub n: V,
    pub p: V,
}

impl<V: Double> Trials<V> {
    /// The trials, given the probability of either outcome.
    #[inline(always)]
    pub fn new(n: V, p: V) -> Self {
        Self { n, p: p.lesser(V::of(1.0) - p) }
    }

    /// The mean count.
    #[inline(always)]
    pub fn mean(self) -> V {
        self.n * self.p
    }

    /// The search for a small mean. (1 - p)ⁿ comes from ln(1 - p), which holds where 1 - p rounds to 1.
    #[inline(always)]
    pub fn search(self) -> Search<V> {
        let odds = self.p / (V::of(1.0) - self.p);
        Search { first: exp(self.n * ln_1p(-self.p)), odds, trials: self.n, step: 1.0 }
    }

    /// The hat for a mean of 10 or more. The paper's area is relative to the pmf at the mode; a bound on
    /// that, with a margin, saves computing it for each element.
    #[inline(always)]
    pub fn hat(self) -> Hat<V> {
        let b = (self.mean() * (V::of(1.0) - self.p)).root().fma(V::of(2.53), V::of(1.15));
        let a = b.fma(V::of(0.0248), self.p.fma(V::of(0.01), V::of(-0.0873)));
        let slack = V::of(2.15) / b;
        let squeeze = slack.fma(V::of(-2.4), V::of(0.9));
        Hat { a, b, mean: self.mean(), shift: V::of(0.5), area: slack + 1.135, squeeze }
    }

    /// The probability of a count in `0..=n`, as two Poisson probabilities over a third.
    #[inline(always)]
    fn pmf(self, count: V) -> V {
        let (mean, per_trial) = (self.mean(), V::of(1.0) / self.n);
        let (hits, misses, excess) = (count + 1.0, self.n - count + 1.0, count - mean);
        let exponent = poisson_exponent(hits, -excess - 1.0) + poisson_exponent(misses, excess - 1.0);
        let root = (hits * misses * (per_trial * (1.0 / TAU))).root();
        exp(exponent + stirling_error(per_trial)) * root / (mean * (V::of(1.0) - self.p))
    }

    /// One attempt of transformed rejection.
    #[inline(always)]
    pub fn attempt(self, hat: Hat<V>, word: V::Bits, test: V::Bits) -> (V::Bits, V::Mask) {
        let (count, level) = hat.propose(word, test);
        let possible = count.greater(V::of(0.0)).lesser(self.n);
        (count.to_count(), possible.equals(count) & level.less(self.pmf(possible)))
    }
}

impl Trials<f64> {
    /// A count of the rarer outcome, without a table.
    pub fn untabled(self, tally: &mut Tally, key: u64) -> u64 {
        if self.mean() < REJECTION_MEAN {
            return self.search().value(key);
        }
        if self.mean() > EXACT_MEAN {
            return near_normal([self.mean(), self.mean() * (1.0 - self.p), 1.0 - 2.0 * self.p], tally, key);
        }
        let hat = self.hat();
        tally.until_accepted(key, |_, word, test| self.attempt(hat, word, test))
    }
}

/// A count of successes, without a table.
pub fn untabled(n: u64, p: f64, tally: &mut Tally, key: u64) -> u64 {
    let rarer = Trials::new(n as f64, p).untabled(tally, key);
    if p > 0.5 { n - rarer } else { rarer }
}

/// The plan of [`Binomial`].
#[derive(Clone, Debug)]
pub struct BinomialPlan {
    /// The trials.
    pub trials: Trials<f64>,
    /// The table of the rarer outcome's count, if its variance is small.
    pub table: Option<CountTable>,
    /// From the rarer outcome's count to the successes.
    pub mirror: Mirror,
}

impl BinomialPlan {
    #[inline]
    fn value(&self, tally: &mut Tally, word: u64) -> u64 {
        self.mirror.apply(match &self.table {
            Some(table) => table.count(word),
            None => self.trials.untabled(tally, word),
        })
    }
}

reference_by_value!(BinomialPlan, u64);
converted!(BinomialPlan: u64 => i64, f64);

/// The plan of [`BinomialPerElement`].
#[derive(Clone, Copy, Debug)]
pub struct BinomialColumns<'a> {
    /// The numbers of trials.
    pub n: Column<'a, u64>,
    /// The probabilities of success.
    pub p: Column<'a>,
    len: SharedLen,
}

impl Reference<u64> for BinomialColumns<'_> {
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [u64]) -> Result<(), Error> {
        let (n, p) = (self.n.window(call), self.p.window(call));
        each_indexed(call, words, out, |tally, word, i| untabled(n.at(i), p.at(i), tally, word))
    }

    fn check_len(&self, len: usize) -> Result<(), Error> {
        self.len.check_len(len)
    }
}

converted!(BinomialColumns<'_>: u64 => i64, f64);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_pmf_lies_between_the_squeeze_and_the_hat() {
        let small = (0..60).map(|i| 10.0 + f64::from(i) * 0.37);
        for mean in small.chain((0..40).map(|i| 30.0 * 2.1f64.powi(i))) {
            for rough_p in [0.5, 0.47, 0.41, 0.33, 0.25, 0.17, 0.1, 0.03, 1e-4] {
                let n = (mean / rough_p).ceil();
                let trials = Trials::new(n, mean / n);
                let (_, total) =
                    trials.hat().audit(|k| if (0.0..=n).contains(&k) { trials.pmf(k) } else { 0.0 });
                assert!((total - 1.0).abs() < 1e-3, "{trials:?}: {total}");
            }
        }
    }
}
