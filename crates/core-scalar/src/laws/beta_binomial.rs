//! The beta-binomial law.
//!
//! Two gammas give the chance of a success, and a binomial counts the rarer outcome. The chance of that outcome is the
//! lesser gamma over their sum, so it keeps its digits where the chance of a success would round to 1.

use super::beta::{SHAPE, balanced};
use super::binomial::Binomial;
use super::prelude::*;
use crate::methods::family::{Setup, Steps, value_at};
use crate::methods::steps::counting::Mirror;
use crate::methods::steps::standard_gamma::Cube;
use crate::methods::steps::tabled::{BuildsTable, CountTable, TABLE_METHODS, Tabled};
use crate::numeric::weights::AliasTable;

family! {
    /// The number of successes in `n` trials that share a chance drawn from a beta: P(k) = C(n, k) B(k + a, n − k +
    /// b)/B(a, b).
    ///
    /// Up to 1,023 trials, with shapes from 1e-100 to 1e100, `new` builds an alias table (Walker, 1977). Otherwise
    /// the method is a binomial whose chance is a ratio of gammas.
    BetaBinomial(Tabled<BetaBinomial>) -> u64;
    new(n: u64, a: f64 in SHAPE, b: f64 in SHAPE) as in (20, 2.0, 3.0);
    limits: "`n` < 2^63, and `a` and `b` are above 0 and at most 8e307",
    example: "beta-binomial(20, 2, 3)",
    summary: "successes in n trials whose chance is a beta(a, b)",
    algorithm: "a table up to 1,023 trials; otherwise a binomial of a beta",
    methods: TABLE_METHODS,
}

/// The most trials that get a table.
const TABLE_TRIALS: u64 = 1023;
/// The shapes that get a table. No ratio of neighbouring probabilities then overflows or underflows.
const TABLE_SHAPE: Limits = Limits(1e-100, 1e100);

impl BetaBinomial {
    /// The law by the method `direct`, which builds no table: quicker for a few draws, and slower for many.
    ///
    /// # Errors
    /// As [`Self::new`].
    pub fn direct(n: u64, a: f64, b: f64) -> Result<Self, Error> {
        Tabled::direct([f64::from_bits(n), a, b]).map(Self)
    }
}

impl Family for BetaBinomial {
    type Steps = ByBetaBinomial;

    /// Successes and failures are two negative binomials of one chance, given that their sum is n. Any chance will
    /// do. This one puts both near their means, where their logarithms are small.
    fn distribution([n, a, b, _]: Numbers) -> Described {
        let n = check_count("for a quantile, n", n.to_bits(), 0, EXACT_MEAN as u64)? as f64;
        let a = densities::shape("a", a)?;
        let b = densities::shape("b", b)?;
        let total = n + a + b;
        let chances = [(a + b) / total, n / total];
        let ln_pmf = move |k: DoubleDouble, _| {
            ln_negative_binomial(k, a, chances) + ln_negative_binomial(k.times(-1.0).plus(n), b, chances)
        };
        let mode = if a > 1.0 && b > 1.0 {
            ((n + 1.0) * (a - 1.0) / (a + b - 2.0)).floor().min(n)
        } else if a < b {
            0.0
        } else {
            n
        };
        let variance = n * (a / (a + b)) * (b / (a + b)) * total / (a + b + 1.0);
        Density::new(mode, variance.sqrt().max(1.0), ln_pmf).counts(0.0, n)
    }

    /// The first gamma stays below 2a + 200, and from a shape of 1,000 the second stays above b/2.
    #[inline(always)]
    fn count_bound([n, a, b, _]: Numbers) -> f64 {
        let chance = if b < 1000.0 { 1.0 } else { ((4.0 * a + 400.0) / b).min(1.0) };
        Binomial::count_bound([n, chance, 0.0, 0.0]).min(n.to_bits() as f64)
    }

    #[inline(always)]
    fn check(parameters: Numbers, judge: &mut impl Judge) {
        Binomial::check(parameters, judge);
    }

    fn by_method(parameters: Numbers, arguments: &dyn Arguments) -> Result<Self, Error> {
        Tabled::by_method(parameters, arguments).map(Self)
    }
}

/// The logarithm of the probability of k failures before success number r, up to a function of r.
fn ln_negative_binomial(k: DoubleDouble, r: f64, chances @ [p, q]: [f64; 2]) -> f64 {
    let gap = k.times(p).minus(DoubleDouble::from(r).times(q));
    densities::ln_binomial([r, k.near], chances, gap) + libm::log(r.max(1.0) / (k.near + r))
}

impl BuildsTable for BetaBinomial {
    /// The pmf may have a peak at each end, so the table has every count.
    fn table([n, a, b, _]: Numbers, _: &Setup<Self>) -> Option<CountTable> {
        if n.to_bits() > TABLE_TRIALS || !TABLE_SHAPE.contains(a) || !TABLE_SHAPE.contains(b) {
            return None;
        }
        let n = n.to_bits() as usize;
        // P(k + 1)/P(k).
        let ratio = |k: usize| (n - k) as f64 * (k as f64 + a) / ((k + 1) as f64 * ((n - k - 1) as f64 + b));
        // Products that start from the highest peak cannot overflow.
        let peak = if a > 1.0 && b > 1.0 {
            (0..n).take_while(|&k| ratio(k) > 1.0).count()
        } else if a < b {
            0
        } else {
            n
        };
        let mut weights = vec![1.0; n + 1];
        for k in (0..peak).rev() {
            weights[k] = weights[k + 1] / ratio(k);
        }
        for k in peak..n {
            weights[k + 1] = weights[k] * ratio(k);
        }
        Some(CountTable { table: AliasTable::consuming(weights), mirror: Mirror::identity() })
    }
}

/// The [`Steps`] of [`BetaBinomial`]. The first gamma is keyed by the value's word, and the second gamma and the
/// binomial by extra words 0 and 1 of [`Purpose::Second`].
pub struct ByBetaBinomial;

impl ByBetaBinomial {
    /// The chance of the rarer outcome, with a minus sign if that is a failure. It takes the factors of the two
    /// gammas, and the first one's boost less the second's.
    #[inline(always)]
    pub fn signed_chance<V: Double>([first, second]: [V; 2], boost: Option<V>) -> V {
        let [x, y] = balanced(Draw { word: V::Bits::of(0), variates: [first, second, V::of(0.0)], boost });
        V::select(y.less(x), -y, x) / (x + y)
    }

    /// The number of successes, given the count of the rarer outcome.
    #[inline(always)]
    pub fn successes<V: Double>(trials: V::Bits, signed_chance: V, rarer: V::Bits) -> V::Bits {
        V::Bits::select(signed_chance.bits().top_bit(), trials.minus(rarer), rarer)
    }
}

impl Steps<BetaBinomial> for ByBetaBinomial {
    type Setup<V: Double> = Numbers<V>;

    #[inline(always)]
    fn setup<V: Double>(parameters: Numbers<V>) -> Numbers<V> {
        parameters
    }

    #[inline(always)]
    fn value(&[n, a, b, _]: &Numbers, usage: &mut Usage, word: u64) -> f64 {
        let (first, first_boost) = Cube::new(a).parts(a, usage, word);
        let key = usage.extra(word, Purpose::Second, 0);
        let (second, second_boost) = Cube::new(b).parts(b, usage, key);
        let boost = (a < 1.0 || b < 1.0).then_some(first_boost - second_boost);
        let chance = Self::signed_chance([first, second], boost);

        let key = usage.extra(word, Purpose::Second, 1);
        let rarer = value_at::<Binomial>([n, chance.abs(), 0.0, 0.0], usage, key);
        f64::from_bits(Self::successes(n.to_bits(), chance, rarer.to_bits()))
    }
}
