//! The binomial law. All of its methods count the rarer outcome.

use super::prelude::*;
use crate::methods::steps::counting::{ByCounting, Counter, Counting, Mirror, Reduced};
use crate::methods::steps::hat::Hat;
use crate::methods::steps::tabled::{BuildsTable, CountTable, TABLE_METHODS, TABLE_VARIANCE, Tabled};

family! {
    /// The number of successes in `n` trials: P(k) = C(n, k) p^k (1 − p)^(n − k).
    ///
    /// Up to a variance of 2,500, `new` builds an alias table (Walker, 1977). Otherwise the method is a search, or
    /// from Hörmann, "The generation of binomial random variates" (1993).
    Binomial(Tabled<Binomial>) -> u64;
    new(n: u64, p: f64 in PROBABILITY) as in (100, 0.3);
    limits: "`n` < 2^63 and 0 ≤ `p` ≤ 1",
    example: "binomial(100, 0.3)",
    summary: "successes in n trials",
    algorithm: "a table up to variance 2,500; otherwise a search or transformed rejection",
    methods: TABLE_METHODS,
}

/// What [`Binomial::per_element`] makes.
pub type BinomialPerElement<'a> = PerElement<'a, Binomial>;

impl Binomial {
    /// The law by the method `direct`, which builds no table: quicker for a few draws, and slower for many.
    ///
    /// # Errors
    /// As [`Self::new`].
    pub fn direct(n: u64, p: f64) -> Result<Self, Error> {
        Tabled::direct([f64::from_bits(n), p]).map(Self)
    }
}

impl Family for Binomial {
    type Steps = ByCounting<Self>;

    fn distribution([n, p, ..]: Numbers) -> Described {
        let n = n.to_bits() as f64;
        let mean = DoubleDouble::from(n).times(p);
        let ln_pmf = move |k: DoubleDouble, _| {
            densities::ln_binomial([k.near, -k.minus(n)], [p, 1.0 - p], mean.minus(k))
        };
        Density::new((mean.near + p).floor(), (mean.near * (1.0 - p)).sqrt(), ln_pmf).counts(0.0, n)
    }

    #[inline(always)]
    fn count_bound([n, p, ..]: Numbers) -> f64 {
        2.0 * n.to_bits() as f64 * p + 200.0
    }

    /// The chance of 0 is at least 1 − n·p. The margin covers rounding, and the words that are searched from above.
    #[inline(always)]
    fn is_surely_zero([n, p, ..]: Numbers, word: u64) -> bool {
        p <= 0.5 && f64::unit(word) < 0.9999 - n.to_bits() as f64 * p
    }

    #[inline(always)]
    fn check([n, ..]: Numbers, judge: &mut impl Judge) {
        judge.count("n", n.to_bits(), 0, i64::MAX as u64);
    }

    fn by_method(parameters: Numbers, arguments: &dyn Arguments) -> Result<Self, Error> {
        Tabled::by_method(parameters, arguments).map(Self)
    }
}

impl BuildsTable for Binomial {
    fn table([trials, ..]: Numbers, Counter { law, .. }: &Counter<f64>) -> Option<CountTable> {
        let [n, p, odds] = law.own;
        let ratio = |k: f64| (n - k) * odds / (k + 1.0);
        (law.mean * (1.0 - p) <= TABLE_VARIANCE)
            .then(|| CountTable::new((law.mean + p) as u64, trials.to_bits(), law.mirror, ratio))
    }
}

/// Its own numbers are n, and the probability and the odds of the rarer outcome.
impl Counting for Binomial {
    const PARAMETERS: usize = 2;

    #[inline(always)]
    fn reduce<V: Double>([trials, p, ..]: Numbers<V>) -> Reduced<V> {
        let (n, rarer, falling) = (V::from_word(trials.bits()), p.lesser(V::of(1.0) - p), V::of(0.5).less(p));
        let mirror = Mirror::new(V::select(falling, trials, V::of(0.0)).bits(), falling);
        Reduced { mean: n * rarer, last: n, own: [n, rarer, rarer / (V::of(1.0) - rarer)], mirror }
    }

    /// (1 - p)ⁿ comes from ln(1 - p), which holds where 1 - p rounds to 1.
    #[inline(always)]
    fn first<V: Double>(&Reduced { own: [n, p, _], .. }: &Reduced<V>) -> V {
        exp(n * ln_1p(-p))
    }

    #[inline(always)]
    fn ratio<V: Double>(law: &Reduced<V>, _: f64, left: V, reciprocal: f64) -> V {
        left * (law.own[2] * reciprocal)
    }

    /// The paper's area is relative to the pmf at the mode; a bound on that, with a margin, saves computing it
    /// for each element.
    #[inline(always)]
    fn hat<V: Double>(&Reduced { mean, own: [_, p, _], .. }: &Reduced<V>) -> Hat<V> {
        let b = (mean * (V::of(1.0) - p)).root().fma(V::of(2.53), V::of(1.15));
        let a = b.fma(V::of(0.0248), p.fma(V::of(0.01), V::of(-0.0873)));
        let slack = V::of(2.15) / b;
        let squeeze = slack.fma(V::of(-2.4), V::of(0.9));
        Hat { a, b, mean, shift: V::of(0.5), area: slack + 1.135, peak: V::of(1.0), squeeze }
    }

    /// Two Poisson probabilities over a third.
    #[inline(always)]
    fn weight<V: Double>(&Reduced { mean, own: [n, p, _], .. }: &Reduced<V>, k: V) -> V {
        let (hits, misses, excess, per_trial) = (k + 1.0, n - k + 1.0, k - mean, V::of(1.0) / n);
        let exponent = poisson_exponent(hits, -excess - 1.0) + poisson_exponent(misses, excess - 1.0);
        let root = (hits * misses * (per_trial * (1.0 / std::f64::consts::TAU))).root();
        exp(exponent + stirling_error(per_trial)) * root / (mean * (V::of(1.0) - p))
    }

    fn spread(&Reduced { mean, own: [_, p, _], .. }: &Reduced<f64>) -> [f64; 2] {
        [mean * (1.0 - p), 1.0 - 2.0 * p]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::methods::steps::counting::audit;

    #[test]
    fn the_pmf_lies_between_the_squeeze_and_the_hat() {
        let small = (0..60).map(|i| 10.0 + f64::from(i) * 0.37);
        for mean in small.chain((0..40).map(|i| 30.0 * 2.1f64.powi(i))) {
            for rough_p in [0.5, 0.47, 0.41, 0.33, 0.25, 0.17, 0.1, 0.03, 1e-4] {
                let n = (mean / rough_p).ceil();
                let (_, total) = audit::<Binomial>([f64::from_bits(n as u64), mean / n, 0.0, 0.0]);
                assert!((total - 1.0).abs() < 1e-3, "{n} trials, mean {mean}: {total}");
            }
        }
    }
}
