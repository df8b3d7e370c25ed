//! The PERT law.

use super::prelude::*;
use super::triangular::Triangular;

family! {
    /// The PERT law: a beta on [low, high] with its peak at `mode`, and mean (low + 4 mode + high)/6. With m =
    /// (mode − low)/(high − low), its density is proportional to (x − low)^4m (high − x)^(4 − 4m).
    ///
    /// The method is a ratio of gammas: see Devroye, *Non-Uniform Random Variate Generation* (1986), chapter 9.
    #[derive(Copy)]
    Pert(Plain<Pert>) -> f64;
    new(low: f64 in BOUND, mode: f64, high: f64 in BOUND) as in (0.0, 1.0, 3.0);
    limits: "`low` ≤ `mode` ≤ `high`, `low` < `high`, and all are at most 1e300 in size",
    example: "pert(0, 1, 3)",
    summary: "a beta on [low, high], with its peak at mode",
    algorithm: "two gammas",
    ids: &[43],
}

impl Family for Pert {
    type Steps = ByFormula;

    fn distribution(parameters: Numbers) -> Described {
        let [a, b, low, high, ..] = <Self as Formula>::setup(parameters);
        densities::beta([a, b], [low, high])
    }

    #[inline(always)]
    fn check(parameters: Numbers, judge: &mut impl Judge) {
        Triangular::check(parameters, judge);
    }

    #[inline(always)]
    fn support(parameters: Numbers) -> [f64; 2] {
        Triangular::support(parameters)
    }
}

impl Formula for Pert {
    const VARIATES: &[Variate] = &[Variate::Gamma, Variate::Gamma];

    #[inline(always)]
    fn setup<V: Double>([low, mode, high, _]: Numbers<V>) -> Constants<V> {
        let rising = (mode - low) / (high - low) * 4.0;
        constants([rising + 1.0, V::of(5.0) - rising, low, high])
    }

    /// It measures from the nearer end, so that both keep their precision.
    #[inline(always)]
    fn value<V: Double>([_, _, low, high, ..]: Constants<V>, draw: Draw<V>) -> V {
        let [x, y, _] = draw.variates;
        let reach = x.lesser(y) / (x + y) * (high - low);
        V::select(x.less(y), low + reach, high - reach)
    }
}
