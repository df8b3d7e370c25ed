//! Poisson counts without a table, which other laws build on too.

use std::f64::consts::TAU;

use super::counting::{Counter, Counting, Mirror, Reduced};
use super::hat::Hat;
use crate::law::Usage;
use crate::methods::family::Numbers;
use crate::numeric::lanes::Double;
use crate::numeric::math::{exp, poisson_exponent};
use crate::stream::Purpose;

/// The Poisson law as [`Counting`]. Its one parameter is the mean.
pub struct PoissonCounts;

/// The count, without a table, of a key's second variate.
#[inline]
pub(crate) fn second(mean: f64, usage: &mut Usage, key: u64) -> u64 {
    let word = usage.extra(key, Purpose::Second, 0);
    Counter::new::<PoissonCounts>([mean; 4]).count::<PoissonCounts>(usage, word)
}

impl Counting for PoissonCounts {
    const PARAMETERS: usize = 1;

    #[inline(always)]
    fn reduce<V: Double>([mean, ..]: Numbers<V>) -> Reduced<V> {
        Reduced { mean, last: V::of(f64::INFINITY), own: [V::of(0.0); 3], mirror: Mirror::identity() }
    }

    #[inline(always)]
    fn first<V: Double>(law: &Reduced<V>) -> V {
        exp(-law.mean)
    }

    #[inline(always)]
    fn ratio<V: Double>(law: &Reduced<V>, _: f64, _: V, reciprocal: f64) -> V {
        law.mean * reciprocal
    }

    /// Its area is the paper's and 1% more: as published, with its constants rounded, the hat dips below the pmf
    /// at some means.
    #[inline(always)]
    fn hat<V: Double>(&Reduced { mean, .. }: &Reduced<V>) -> Hat<V> {
        let b = mean.root().fma(V::of(2.53), V::of(0.931));
        let (a, slack) = (b.fma(V::of(0.02483), V::of(-0.059)), V::of(1.1328) / (b - 3.4));
        let squeeze = slack.fma(V::of(-3.1), V::of(0.91));
        Hat { a, b, mean, shift: V::of(0.43), area: (slack + 1.1239) * 1.01, peak: mean, squeeze }
    }

    #[inline(always)]
    fn weight<V: Double>(law: &Reduced<V>, k: V) -> V {
        let x = k + 1.0;
        exp(poisson_exponent(x, law.mean - x)) * (x * (1.0 / TAU)).root()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::methods::steps::counting::audit;

    #[test]
    fn the_pmf_lies_between_the_squeeze_and_the_hat() {
        let small = (0..600).map(|i| 10.0 + f64::from(i) * 0.037);
        for mean in small.chain((0..200).map(|i| 30.0 * 1.177f64.powi(i))) {
            let (_, total) = audit::<PoissonCounts>([mean; 4]);
            assert!((total - 1.0).abs() < 1e-3, "mean {mean}: {total}");
        }
    }
}
