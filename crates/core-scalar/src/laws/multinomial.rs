//! The multinomial law: each count is a binomial of the trials that the earlier ones leave.

use std::sync::Arc;

use super::binomial::{Trials, check_trials};
use super::check_dim;
use crate::convert::converted;
use crate::law::{Call, Layout, Reference};
use crate::limits::PROBABILITY;
use crate::table::Sum;
use crate::{Error, law};

law! {
    /// How `n` trials fall among categories: a row of counts a draw.
    /// Fills `u64`, `i64` and `f64`, with the same counts.
    Multinomial(MultinomialPlan) -> u64, Fallible
}

impl Multinomial {
    /// # Errors
    /// Unless `n` < 2^63, and `p` has 1 to 2^24 probabilities that sum to 1 within 1e-6.
    pub fn new(n: u64, p: &[f64]) -> Result<Self, Error> {
        check_trials(n)?;
        check_dim("the length of p", p.len())?;
        PROBABILITY.check_all("p", p)?;
        let mut later = Sum::default();
        let split = |&own: &f64| {
            let others = later.value();
            later.add(own);
            Split {
                rarer: if own == 0.0 { 0.0 } else { own.min(others) / (own + others) },
                flipped: own > others,
            }
        };
        let mut splits: Vec<Split> = p.iter().rev().map(split).collect();
        splits.reverse();
        if (later.value() - 1.0).abs() > 1e-6 {
            return Err(Error::parameter(format!("p must sum to 1, got {:?}", later.value())));
        }
        Ok(Self(MultinomialPlan { n, splits: splits.into() }))
    }
}

/// One category against all later ones.
#[derive(Clone, Copy, Debug)]
pub struct Split {
    /// The probability of the less likely side, which 1 - p would lose if it is tiny.
    pub rarer: f64,
    /// Whether that side is the later categories.
    pub flipped: bool,
}

impl Split {
    /// The category's count, given that of the less likely side. It leaves the rest in `left`.
    #[inline(always)]
    pub fn take(self, left: &mut u64, rarer: u64) -> u64 {
        let count = if self.flipped { *left - rarer } else { rarer };
        *left -= count;
        count
    }
}

/// The plan of [`Multinomial`].
#[derive(Clone, Debug)]
pub struct MultinomialPlan {
    /// The number of trials.
    pub n: u64,
    /// One for each category.
    pub splits: Arc<[Split]>,
}

impl Reference<u64> for MultinomialPlan {
    fn layout(&self) -> Layout {
        Layout::Words(self.splits.len())
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [u64]) -> Result<(), Error> {
        let dim = self.splits.len();
        for (words, row) in words.chunks_exact(dim).zip(out.chunks_exact_mut(dim)) {
            let mut left = self.n;
            for ((count, &word), split) in row.iter_mut().zip(words).zip(self.splits.iter()) {
                let rarer = Trials::new(left as f64, split.rarer).untabled(&mut call.tally, word);
                *count = split.take(&mut left, rarer);
            }
        }
        Ok(())
    }
}

converted!(MultinomialPlan: u64 => i64, f64);
