//! The Poisson law.

use super::prelude::*;
use crate::methods::steps::counting::{ByCounting, Counter, Mirror};
use crate::methods::steps::poisson::PoissonCounts;
use crate::methods::steps::tabled::{BuildsTable, CountTable, TABLE_METHODS, TABLE_VARIANCE, Tabled};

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
    type Steps = ByCounting<PoissonCounts>;

    fn distribution([mean, ..]: Numbers) -> Described {
        let ln_pmf = move |k: DoubleDouble, _| densities::ln_poisson(k.near, mean, -k.minus(mean));
        Density::new(mean.floor(), mean.sqrt(), ln_pmf).counts(0.0, f64::INFINITY)
    }

    #[inline(always)]
    fn count_bound([mean, ..]: Numbers) -> f64 {
        2.0 * mean + 200.0
    }

    fn by_method(parameters: Numbers, arguments: &dyn Arguments) -> Result<Self, Error> {
        Tabled::by_method(parameters, arguments).map(Self)
    }
}

impl BuildsTable for Poisson {
    fn table([mean, ..]: Numbers, _: &Counter<f64>) -> Option<CountTable> {
        table(mean)
    }
}

/// The table, if this mean gets one.
pub(super) fn table(mean: f64) -> Option<CountTable> {
    (mean <= TABLE_VARIANCE)
        .then(|| CountTable::new(mean as u64, u64::MAX, Mirror::identity(), |k| mean / (k + 1.0)))
}
