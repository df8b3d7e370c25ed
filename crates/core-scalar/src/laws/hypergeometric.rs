//! The hypergeometric law. Its methods are in [`super::counts`].
//!
//! Good or bad, drawn or left, make a 2 × 2 table with fixed margins. The methods count its smallest
//! cell, k, which starts at 0.

use super::counts::{CountTable, Hat, Mirror, TABLE_VARIANCE};
use crate::convert::converted;
use crate::lanes::Double;
use crate::law::{Tally, reference_by_value};
use crate::limits::{EXACT_MEAN, check_count};
use crate::math::{exp, poisson_exponent};
use crate::{Error, law};

law! {
    /// The number of good items among `draws` taken without replacement from `good + bad`.
    /// Fills `u64`, `i64` and `f64`, with the same counts.
    Hypergeometric(HypergeometricPlan) -> u64, Infallible
}

impl Hypergeometric {
    /// # Errors
    /// Unless `draws` ≤ `good + bad` ≤ 4e15.
    pub fn new(good: u64, bad: u64, draws: u64) -> Result<Self, Error> {
        let total = check_count("good + bad", good.saturating_add(bad), 0, EXACT_MEAN as u64)?;
        check_count("draws", draws, 0, total)?;
        let (kind, side) = (good.min(bad), draws.min(total - draws));
        let mirror = match (kind == good, side == draws) {
            (true, true) => Mirror::IDENTITY,
            (true, false) => Mirror { base: good, falling: true },
            (false, true) => Mirror { base: draws, falling: true },
            (false, false) => Mirror { base: draws - bad, falling: false },
        };
        let last = kind.min(side);
        let (kind, side, total) = (kind as f64, side as f64, total as f64);
        let (rest, mean) = (total - kind - side, kind * side / total.max(1.0));
        let variance = mean * (total - kind) * (total - side) / (total * (total - 1.0)).max(1.0);
        let method = if variance <= TABLE_VARIANCE {
            let mode = (((kind + 1.0) * (side + 1.0) / (total + 2.0)) as u64).min(last);
            let ratio = |k: f64| (kind - k) * (side - k) / ((k + 1.0) * (rest + k + 1.0));
            CellMethod::Table(CountTable::new(mode, last, ratio))
        } else {
            CellMethod::Rejection(Cells::new([kind, side, rest], mean, variance.sqrt()))
        };
        Ok(Self(HypergeometricPlan { method, mirror }))
    }
}

/// Transformed rejection for a large variance, where the pmf is close enough to the binomial's shape
/// for that hat to serve with a margin. The pmf is a product of one Poisson term for each cell.
#[derive(Clone, Copy, Debug)]
pub struct Cells {
    /// The cells other than k, at k = 0.
    others: [f64; 3],
    hat: Hat<f64>,
    /// [`Self::weight`] at the mean.
    peak: f64,
}

impl Cells {
    fn new(others: [f64; 3], mean: f64, sd: f64) -> Self {
        let b = 2.53 * sd + 1.15;
        let hat =
            Hat { a: 0.0248 * b - 0.0873, b, mean, shift: 0.5, area: (2.86 + 5.1 / b) * sd, squeeze: 0.0 };
        let cells = Self { others, hat, peak: 1.0 };
        Self { peak: cells.weight(mean), ..cells }
    }

    /// The pmf up to a factor.
    #[inline(always)]
    fn weight<V: Double>(&self, k: V) -> V {
        let [kind, side, rest] = self.others;
        let excess = k - self.hat.mean;
        let (rising, falling) = (-excess - 1.0, excess - 1.0);
        let (mut exponent, mut product) = (V::of(0.0), V::of(1.0));
        for (cell, gap) in [(k, rising), (k + rest, rising), (-k + kind, falling), (-k + side, falling)] {
            exponent = exponent + poisson_exponent(cell + 1.0, gap);
            product = product * (cell + 1.0);
        }
        exp(exponent) * product.root()
    }

    /// One attempt.
    #[inline(always)]
    pub fn attempt<V: Double>(&self, word: V::Bits, test: V::Bits) -> (V::Bits, V::Mask) {
        let (k, level) = self.hat.splat::<V>().propose(word, test);
        let possible = k.greater(V::of(0.0)).lesser(V::of(self.others[0].min(self.others[1])));
        (k.to_count(), possible.equals(k) & (level * self.peak).less(self.weight(possible)))
    }
}

/// How the smallest cell is drawn.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum CellMethod {
    Table(CountTable),
    Rejection(Cells),
}

/// The plan of [`Hypergeometric`].
#[derive(Clone, Debug)]
pub struct HypergeometricPlan {
    /// How the smallest cell is drawn.
    pub method: CellMethod,
    /// From that cell to the good items drawn.
    pub mirror: Mirror,
}

impl HypergeometricPlan {
    fn value(&self, tally: &mut Tally, word: u64) -> u64 {
        self.mirror.apply(match &self.method {
            CellMethod::Table(table) => table.count(word),
            CellMethod::Rejection(cells) => {
                tally.until_accepted(word, |_, word, test| cells.attempt::<f64>(word, test))
            }
        })
    }
}

reference_by_value!(HypergeometricPlan, u64);
converted!(HypergeometricPlan: u64 => i64, f64);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_hat_covers_the_pmf() {
        let mut audited = 0;
        for total in [41_000u64, 100_003, 10_000_000, 1 << 40, 4_000_000_000_000_000] {
            for (good, draws) in
                [(2, 2), (2, 5), (3, 3), (7, 2), (60, 60), (3900, 1), (1000, 3), (100_000, 4000)]
            {
                let law =
                    Hypergeometric::new(total / good, total - total / good, total / draws / 2 * 2).unwrap();
                let CellMethod::Rejection(cells) = law.0.method else { continue };
                let last = cells.others[0].min(cells.others[1]);
                let (worst, _) =
                    cells.hat.audit(|k| if k < 0.0 || k > last { 0.0 } else { cells.weight(k) / cells.peak });
                assert!((0.95..0.999).contains(&worst), "{cells:?}: {worst}");
                audited += 1;
            }
        }
        assert!(audited >= 20);
    }
}
