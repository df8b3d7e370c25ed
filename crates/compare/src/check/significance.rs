//! P-values that stay conservative at any number of draws.

use statrs::function::gamma::{gamma_lr, gamma_ur};

/// Bernstein's bound on a sum straying by `gap`, given its variance and the largest size of a centred term.
pub fn of_sum(gap: f64, variance: f64, largest: f64) -> f64 {
    if gap <= 0.0 {
        1.0
    } else {
        (2.0 * (-gap * gap / (2.0 * variance + 2.0 * largest * gap / 3.0)).exp()).clamp(0.0, 1.0)
    }
}

/// For a count of rare events, whose mean is within `slack` of `expected`. A Poisson count stands in for
/// the binomial one, and is more spread out.
pub fn of_count(count: u64, expected: f64, slack: f64) -> f64 {
    let count = count as f64;
    let mean = count.clamp(expected - slack, expected + slack).max(f64::MIN_POSITIVE);
    if mean > 1e6 {
        return of_sum((count - mean).abs(), mean, 1.0);
    }
    (2.0 * if count > mean { gamma_lr(count, mean) } else { gamma_ur(count + 1.0, mean) }).clamp(0.0, 1.0)
}

/// For Pearson's statistic.
pub fn of_chi_square(statistic: f64, freedom: usize) -> f64 {
    match statistic {
        _ if freedom == 0 => 1.0,
        0.0 => 1.0,
        ..1e9 => gamma_ur(freedom as f64 / 2.0, statistic / 2.0),
        _ => 0.0,
    }
}
