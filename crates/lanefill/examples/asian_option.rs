//! Prices Asian calls on the arithmetic and the geometric mean of 64 prices. The geometric one has a formula (Kemna
//! and Vorst, 1990), which checks the simulation. As a control variate, it also sharpens the other.

use lanefill::math::exp;
use lanefill::prelude::*;

const STEPS: usize = 64;
const N: f64 = STEPS as f64;
const RATE: f64 = 0.03;
const VOLATILITY: f64 = 0.2;
const DRIFT: f64 = RATE - VOLATILITY * VOLATILITY / 2.0;

/// For a spot and a strike of 1, over a year. The geometric mean is lognormal.
fn geometric_call() -> f64 {
    let cdf = |x: f64| libm::erfc(-x / std::f64::consts::SQRT_2) / 2.0;
    let (mu, sigma) =
        (DRIFT * (N + 1.0) / (2.0 * N), VOLATILITY * ((N + 1.0) * (2.0 * N + 1.0) / 6.0).sqrt() / N);
    (-RATE).exp() * ((mu + sigma * sigma / 2.0).exp() * cdf(mu / sigma + sigma) - cdf(mu / sigma))
}

fn main() -> Result<(), lanefill::Error> {
    let call = |mean: f64| exp(-RATE) * (mean - 1.0).max(0.0);
    let [arithmetic, geometric, gap] = Generator::new(42)
        .paths(4_000_000, STEPS)
        .draws(Normal::new(DRIFT / N, VOLATILITY / N.sqrt())?)
        .run([0.0; 3], |[log, prices, logs], z, _| [log + z, prices + exp(log + z), logs + log + z])
        .moments(|[_, prices, logs]| {
            let (arithmetic, geometric) = (call(prices / N), call(exp(logs / N)));
            [arithmetic, geometric, arithmetic - geometric]
        })?;

    let controlled = geometric_call() + gap.mean();
    println!(
        "geometric  {:.6} ± {:.6}, by formula {:.6}",
        geometric.mean(),
        geometric.standard_error(),
        geometric_call()
    );
    println!("arithmetic {:.6} ± {:.6}", arithmetic.mean(), arithmetic.standard_error());
    println!("controlled {controlled:.6} ± {:.6}", gap.standard_error());
    assert!((geometric.mean() - geometric_call()).abs() < 5.0 * geometric.standard_error());
    assert!((arithmetic.mean() - controlled).abs() < 5.0 * arithmetic.standard_error());
    Ok(())
}
