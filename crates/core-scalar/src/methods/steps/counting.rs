//! Counts without a table.
//!
//! - A mean below 10 is found by sequential search,
//! - and a larger one by transformed rejection under a [`Hat`]. A squeeze settles up
//!   to four values in five. The full test uses [`crate::numeric::math::poisson_exponent`], which holds at any mean.
//! - Past a mean of 4e15, where doubles skip counts, a law is [`near_normal`] to within their rounding.

use std::marker::PhantomData;

use super::hat::Hat;
use crate::base::limits::EXACT_MEAN;
use crate::law::Usage;
use crate::methods::family::{Numbers, Steps};
use crate::methods::ziggurat::NORMAL;
use crate::numeric::lanes::{Double, Mask, Word};
use crate::stream::fine_unit;

/// The least mean for transformed rejection.
pub const REJECTION_MEAN: f64 = 10.0;

/// A law of counts, as a reduced count k that starts at 0 and leans towards it.
#[derive(Clone, Copy)]
pub struct Reduced<V: Double> {
    /// The mean of k.
    pub mean: V,
    /// The greatest k.
    pub last: V,
    /// What else the law needs.
    pub own: [V; 3],
    /// From k to the law's count.
    pub mirror: Mirror<V::Bits>,
}

/// A law of counts with a pmf shaped like a binomial's.
pub trait Counting {
    /// The number of its parameters.
    const PARAMETERS: usize;
    /// Whether its hat has a squeeze.
    const SQUEEZES: bool = true;

    /// The reduced law, for checked parameters.
    fn reduce<V: Double>(parameters: Numbers<V>) -> Reduced<V>;

    /// P(0), for a mean below [`REJECTION_MEAN`].
    fn first<V: Double>(law: &Reduced<V>) -> V;

    /// P(k + 1)/P(k), given `left`, which is the first of the law's own numbers less k, and 1/(k + 1).
    fn ratio<V: Double>(law: &Reduced<V>, k: f64, left: V, reciprocal: f64) -> V;

    /// The hat, for any other mean.
    fn hat<V: Double>(law: &Reduced<V>) -> Hat<V>;

    /// P(k) in the hat's units, for a possible k.
    fn weight<V: Double>(law: &Reduced<V>, k: V) -> V;

    /// The variance, and the third central moment over it, where the mean is huge.
    fn spread(law: &Reduced<f64>) -> [f64; 2] {
        [law.mean, 1.0]
    }
}

/// The set-up of a [`Counting`] law. Of `first` and `hat`, only what some lane needs is set.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub struct Counter<V: Double> {
    pub law: Reduced<V>,
    first: V,
    pub hat: Hat<V>,
}

/// The [`Steps`] of a law that counts as `C` does.
pub struct ByCounting<C>(PhantomData<C>);

impl<L, C: Counting + 'static> Steps<L> for ByCounting<C> {
    type Setup<V: Double> = Counter<V>;

    #[inline(always)]
    fn setup<V: Double>(parameters: Numbers<V>) -> Counter<V> {
        Counter::new::<C>(parameters)
    }

    #[inline(always)]
    fn value(counter: &Counter<f64>, usage: &mut Usage, key: u64) -> f64 {
        f64::from_bits(counter.count::<C>(usage, key))
    }
}

/// A count of a huge mean: a normal with the first correction of Cornish and Fisher, which leaves an error of
/// the order of 1/variance.
fn near_normal(mean: f64, [variance, lean]: [f64; 2], usage: &mut Usage, key: u64) -> u64 {
    let z = NORMAL.sample(usage, key);
    let offset = z * variance.sqrt() + (lean * (z * z - 1.0) / 6.0 + mean.fract() + 0.5);
    (mean as i64).saturating_add(offset.floor() as i64) as u64
}

/// More counts than a search can need: at mean 10, less than 1e-30 lies beyond.
const SEARCH_LEN: usize = 72;
/// 1/(k + 1) for each step k of a search.
pub const RECIPROCALS: [f64; SEARCH_LEN] = {
    let mut table = [0.0; SEARCH_LEN];
    let mut k = 0;
    while k < SEARCH_LEN {
        table[k] = 1.0 / (k + 1) as f64;
        k += 1;
    }
    table
};

/// Where a word is in the top 2^-20 of its range. Sums from below are too coarse for such a word.
#[inline(always)]
pub fn in_far_tail<W: Word>(word: W) -> W::Mask {
    W::of(u64::MAX << 44).below(word)
}

impl<V: Double> Counter<V> {
    /// The set-up for checked parameters.
    #[inline(always)]
    pub fn new<L: Counting>(parameters: Numbers<V>) -> Self {
        let law = L::reduce(parameters);
        let small = law.mean.less(V::of(REJECTION_MEAN));
        let zero = V::of(0.0);
        let unused = Hat { a: zero, b: zero, mean: zero, shift: zero, area: zero, peak: zero, squeeze: zero };
        Self {
            law,
            first: if small.any() { L::first(&law) } else { zero },
            hat: if (!small).any() { L::hat(&law) } else { unused },
        }
    }

    /// [`Self::new`] for means that are all at least [`REJECTION_MEAN`].
    #[inline(always)]
    pub fn of_large_means<L: Counting>(parameters: Numbers<V>) -> Self {
        let law = L::reduce(parameters);
        Self { law, first: V::of(0.0), hat: L::hat(&law) }
    }

    /// One attempt of transformed rejection.
    #[inline(always)]
    pub fn attempt<L: Counting>(&self, word: V::Bits, test: V::Bits) -> (V::Bits, V::Mask) {
        let (k, level) = self.hat.propose(word, test);
        let possible = k.greater(V::of(0.0)).lesser(self.law.last);
        (k.to_count(), possible.equals(k) & level.less(L::weight(&self.law, possible)))
    }
}

impl Counter<f64> {
    /// The reference: the law's count for a word.
    #[inline(always)]
    pub fn count<L: Counting>(&self, usage: &mut Usage, key: u64) -> u64 {
        let law = &self.law;
        law.mirror.apply(if law.mean > EXACT_MEAN {
            near_normal(law.mean, L::spread(law), usage, key)
        } else if law.mean >= REJECTION_MEAN {
            usage.until_accepted(
                key,
                #[inline(always)]
                |_, word, test| match self.hat.squeezed(word, test) {
                    sure @ (_, true) if L::SQUEEZES => sure,
                    _ => self.attempt::<L>(word, test),
                },
            )
        } else if in_far_tail(key) {
            self.search_from_above::<L>(key)
        } else {
            self.search::<L>(f64::unit(key))
        })
    }

    /// The k for a uniform in [0, 1) that is not [`in_far_tail`].
    #[inline(always)]
    fn search<L: Counting>(&self, uniform: f64) -> u64 {
        let mut rest = uniform;
        let mut probability = self.first;
        let mut left = self.law.own[0];
        for (k, &reciprocal) in (0_u32..).zip(&RECIPROCALS) {
            rest -= probability;
            if rest < 0.0 {
                return k.into();
            }
            probability *= L::ratio(&self.law, k.into(), left, reciprocal);
            left -= 1.0;
        }
        SEARCH_LEN as u64
    }

    #[cold]
    fn search_from_above<L: Counting>(&self, word: u64) -> u64 {
        let mut pmf = [self.first; SEARCH_LEN];
        for k in 0..SEARCH_LEN - 1 {
            pmf[k + 1] = pmf[k] * L::ratio(&self.law, k as f64, self.law.own[0] - k as f64, RECIPROCALS[k]);
        }
        let (above, mut tail) = (fine_unit::<f64>(!word), 0.0);
        let reaches = |&k: &usize| {
            tail += pmf[k];
            tail > above
        };
        (0..SEARCH_LEN).rev().find(reaches).unwrap_or(0) as u64
    }
}

/// [`Hat::audit`] for a law, with the hat's own units.
#[cfg(test)]
pub(crate) fn audit<L: Counting>(parameters: Numbers) -> (f64, f64) {
    let law = L::reduce(parameters);
    L::hat(&law).audit(|k| if (0.0..=law.last).contains(&k) { L::weight(&law, k) } else { 0.0 })
}

/// The map from a reduced count k to the law's own, `base ± k`.
#[derive(Clone, Copy, Debug)]
pub struct Mirror<W = u64> {
    /// The law's count at k = 0.
    pub base: W,
    /// All ones where the law's count falls as k rises, and otherwise 0.
    pub falling: W,
}

impl<W: Word> Mirror<W> {
    /// The map `base ± k`.
    #[inline(always)]
    pub fn new(base: W, falling: W::Mask) -> Self {
        Self { base, falling: W::select(falling, W::of(u64::MAX), W::of(0)) }
    }

    /// The map that changes nothing.
    #[inline(always)]
    pub fn identity() -> Self {
        Self { base: W::of(0), falling: W::of(0) }
    }

    /// The law's count.
    #[inline(always)]
    pub fn apply(self, k: W) -> W {
        self.base.minus(self.falling).plus(k ^ self.falling)
    }
}
