//! The Bernoulli law: a word against a threshold, so a probability is right to 2^-63.

use super::prelude::*;
use crate::methods::family::Each;

family! {
    /// The Bernoulli law: P(1) = p and P(0) = 1 − p. It also fills `bool`.
    ///
    /// The method is inversion: see Devroye, *Non-Uniform Random Variate Generation* (1986), chapter 2.
    #[derive(Copy)]
    Bernoulli(BernoulliPlan) -> u64;
    new(p: f64 in PROBABILITY) as in (0.3);
    limits: "0 ≤ `p` ≤ 1",
    example: "bernoulli(0.3)",
    summary: "1 with probability p, otherwise 0",
    algorithm: "a comparison, resolved to 2^-63",
}

/// What [`Bernoulli::per_element`] makes.
pub type BernoulliPerElement<'a> = PerElement<'a, Bernoulli>;

impl Family for Bernoulli {
    type Steps = ByFormula;

    fn distribution([p, ..]: Numbers) -> Described {
        Ok(Distribution::Atoms { weights: [1.0 - p, p].into(), values: [].into(), whole: true })
    }

    #[inline(always)]
    fn count_bound(_: Numbers) -> f64 {
        1.0
    }
}

impl Formula for Bernoulli {
    #[inline(always)]
    fn value<V: Double>([p, ..]: Constants<V>, draw: Draw<V>) -> V {
        V::select(open_unit::<V>(draw.word).less(p), V::of(f64::from_bits(1)), V::of(0.0))
    }
}

/// The plan of [`Bernoulli`].
#[derive(Clone, Copy, Debug)]
pub struct BernoulliPlan {
    p: f64,
    threshold: u64,
}

impl From<Numbers> for BernoulliPlan {
    #[inline]
    fn from([p, ..]: Numbers) -> Self {
        Self { p, threshold: (p * (1u64 << 63) as f64) as u64 }
    }
}

impl BernoulliPlan {
    /// A word whose top bit is the outcome.
    #[inline(always)]
    pub fn trial<W: Word>(self, word: W) -> W {
        word.shr(1).minus(W::of(self.threshold))
    }
}

impl Reference<u64> for BernoulliPlan {
    #[inline]
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [u64]) -> Result<(), Error> {
        each(call, words, out, |_, word| self.trial(word) >> 63)
    }
}

impl Describe for BernoulliPlan {
    fn distribution(&self) -> Described {
        Bernoulli::distribution([self.p; 4])
    }
}

impl Reference<bool> for BernoulliPlan {
    #[inline]
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [bool]) -> Result<(), Error> {
        each(call, words, out, |_, word| self.trial(word).top_bit())
    }
}

impl Counts for BernoulliPlan {}

impl Reference<bool> for Each<'_, Bernoulli, u64> {
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [bool]) -> Result<(), Error> {
        crate::law::convert::reference(self, call, words, out, |outcome: u64| outcome == 1)
    }

    fn check_len(&self, len: usize) -> Result<(), Error> {
        Reference::<u64>::check_len(self, len)
    }
}
