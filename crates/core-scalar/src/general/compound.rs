//! The sum of a random number of draws.
//!
//! The count is an inner value of the key. Term n takes its group of words straight from the key's extra words, and
//! the terms are added in order.

use std::marker::PhantomData;

use crate::base::interrupt::{poll, poll_at_step};
use crate::law::convert::{Reals, Wholes};
use crate::law::entry::{Entry, Shape, parameter};
use crate::law::inner::{check_inner, inner_value};
use crate::law::{Call, MethodId, Reference};
use crate::quantile::Describe;
use crate::stream::Purpose;
use crate::{Error, ErrorKind};

/// The entry of a compound law.
pub const ENTRY: &Entry = &Entry {
    example: "compound(poisson(5), lognormal)",
    summary: "the sum of count draws of law",
    parameters: &[parameter("count", Shape::Law), parameter("law", Shape::Law)],
    limits: "`count` yields whole numbers from 0 to 2^24, as does the product of nested ones, and `law` has one dimension",
    algorithm: "a draw for each term",
    ids: &[48],
    quantile: false,
    ..Entry::BLANK
};

/// The most terms in a sum.
pub const MAX_TERMS: u64 = 1 << 24;

/// A number that can be summed.
pub trait Term: Copy + Default + Send + Sync {
    /// The sum, or a value that [is lost](Self::is_lost), as all later sums then are.
    fn add(self, term: Self) -> Self;

    /// Whether a sum has no value.
    fn is_lost(self) -> bool;
}

impl Term for f64 {
    #[inline(always)]
    fn add(self, term: f64) -> f64 {
        self + term
    }

    #[inline(always)]
    fn is_lost(self) -> bool {
        self.is_nan()
    }
}

impl Term for i64 {
    #[inline(always)]
    fn add(self, term: i64) -> i64 {
        let sum = self.wrapping_add(term);
        if self.is_lost() | ((sum ^ self) & (sum ^ term) < 0) { i64::MIN } else { sum }
    }

    #[inline(always)]
    fn is_lost(self) -> bool {
        self == i64::MIN
    }
}

/// Requires a sum that has a value.
pub fn check_sum<T: Term>(sum: T) -> Result<T, Error> {
    if sum.is_lost() {
        Err(Error::new(ErrorKind::Parameter, "the sum of a compound law's terms overflows"))
    } else {
        Ok(sum)
    }
}

/// Requires a number of terms that is within the limit.
pub fn check_terms(count: i64) -> Result<u32, Error> {
    let refusal =
        || Error::parameter(format!("count must yield 0 to {MAX_TERMS} terms, but has yielded {count}"));
    (count as u64 <= MAX_TERMS).then_some(count as u32).ok_or_else(refusal)
}

/// A compound of laws of type `C`, which is summed in `T`.
#[derive(Clone, Debug)]
pub struct CompoundPlan<C, T> {
    /// The law of the number of terms.
    pub count: C,
    /// The law of a term.
    pub law: C,
    depth: usize,
    terms: u64,
    sum: PhantomData<T>,
}

impl<C: Reference<f64> + Reference<i64>, T> CompoundPlan<C, T> {
    /// The plan, unless some trial counts are out of range. A fill reports any other.
    pub fn new(count: C, law: C) -> Result<Self, Error> {
        let depth = check_inner("count", &count)?.max(check_inner("law", &law)?);
        Reference::<i64>::check_len(&count, 1)
            .map_err(|_| Error::parameter("count must be a law of whole numbers"))?;
        let [own, each] = [&count, &law].map(Reference::<f64>::terms);
        let mut most = 1;
        for key in 0..(256 / own).max(1) {
            most = check_terms(inner_value(&count, &mut Call::default(), key)?)?.max(most);
        }
        let terms = (u64::from(most) * each).max(own);
        if terms > MAX_TERMS {
            return Err(Error::parameter(format!(
                "nested counts must yield at most {MAX_TERMS} terms in all, not {terms}"
            )));
        }
        Ok(Self { count, law, depth, terms, sum: PhantomData })
    }
}

impl<T: Term, C: Reference<T> + Reference<i64>> Reference<T> for CompoundPlan<C, T> {
    fn reference(&self, call: &mut Call, keys: &[u64], out: &mut [T]) -> Result<(), Error> {
        let Self { count, law, .. } = self;
        let group = Reference::<T>::layout(law).group().0;
        for (slot, &key) in out.iter_mut().zip(keys) {
            poll();
            let (mut sum, mut inner) = (T::default(), Call::default());
            for n in 0..check_terms(inner_value(count, call, key)?)? {
                poll_at_step(n as usize);
                let (mut words, mut values) = ([0; 2], [T::default(); 2]);
                for (word, k) in words[..group].iter_mut().zip(group as u32 * n..) {
                    *word = call.usage.extra(key, Purpose::Term, k);
                }
                law.reference(&mut inner, &words[..group], &mut values[..group])?;
                sum = sum.add(values[0]);
            }
            call.usage.extra_words += inner.usage.extra_words;
            *slot = check_sum(sum)?;
        }
        Ok(())
    }

    fn can_fail(&self) -> bool {
        true
    }

    fn cost(&self) -> usize {
        // The trial counts may have missed a heavy tail.
        let terms = self.terms.max(256) as usize;
        terms.saturating_mul(Reference::<T>::cost(&self.law)).max(Reference::<i64>::cost(&self.count))
    }

    fn terms(&self) -> u64 {
        self.terms
    }

    fn depth(&self) -> usize {
        self.depth
    }
}

impl<C: Reference<f64> + Reference<i64>> Reals for CompoundPlan<C, f64> {
    fn id(&self) -> Option<MethodId> {
        Some(ENTRY.id(0))
    }
}

impl<C: Reference<i64>> Wholes for CompoundPlan<C, i64> {
    type Own = i64;
}

impl<C: Describe, T> Describe for CompoundPlan<C, T> {
    fn count_reach(&self) -> Option<f64> {
        Some((self.count.count_reach()? + 1.0) * (self.law.count_reach()? + 1.0))
    }
}
