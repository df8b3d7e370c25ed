//! Prices an Asian call of 64 steps on Sobol points and on random draws, and prints each one's error against its time.

use std::time::Instant;

use lanefill::math::exp;
use lanefill::prelude::*;

const STEPS: usize = 64;
const DT: f64 = 1.0 / STEPS as f64;

fn step([log, sum]: [f64; 2], z: f64) -> [f64; 2] {
    let log = log + (0.01 * DT + 0.2 * DT.sqrt() * z);
    [log, sum + exp(log)]
}

fn call([_, sum]: [f64; 2]) -> f64 {
    exp(-0.03) * (sum * DT - 1.0).max(0.0)
}

fn timed(
    source: &str,
    price: impl FnOnce() -> Result<Moments, lanefill::Error>,
) -> Result<Moments, lanefill::Error> {
    let start = Instant::now();
    let price = price()?;
    println!(
        "{source} {:.5} {:.3e} {:.7}",
        start.elapsed().as_secs_f64(),
        price.standard_error() / price.mean(),
        price.mean()
    );
    Ok(price)
}

fn main() -> Result<(), lanefill::Error> {
    println!("source seconds relative-error price");
    for count in (8..=16).map(|bits| 1 << bits) {
        // `moments` runs 16 scrambles of the points, and its standard error is from their means.
        let sobol = timed("sobol", || {
            Points::sobol(STEPS, 42)?
                .paths(count, STEPS)
                .draws(Normal::default())
                .run([0.0; 2], |state, z, _| step(state, z))
                .moments(call)
        })?;
        let random = timed("random", || {
            Generator::new(42)
                .paths(16 * count, STEPS)
                .draws(Normal::default())
                .run([0.0; 2], |state, z, _| step(state, z))
                .moments(call)
        })?;
        assert!((sobol.mean() - random.mean()).abs() < 5.0 * random.standard_error());
        assert!(sobol.standard_error() < random.standard_error() / 5.0);
    }
    Ok(())
}
