//! The CDFs of the laws on whole numbers.

use statrs::distribution::{Binomial, Discrete, Hypergeometric, NegativeBinomial, Poisson};

use super::{LARGE, Oracle, continuous};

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
        ("hypergeometric", &[good, bad, draws]) => hypergeometric(good, bad, draws),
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
    let (ln_pmf, reach) = (ln_pmf()?, 10.0 * sd + 40.0);
    let atom = |k| (k as f64, ln_pmf(k).exp());
    Some(Oracle::atoms(((mean - reach) as u64..=(mean + reach) as u64).map(atom).collect()))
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
        _ => continuous::beta(r, k.min(last) + 1.0).map_or(1.0, |law| law.cdf(p)),
    };
    (last + 1.0 < LARGEST_FACTORIAL).then(|| Oracle::whole(cdf))
}

fn hypergeometric(good: f64, bad: f64, draws: f64) -> Option<Oracle> {
    let total = good + bad;
    let share = good / total.max(1.0);
    let variance = draws * share * (1.0 - share) * (total - draws) / (total - 1.0);
    let lean = (1.0 - 2.0 * share) * (total - 2.0 * draws) / (total - 2.0);
    tabulated([draws * share, variance, lean], || {
        let law = Hypergeometric::new(total as u64, good as u64, draws as u64).ok();
        let (law, possible) = (law.filter(|_| total <= LARGEST_FACTORIAL)?, draws - bad..=good.min(draws));
        Some(move |k| if possible.contains(&(k as f64)) { law.ln_pmf(k) } else { f64::NEG_INFINITY })
    })
}
