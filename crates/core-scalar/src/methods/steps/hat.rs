//! The hat of transformed rejection (Hörmann, "The transformed rejection method for generating Poisson random
//! variables" and "The generation of binomial random variates", 1993).

use crate::numeric::lanes::Double;
use crate::stream::{centred_unit, fine_unit};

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
    /// The factor from those units to the law's own.
    pub peak: V,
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
        (count, fine_unit::<V>(test) * height * self.peak)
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

#[cfg(test)]
impl Hat<f64> {
    /// Requires the hat to lie above a pmf and the squeeze below it, each with a margin for the grid.
    /// Returns the largest ratio of the pmf to the hat, and the pmf's total.
    pub(crate) fn audit(self, pmf: impl Fn(f64) -> f64) -> (f64, f64) {
        const STEPS: u32 = 40_000;
        let (mut worst, mut sum) = (0.0, 0.0);
        for u in (0..STEPS).map(|i| (f64::from(i) + 0.5) / f64::from(STEPS) - 0.5) {
            let (count, height) = self.at(u);
            let share = pmf(count) / self.peak / height;
            assert!(share < 0.999, "{self:?} at {u}: {share}");
            assert!(u.abs() > SQUEEZE_REACH || share >= self.squeeze * 1.003, "{self:?} at {u}: {share}");
            (worst, sum) = (share.max(worst), sum + share);
        }
        (worst, sum / f64::from(STEPS) * self.area)
    }
}
