//! The CDFs of the laws on 1, 2, 3, … whose tails are too long to tabulate.

use super::{Oracle, quadrature};

/// How many terms are added one by one.
const HEAD: usize = 1024;

/// The law on `1..=n` with weights k⁻ˢ.
pub fn zipf(n: f64, s: f64) -> Oracle {
    summed(move |k| k.powf(-s), n)
}

/// The law with weights pᵏ⁻¹/k.
pub fn log_series(p: f64) -> Oracle {
    summed(move |k| p.powf(k - 1.0) / k, i64::MAX as f64)
}

/// The law on `1..=last` with these weights. Past [`HEAD`] they must change slowly or be negligible: their
/// sum is then the integral between half-integers, with Euler and Maclaurin's first correction.
fn summed(weight: impl Fn(f64) -> f64 + Copy + Send + Sync + 'static, last: f64) -> Oracle {
    let mut head = vec![0.0];
    for k in 1..=HEAD {
        head.push(head[k - 1] + weight(k as f64));
    }
    let range = [HEAD as f64, last.max(2.0 * HEAD as f64)].map(|k| (k + 0.5).ln());
    let integral = quadrature::running(move |y| weight(y.exp()) * y.exp(), range, 0.1);
    let correction = move |k: f64| (weight(k) - weight(k + 1.0)) / 24.0;
    let start = head[HEAD] - correction(HEAD as f64);
    let sum = move |k: f64| match head.get(k as usize) {
        Some(&sum) => sum,
        None => start + integral((k + 0.5).ln()) + correction(k),
    };
    let total = sum(last);
    Oracle::whole(move |k| sum(k.min(last)) / total)
}
