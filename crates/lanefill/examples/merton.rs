//! Prices a call under Merton's jumps, and checks it against his series (1976). Each step draws a count and a
//! normal: given n jumps, the step's return is normal too.

use lanefill::math::exp;
use lanefill::prelude::*;

const STEPS: usize = 52;
const DT: f64 = 1.0 / STEPS as f64;
const RATE: f64 = 0.03;
const VARIANCE: f64 = 0.04;
const JUMPS_A_YEAR: f64 = 2.0;
const JUMP_MEAN: f64 = -0.1;
const JUMP_VARIANCE: f64 = 0.02;

/// For a spot and a strike of 1, over a year: a Poisson mixture of lognormal calls.
fn series(drift: f64) -> f64 {
    let cdf = |x: f64| libm::erfc(-x / std::f64::consts::SQRT_2) / 2.0;
    let (mut chance, mut price) = ((-JUMPS_A_YEAR).exp(), 0.0);
    for n in (0..40).map(f64::from) {
        let (mu, sigma) = (drift + n * JUMP_MEAN, (VARIANCE + n * JUMP_VARIANCE).sqrt());
        price += chance * ((mu + sigma * sigma / 2.0).exp() * cdf(mu / sigma + sigma) - cdf(mu / sigma));
        chance *= JUMPS_A_YEAR / (n + 1.0);
    }
    (-RATE).exp() * price
}

fn main() -> Result<(), lanefill::Error> {
    let drift = RATE - VARIANCE / 2.0 - JUMPS_A_YEAR * (exp(JUMP_MEAN + JUMP_VARIANCE / 2.0) - 1.0);
    let jumps = draw_as::<f64, _>(Poisson::new(JUMPS_A_YEAR * DT)?);
    let price = Generator::new(42)
        .paths(4_000_000, STEPS)
        .draws((jumps, Normal::default()))
        .run(0.0, |log, (n, z), _| {
            log + drift * DT + n * JUMP_MEAN + (VARIANCE * DT + n * JUMP_VARIANCE).sqrt() * z
        })
        .moments(|log: f64| exp(-RATE) * (exp(log) - 1.0).max(0.0))?;

    println!(
        "Monte Carlo {:.5} ± {:.5}, by the series {:.5}",
        price.mean(),
        price.standard_error(),
        series(drift)
    );
    assert!((price.mean() - series(drift)).abs() < 5.0 * price.standard_error());
    Ok(())
}
