//! The Bernoulli law: a word against a threshold, so a probability is right to 2^-63.

use crate::convert::converted;
use crate::lanes::{Double, Word};
use crate::law::{Call, Reference, each, each_indexed};
use crate::limits::PROBABILITY;
use crate::per_element::{Column, Param, SharedLen};
use crate::stream::open_unit;
use crate::{Error, law};

law! {
    /// 1 with probability `p`, otherwise 0. Fills `bool`, `u64`, `i64` and `f64`, with the same outcomes.
    #[derive(Copy)]
    Bernoulli(BernoulliPlan) -> u64, Infallible
}

law! {
    /// Bernoulli trials with a probability for each element: see [`Bernoulli::per_element`].
    #[derive(Copy)]
    BernoulliPerElement<'a>(BernoulliColumns<'a>) -> u64, Fallible
}

impl Bernoulli {
    /// # Errors
    /// Unless 0 ≤ `p` ≤ 1.
    pub fn new(p: f64) -> Result<Self, Error> {
        Ok(Self(BernoulliPlan { threshold: (PROBABILITY.check("p", p)? * (1u64 << 63) as f64) as u64 }))
    }

    /// A trial for each element of `p`.
    ///
    /// # Errors
    /// As [`Self::new`], with the index of the bad element.
    pub fn per_element<'a>(p: impl Into<Param<'a>>) -> Result<BernoulliPerElement<'a>, Error> {
        let mut len = SharedLen::default();
        Ok(BernoulliPerElement(BernoulliColumns { p: len.checked("p", p.into(), PROBABILITY)?, len }))
    }
}

/// The plan of [`Bernoulli`].
#[derive(Clone, Copy, Debug)]
pub struct BernoulliPlan {
    threshold: u64,
}

impl BernoulliPlan {
    /// A word whose top bit is the outcome.
    #[inline(always)]
    pub fn trial<W: Word>(self, word: W) -> W {
        word.shr(1).minus(W::of(self.threshold))
    }
}

/// The plan of [`BernoulliPerElement`].
#[derive(Clone, Copy, Debug)]
pub struct BernoulliColumns<'a> {
    /// The probabilities.
    pub p: Column<'a>,
    len: SharedLen,
}

/// The outcome of a trial with its own probability.
#[inline(always)]
pub fn succeeds<V: Double>(word: V::Bits, p: V) -> V::Mask {
    open_unit::<V>(word).less(p)
}

macro_rules! outcomes {
    ($($element:ty),*) => {$(
        impl Reference<$element> for BernoulliPlan {
            #[inline]
            fn reference(&self, call: &mut Call, words: &[u64], out: &mut [$element]) -> Result<(), Error> {
                each(call, words, out, |_, word| (self.trial(word) >> 63 == 1).into())
            }
        }

        impl Reference<$element> for BernoulliColumns<'_> {
            fn reference(&self, call: &mut Call, words: &[u64], out: &mut [$element]) -> Result<(), Error> {
                let p = self.p.window(call);
                each_indexed(call, words, out, |_, word, i| succeeds(word, p.at(i)).into())
            }

            fn check_len(&self, len: usize) -> Result<(), Error> {
                self.len.check_len(len)
            }
        }
    )*};
}

outcomes!(bool, u64);
converted!(BernoulliPlan: u64 => i64, f64);
converted!(BernoulliColumns<'_>: u64 => i64, f64);
