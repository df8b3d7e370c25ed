//! The CDFs of the laws on whole numbers.

use std::ops::RangeInclusive;

use statrs::distribution::{Binomial, Discrete, NegativeBinomial, Poisson};
use statrs::function::beta::ln_beta;
use statrs::function::factorial::ln_binomial;

use super::beta::beta;
use super::{LARGE, Oracle, series};

/// The largest count whose log-factorial is accurate enough for a pmf.
const LARGEST_FACTORIAL: f64 = 1e9;

/// The law of this name, if it is on whole numbers and within reach.
pub fn of(name: &str, parameters: &[f64]) -> Option<Oracle> {
    match (name, parameters) {
        ("bits", _) => of("integers", &[0.0, u64::MAX as f64]),
        ("integers", &[min, max]) => Some(Oracle::whole(move |k| (k - min + 1.0) / (max - min + 1.0))),
        ("bernoulli", &[p]) => Some(Oracle::atoms(vec![(0.0, 1.0 - p), (1.0, p)])),
        ("geometric", &[p]) => {
            Some(Oracle::whole(move |k| if k < 1.0 { 0.0 } else { -(k * (-p).ln_1p()).exp_m1() }))
        }
        ("poisson", &[mean]) => tabulated([mean, mean, 1.0], || {
            let law = Poisson::new(mean).ok()?;
            Some(move |k| law.ln_pmf(k))
        }),
        ("binomial", &[n, p]) if p > 0.5 => {
            let failures = of(name, &[n, 1.0 - p])?;
            Some(Oracle::whole(move |k| 1.0 - failures.cdf(n - k - 1.0)))
        }
        // The two differ by less than p.
        ("binomial", &[n, p]) if p < 1e-6 && n > LARGEST_FACTORIAL => of("poisson", &[n * p]),
        ("binomial", &[n, p]) => tabulated([n * p, n * p * (1.0 - p), 1.0 - 2.0 * p], || {
            let law = Binomial::new(p, n as u64).ok().filter(|_| n <= LARGEST_FACTORIAL)?;
            Some(move |k| law.ln_pmf(k))
        }),
        ("negative-binomial", &[r, p]) => negative_binomial(r, p),
        ("beta-binomial", &[n, a, b]) => beta_binomial(n, a, b),
        ("hypergeometric", &[good, bad, draws]) => hypergeometric(good, bad, draws),
        ("zeta", &[s]) => Some(series::zipf(i64::MAX as f64, s)),
        ("zipf", &[n, s]) => Some(series::zipf(n, s)),
        ("log-series", &[p]) => Some(series::log_series(p)),
        _ => None,
    }
}

/// A law by its mean, variance and third central moment over the variance. Unless it is constant or
/// nearly normal, it sums the pmf whose logarithm `ln_pmf` makes.
fn tabulated<F: Fn(u64) -> f64>(
    [mean, variance, lean]: [f64; 3],
    ln_pmf: impl Fn() -> Option<F>,
) -> Option<Oracle> {
    let sd = variance.sqrt();
    if !(variance > 0.0) {
        return Some(Oracle::atoms(vec![(mean.round(), 1.0)]));
    }
    if variance > 10.0 * LARGE {
        let smooth = Oracle::near_normal(mean - 0.5, sd, lean / sd);
        return Some(Oracle::whole(move |k| smooth.cdf(k)));
    }
    let ln_pmf = ln_pmf()?;
    Some(Oracle::atoms(likely(mean, variance).map(|k| (k as f64, ln_pmf(k).exp())).collect()))
}

/// The counts that a table covers.
fn likely(mean: f64, variance: f64) -> RangeInclusive<u64> {
    let reach = 10.0 * variance.sqrt() + 40.0;
    (mean - reach) as u64..=(mean + reach) as u64
}

fn negative_binomial(r: f64, p: f64) -> Option<Oracle> {
    let mean = r * (1.0 - p) / p;
    if r > LARGE || p > 0.9 {
        return tabulated([mean, mean / p, (2.0 - p) / p], || {
            let law = NegativeBinomial::new(r, p).ok().filter(|_| r <= LARGEST_FACTORIAL)?;
            Some(move |k| law.ln_pmf(k))
        });
    }
    let last = (r + 10.0 * r.sqrt() + 50.0) / p;
    let cdf = move |k: f64| match k {
        ..0.0 => 0.0,
        _ => beta(r, k.min(last) + 1.0).map_or(1.0, |law| law.cdf(p)),
    };
    (last + 1.0 < LARGEST_FACTORIAL).then(|| Oracle::whole(cdf))
}

/// It lists every count, while those are few enough and the logarithms of beta functions keep their digits.
fn beta_binomial(n: f64, a: f64, b: f64) -> Option<Oracle> {
    if n > 10.0 * LARGE || a + b > 100.0 * LARGE {
        return None;
    }
    let atom = |count: u64| {
        let k = count as f64;
        (k, (ln_binomial(n as u64, count) + ln_beta(k + a, n - k + b) - ln_beta(a, b)).exp())
    };
    Some(Oracle::atoms((0..=n as u64).map(atom).collect()))
}

/// Its pmf comes from the ratios of neighbours, which are accurate while the counts are exact as doubles.
fn hypergeometric(good: f64, bad: f64, draws: f64) -> Option<Oracle> {
    let total = good + bad;
    let share = good / total.max(1.0);
    let mean = draws * share;
    let variance = mean * (bad / total) * (total - draws) / (total - 1.0);
    let lean = (1.0 - 2.0 * share) * (total - 2.0 * draws) / (total - 2.0);
    tabulated([mean, variance, lean], || {
        if total > 2f64.powi(53) {
            return None;
        }
        let (first, last) = likely(mean, variance).into_inner();
        let (first, last) = (first.max((draws - bad) as u64), last.min(good.min(draws) as u64));
        let mut logs = vec![0.0];
        for (i, k) in (first..last).map(|k| k as f64).enumerate() {
            logs.push(logs[i] + ((good - k) * (draws - k) / ((k + 1.0) * (bad - draws + k + 1.0))).ln());
        }
        let peak = logs.iter().copied().fold(0.0, f64::max);
        Some(move |k| match (first..=last).contains(&k) {
            true => logs[(k - first) as usize] - peak,
            false => f64::NEG_INFINITY,
        })
    })
}
