//! The Poisson law.

use std::f64::consts::TAU;

use crate::Error;
use crate::entry::Arguments;
use crate::family::{Family, Numbers, family, value_at};
use crate::lanes::Double;
use crate::law::Usage;
use crate::limits::COUNT_MEAN;
use crate::math::{exp, poisson_exponent};
use crate::per_element::PerElement;
use crate::quantile::{Density, Described, Point, densities};
use crate::steps::counting::{ByCounting, Counter, Counting, Mirror, Reduced};
use crate::steps::hat::Hat;
use crate::steps::tabled::{CountTable, TABLE_METHODS, TABLE_VARIANCE, Table, Tabled};
use crate::stream::Purpose;

family! {
    /// The Poisson law: P(k) = mean^k exp(−mean)/k!.
    ///
    /// Up to a variance of 2,500, `new` builds an alias table (Walker, 1977). Otherwise the method is a search, or
    /// from Hörmann, "The transformed rejection method for generating Poisson random variables" (1993).
    Poisson(Tabled<Poisson>) -> u64;
    new(mean: f64 in COUNT_MEAN) as in (10.0);
    limits: "0 ≤ `mean` ≤ 9.2e18",
    example: "poisson(10)",
    summary: "counts of independent events",
    algorithm: "a table up to variance 2,500; otherwise a search or transformed rejection",
    methods: TABLE_METHODS,
}

/// What [`Poisson::per_element`] makes.
pub type PoissonPerElement<'a> = PerElement<'a, Poisson>;

impl Poisson {
    /// The law by the method `direct`, which builds no table: quicker for a few draws, and slower for many.
    ///
    /// # Errors
    /// As [`Self::new`].
    pub fn direct(mean: f64) -> Result<Self, Error> {
        Tabled::direct([mean]).map(Self)
    }
}

impl Family for Poisson {
    type Steps = ByCounting;

    fn distribution([mean, ..]: Numbers) -> Described {
        let ln_pmf = move |k: Point, _| densities::ln_poisson(k.near, mean, -k.minus(mean));
        Density::new(mean.floor(), mean.sqrt(), ln_pmf).counts(0.0, f64::INFINITY)
    }

    fn by_method(parameters: Numbers, arguments: &dyn Arguments) -> Result<Self, Error> {
        Tabled::by_method(parameters, arguments).map(Self)
    }
}

impl Table for Poisson {
    fn table([mean, ..]: Numbers, _: &Counter<f64>) -> Option<CountTable> {
        table(mean)
    }
}

/// The table, if this mean gets one.
pub(super) fn table(mean: f64) -> Option<CountTable> {
    (mean <= TABLE_VARIANCE)
        .then(|| CountTable::new(mean as u64, u64::MAX, Mirror::identity(), |k| mean / (k + 1.0)))
}

/// The count, without a table, of a key's second variate.
#[inline]
pub(crate) fn second(mean: f64, usage: &mut Usage, key: u64) -> u64 {
    let word = usage.extra(key, Purpose::Second, 0);
    value_at::<Poisson>([mean; 4], usage, word).to_bits()
}

impl Counting for Poisson {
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
    use crate::steps::counting::audit;

    #[test]
    fn the_pmf_lies_between_the_squeeze_and_the_hat() {
        let small = (0..600).map(|i| 10.0 + f64::from(i) * 0.037);
        for mean in small.chain((0..200).map(|i| 30.0 * 1.177f64.powi(i))) {
            let (_, total) = audit::<Poisson>([mean; 4]);
            assert!((total - 1.0).abs() < 1e-3, "mean {mean}: {total}");
        }
    }
}
