//! The hypergeometric law.
//!
//! Good or bad, drawn or left, make a 2 × 2 table with fixed margins. The methods count its smallest cell, k, which
//! starts at 0. Its pmf is close enough to the binomial's shape for that hat to serve with a margin.

use super::prelude::*;
use crate::methods::steps::counting::{ByCounting, Counter, Counting, Mirror, Reduced};
use crate::methods::steps::hat::Hat;
use crate::methods::steps::tabled::{BuildsTable, CountTable, TABLE_METHODS, TABLE_VARIANCE, Tabled};

family! {
    /// The number of good items among `draws` taken without replacement: P(k) = C(good, k) C(bad, draws − k)/C(good
    /// + bad, draws).
    ///
    /// Up to a variance of 2,500, `new` builds an alias table (Walker, 1977). Otherwise the method is a search, or
    /// rejection under the hat of Hörmann, "The generation of binomial random variates" (1993).
    Hypergeometric(Tabled<Hypergeometric>) -> u64;
    new(good: u64, bad: u64, draws: u64) as in (60, 140, 50);
    limits: "`draws` ≤ `good + bad` ≤ 4e15",
    example: "hypergeometric(60, 140, 50)",
    summary: "good items among draws without replacement",
    algorithm: "a table up to variance 2,500; otherwise a search or transformed rejection",
    methods: TABLE_METHODS,
}

impl Hypergeometric {
    /// The law by the method `direct`, which builds no table: quicker for a few draws, and slower for many.
    ///
    /// # Errors
    /// As [`Self::new`].
    pub fn direct(good: u64, bad: u64, draws: u64) -> Result<Self, Error> {
        Tabled::direct([good, bad, draws].map(f64::from_bits)).map(Self)
    }
}

impl Family for Hypergeometric {
    type Steps = ByCounting<Self>;

    fn distribution(parameters: Numbers) -> Described {
        let [good, bad, draws, _] = parameters.map(|count| count.to_bits() as f64);
        let total = (good + bad).max(1.0);
        let (chances, product) =
            ([draws / total, (total - draws) / total], DoubleDouble::from(good).times(draws));
        let ln_pmf = move |k: DoubleDouble, _| {
            let (gap, others) = (product.minus(k.times(total)) / total, -k.minus(draws));
            densities::ln_binomial([k.near, -k.minus(good)], chances, gap)
                + densities::ln_binomial([others, k.minus(draws - bad)], chances, -gap)
        };
        let mode = ((good + 1.0) * (draws + 1.0) / (total + 2.0)).floor();
        let spread = (good * chances[0] * chances[1] * bad / total).sqrt().max(1.0);
        Density::new(mode, spread, ln_pmf).counts((draws - bad).max(0.0), good.min(draws))
    }

    #[inline(always)]
    fn count_bound([good, _, draws, _]: Numbers) -> f64 {
        good.to_bits().min(draws.to_bits()) as f64
    }

    #[inline(always)]
    fn check([good, bad, draws, _]: Numbers, judge: &mut impl Judge) {
        let total = good.to_bits().saturating_add(bad.to_bits());
        judge.count("good + bad", total, 0, EXACT_MEAN as u64);
        judge.count("draws", draws.to_bits(), 0, total);
    }

    fn by_method(parameters: Numbers, arguments: &dyn Arguments) -> Result<Self, Error> {
        Tabled::by_method(parameters, arguments).map(Self)
    }
}

impl BuildsTable for Hypergeometric {
    fn table(_: Numbers, Counter { law, .. }: &Counter<f64>) -> Option<CountTable> {
        let [kind, side, rest] = law.own;
        let ratio = |k: f64| (kind - k) * (side - k) / ((k + 1.0) * (rest + k + 1.0));
        (variance(law) <= TABLE_VARIANCE)
            .then(|| CountTable::new(mode(law) as u64, law.last as u64, law.mirror, ratio))
    }
}

#[inline(always)]
fn variance<V: Double>(&Reduced { mean, own: [kind, side, rest], .. }: &Reduced<V>) -> V {
    let total = kind + side + rest;
    mean * (total - kind) * (total - side) / (total * (total - 1.0)).greater(V::of(1.0))
}

#[inline(always)]
fn mode<V: Double>(&Reduced { last, own: [kind, side, rest], .. }: &Reduced<V>) -> V {
    ((kind + 1.0) * (side + 1.0) / (kind + side + rest + 2.0)).round_down().lesser(last)
}

/// Its own numbers are the other three cells at k = 0.
impl Counting for Hypergeometric {
    const PARAMETERS: usize = 3;
    const SQUEEZES: bool = false;

    #[inline(always)]
    fn reduce<V: Double>([good, bad, draws, _]: Numbers<V>) -> Reduced<V> {
        let (good, bad, draws) =
            (V::from_count(good.bits()), V::from_count(bad.bits()), V::from_count(draws.bits()));
        let total = good + bad;
        let (kind, side) = (good.lesser(bad), draws.lesser(total - draws));
        let (of_good, of_drawn) = (kind.equals(good), side.equals(draws));
        let base = V::select(
            of_good,
            V::select(of_drawn, V::of(0.0), good),
            V::select(of_drawn, draws, draws - bad),
        );
        Reduced {
            mean: kind * side / total.greater(V::of(1.0)),
            last: kind.lesser(side),
            own: [kind, side, total - kind - side],
            mirror: Mirror::new(base.to_count(), (of_good | of_drawn) & !(of_good & of_drawn)),
        }
    }

    /// Γ(a) Γ(b)/(Γ(x) Γ(c)) by Stirling's formula, with terms that are each about the mean in size.
    #[inline(always)]
    fn first<V: Double>(&Reduced { own: [kind, side, rest], .. }: &Reduced<V>) -> V {
        let (one, c) = (V::of(1.0), rest + 1.0);
        let (a, b, x) = (c + side, c + kind, c + kind + side);
        let (per_x, per_c) = (one / x, one / c);
        let errors = whole_stirling_error(a, one / a) - whole_stirling_error(x, per_x)
            + (whole_stirling_error(b, one / b) - whole_stirling_error(c, per_c));
        let (kinds, sides) = (kind * per_x, side * per_x);
        exp((c - 0.5) * ln_1p(kinds * side * per_c) + side * ln_1p(-kinds) + kind * ln_1p(-sides) + errors)
    }

    #[inline(always)]
    fn ratio<V: Double>(
        &Reduced { own: [_, side, rest], .. }: &Reduced<V>,
        k: f64,
        left: V,
        reciprocal: f64,
    ) -> V {
        left * (side - k) * reciprocal / (rest + (k + 1.0))
    }

    #[inline(always)]
    fn hat<V: Double>(law: &Reduced<V>) -> Hat<V> {
        let variance = variance(law);
        let (sd, is_narrow) = (variance.root(), variance.at_most(V::of(TABLE_VARIANCE)));
        let b = sd * 2.53 + 1.15;
        let area = (V::select(is_narrow, V::of(5.6), V::of(5.1)) / b + 2.86) * sd;
        let peak = Self::weight(law, V::select(is_narrow, mode(law), law.mean));
        // A narrow pmf is coarse enough to need heavier tails.
        let a = b * 0.0248 - V::select(is_narrow, V::of(0.0773), V::of(0.0873));
        Hat { a, b, mean: law.mean, shift: V::of(0.5), area, peak, squeeze: V::of(0.0) }
    }

    /// A product of one Poisson term for each cell.
    #[inline(always)]
    fn weight<V: Double>(&Reduced { mean, own: [kind, side, rest], .. }: &Reduced<V>, k: V) -> V {
        let (rising, falling) = (mean - k - 1.0, k - mean - 1.0);
        let (mut exponent, mut product) = (V::of(0.0), V::of(1.0));
        for (cell, gap) in [(k, rising), (k + rest, rising), (kind - k, falling), (side - k, falling)] {
            exponent = exponent + poisson_exponent(cell + 1.0, gap);
            product = product * (cell + 1.0);
        }
        exp(exponent) * product.root()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::methods::steps::counting::{REJECTION_MEAN, audit};

    #[test]
    fn the_hat_covers_the_pmf() {
        let (mut audited, small) = (0, (0..70).map(|i| (40.0 * 1.09_f64.powi(i)) as u64));
        for total in small.chain([41_000, 100_003, 10_000_000, 1 << 40, 4_000_000_000_000_000]) {
            for (good, draws) in
                [(2, 2), (2, 5), (3, 3), (3, 4), (7, 2), (9, 9), (60, 2), (1000, 3), (100_000, 4000)]
            {
                let parameters = [total / good, total - total / good, total / draws, 0].map(f64::from_bits);
                if Hypergeometric::reduce(parameters).mean >= REJECTION_MEAN {
                    let (worst, _) = audit::<Hypergeometric>(parameters);
                    assert!(worst > 0.8, "{total}, {good}, {draws}: {worst}");
                    audited += 1;
                }
            }
        }
        assert!(audited >= 300);
    }
}
