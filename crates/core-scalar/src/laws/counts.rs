//! The three methods that the counting laws share.
//!
//! - A law of small variance gets an alias table of its whole pmf: one look-up a value.
//! - Where no table is worth building, a mean below 10 is found by sequential search,
//! - and a larger one by transformed rejection (Hörmann, "The transformed rejection method for
//!   generating Poisson random variables" and "The generation of binomial random variates", 1993).
//!   A squeeze, which only the kernels use, settles up to four values in five. The full test
//!   uses [`crate::math::poisson_exponent`], which holds at any mean.
//!
//! Past a mean of 4e15, where doubles skip counts, a law is [`near_normal`] to within their rounding.

use crate::lanes::{Double, Mask, Word};
use crate::law::Tally;
use crate::stream::{centred_unit, fine_unit};
use crate::table::AliasTable;
use crate::ziggurat::NORMAL;

/// The largest variance that gets a table. The table then has at most 1,024 columns.
pub const TABLE_VARIANCE: f64 = 2500.0;
/// The least mean for transformed rejection.
pub const REJECTION_MEAN: f64 = 10.0;

/// A count of a huge mean: a normal with the first correction of Cornish and Fisher, which leaves an error of
/// the order of 1/variance. `lean` is the third central moment over the variance.
pub fn near_normal([mean, variance, lean]: [f64; 3], tally: &mut Tally, key: u64) -> u64 {
    let z = NORMAL.sample(tally, key);
    let offset = z * variance.sqrt() + (lean * (z * z - 1.0) / 6.0 + mean.fract() + 0.5);
    (mean as i64).saturating_add(offset.floor() as i64) as u64
}

/// An alias table over the counts from `first` on.
#[derive(Clone, Debug)]
pub struct CountTable {
    /// The table.
    pub table: AliasTable,
    /// The count of its first entry.
    pub first: u64,
}

impl CountTable {
    /// The table of a unimodal pmf, given a count at its mode and `ratio(k)` = P(k + 1)/P(k).
    /// It runs until less than 1e-19 is left in each tail.
    pub fn new(mode: u64, last: u64, ratio: impl Fn(f64) -> f64) -> Self {
        const NEGLIGIBLE: f64 = 1e-20;
        let mut weights = Vec::with_capacity(64);
        let (mut first, mut weight) = (mode, 1.0);
        while first > 0 && weight > NEGLIGIBLE {
            first -= 1;
            weight *= 1.0 / ratio(first as f64);
            weights.push(weight);
        }
        weights.reverse();
        weights.push(1.0);
        let (mut count, mut weight) = (mode, 1.0);
        while count < last && weight > NEGLIGIBLE {
            weight *= ratio(count as f64);
            weights.push(weight);
            count += 1;
        }
        Self { table: AliasTable::new(&weights), first }
    }

    /// The count that a word draws.
    #[inline(always)]
    pub fn count(&self, word: u64) -> u64 {
        self.table.view().index(word) + self.first
    }
}

/// Sequential search through a pmf with P(k + 1)/P(k) = odds · (trials - step · k)/(k + 1), and a
/// mean below [`REJECTION_MEAN`].
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub struct Search<V> {
    /// P(0).
    pub first: V,
    pub odds: V,
    pub trials: V,
    /// 1 for a binomial; 0 for a Poisson, whose `odds` are its mean and `trials` 1.
    pub step: f64,
}

/// More counts than a search can need: at mean 10, less than 1e-30 lies beyond.
const SEARCH_LEN: usize = 72;
const RECIPROCALS: [f64; SEARCH_LEN] = {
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

impl<V: Double> Search<V> {
    /// The count for each uniform in [0, 1) that is not [`in_far_tail`]; 0 for a negative one.
    #[inline(always)]
    pub fn count(self, u: V) -> V {
        let (mut left, mut p, mut trials, mut count) = (u, self.first, self.trials, V::of(0.0));
        for reciprocal in RECIPROCALS {
            left = left - p;
            let further = V::of(0.0).at_most(left);
            if !further.any() {
                break;
            }
            count = V::select(further, count + 1.0, count);
            p = p * (trials * (self.odds * reciprocal));
            trials = trials - self.step;
        }
        count
    }
}

impl Search<f64> {
    /// The count for a word.
    pub fn value(self, word: u64) -> u64 {
        if !in_far_tail(word) {
            return self.count(f64::unit(word)) as u64;
        }
        let mut pmf = [self.first; SEARCH_LEN];
        for k in 0..SEARCH_LEN - 1 {
            pmf[k + 1] = pmf[k] * ((self.trials - self.step * k as f64) * (self.odds * RECIPROCALS[k]));
        }
        let (above, mut tail) = (fine_unit::<f64>(!word), 0.0);
        let reaches = |&k: &usize| {
            tail += pmf[k];
            tail > above
        };
        (0..SEARCH_LEN).rev().find(reaches).unwrap_or(0) as u64
    }
}

/// The hat of transformed rejection: a count is ⌊(2a/(1/2 - |U|) + b) U + mean + shift⌋ for U on (-1/2, 1/2).
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct Hat<V> {
    pub a: V,
    pub b: V,
    pub mean: V,
    pub shift: V,
    /// The hat's area, in the units of the pmf that it is compared with.
    pub area: V,
    /// The pmf is at least this share of the hat wherever |U| ≤ [`SQUEEZE_REACH`].
    pub squeeze: V,
}

/// How far from the middle the squeeze holds.
const SQUEEZE_REACH: f64 = 0.43;

impl<V: Double> Hat<V> {
    /// A count, and the level that the pmf must exceed there for it to be kept.
    #[inline(always)]
    pub fn propose(self, word: V::Bits, test: V::Bits) -> (V, V) {
        let (count, height) = self.at(centred_unit(word));
        (count, fine_unit::<V>(test) * height)
    }

    /// The count that [`Self::propose`] gives, and where it is sure to be kept.
    #[inline(always)]
    pub fn squeezed(self, word: V::Bits, test: V::Bits) -> (V::Bits, V::Mask) {
        let u = centred_unit::<V>(word);
        let sure = u.magnitude().less(V::of(SQUEEZE_REACH)) & V::unit(test).less(self.squeeze);
        (self.at(u).0.to_count(), sure)
    }

    /// The count at `u`, and the hat's height there.
    #[inline(always)]
    pub fn at(self, u: V) -> (V, V) {
        let steep = V::of(1.0) / (V::of(0.5) - u.magnitude());
        // The whole part of the mean joins last, so that a large one costs the rest no digits.
        let whole = self.mean.round_down();
        let offset = (self.a + self.a).fma(steep, self.b).fma(u, self.mean - whole + self.shift);
        (offset.round_down() + whole, self.area / (self.a * steep).fma(steep, self.b))
    }
}

impl Hat<f64> {
    /// The same hat in every lane.
    #[inline(always)]
    pub fn splat<V: Double>(self) -> Hat<V> {
        Hat {
            a: V::of(self.a),
            b: V::of(self.b),
            mean: V::of(self.mean),
            shift: V::of(self.shift),
            area: V::of(self.area),
            squeeze: V::of(self.squeeze),
        }
    }

    /// Requires the hat to lie above a pmf and the squeeze below it, each with a margin for the grid.
    /// Returns the largest ratio of the pmf to the hat, and the pmf's total.
    #[cfg(test)]
    pub(crate) fn audit(self, pmf: impl Fn(f64) -> f64) -> (f64, f64) {
        const STEPS: u32 = 40_000;
        let (mut worst, mut sum) = (0.0, 0.0);
        for u in (0..STEPS).map(|i| (f64::from(i) + 0.5) / f64::from(STEPS) - 0.5) {
            let (count, height) = self.at(u);
            let share = pmf(count) / height;
            assert!(share < 0.999, "{self:?} at {u}: {share}");
            assert!(u.abs() > SQUEEZE_REACH || share >= self.squeeze * 1.003, "{self:?} at {u}: {share}");
            (worst, sum) = (share.max(worst), sum + share);
        }
        (worst, sum / f64::from(STEPS) * self.area)
    }
}

/// The map from a reduced count k to the law's own, `base ± k`.
#[derive(Clone, Copy, Debug)]
pub struct Mirror {
    /// The law's count at k = 0.
    pub base: u64,
    /// Whether the law's count falls as k rises.
    pub falling: bool,
}

impl Mirror {
    /// The map that changes nothing.
    pub const IDENTITY: Self = Self { base: 0, falling: false };

    /// The law's count.
    #[inline(always)]
    pub fn apply<W: Word>(self, k: W) -> W {
        if self.falling { W::of(self.base).minus(k) } else { W::of(self.base).plus(k) }
    }
}
