//! The negative binomial law.

use super::prelude::*;
use crate::methods::steps::counting::Mirror;
use crate::methods::steps::scaled_gamma::{ByGamma, ScaledGamma};
use crate::methods::steps::tabled::{BuildsTable, CountTable, TABLE_METHODS, TABLE_VARIANCE, Tabled};

family! {
    /// The number of failures before success number `r`, which may be fractional: P(k) = Γ(k + r)/(k! Γ(r)) p^r (1
    /// − p)^k.
    ///
    /// Up to a variance of 2,500, `new` builds an alias table (Walker, 1977). Otherwise the method is a Poisson
    /// count whose mean is a gamma: see Devroye, *Non-Uniform Random Variate Generation* (1986), chapter 10.
    NegativeBinomial(Tabled<NegativeBinomial>) -> u64;
    new(r: f64 in POSITIVE, p: f64 in CHANCE) as in (3.5, 0.4);
    limits: "`r` is finite and above 0, 0 < `p` ≤ 1, and the far tail (r + 10√r + 50)(1 − p)/p is at most 9.2e18",
    example: "negative-binomial(3.5, 0.4)",
    summary: "failures before success number r",
    algorithm: "a table up to variance 2,500; otherwise a Poisson of a gamma",
    methods: TABLE_METHODS,
}

const CHANCE: Limits = Limits(POSITIVE.0, 1.0);

impl NegativeBinomial {
    /// The law by the method `direct`, which builds no table: quicker for a few draws, and slower for many.
    ///
    /// # Errors
    /// As [`Self::new`].
    pub fn direct(r: f64, p: f64) -> Result<Self, Error> {
        Tabled::direct([r, p]).map(Self)
    }
}

impl Family for NegativeBinomial {
    type Steps = ByGamma;

    fn distribution([r, p, ..]: Numbers) -> Described {
        let ln_pmf = move |k: DoubleDouble, _| {
            let trials = k.plus(r);
            densities::ln_binomial([r, k.near], [p, 1.0 - p], trials.times(p).minus(r))
                + libm::log(r / trials.near)
        };
        let mode = ((r - 1.0).max(0.0) * (1.0 - p) / p).floor();
        Density::new(mode, (r.max(1.0) * (1.0 - p)).sqrt() / p, ln_pmf).counts(0.0, f64::INFINITY)
    }

    #[inline(always)]
    fn count_bound([r, p, ..]: Numbers) -> f64 {
        (4.0 * r + 400.0) / p
    }

    #[inline(always)]
    fn check([r, p, ..]: Numbers, judge: &mut impl Judge) {
        let far = (r + 10.0 * r.sqrt() + 50.0) * ((1.0 - p) / p);
        judge.within(COUNT_MEAN, "the far tail (r + 10 sqrt(r) + 50)(1 - p)/p", far);
    }

    fn by_method(parameters: Numbers, arguments: &dyn Arguments) -> Result<Self, Error> {
        Tabled::by_method(parameters, arguments).map(Self)
    }
}

impl BuildsTable for NegativeBinomial {
    /// The tail falls by 1 - p a count, so a small p needs a long table whatever the variance.
    fn table(
        [_, p, ..]: Numbers,
        &([r, odds], _): &crate::methods::family::Setup<Self>,
    ) -> Option<CountTable> {
        let ratio = |k: f64| (k + r) * (1.0 - p) / (k + 1.0);
        (r * odds / p <= TABLE_VARIANCE && p >= 0.05)
            .then(|| CountTable::new(((r - 1.0) * odds) as u64, u64::MAX, Mirror::identity(), ratio))
    }
}

impl ScaledGamma for NegativeBinomial {
    const IS_MEAN: bool = true;

    #[inline(always)]
    fn shape_and_scale<V: Double>([r, p, ..]: Numbers<V>) -> [V; 2] {
        [r, (V::of(1.0) - p) / p]
    }
}
