//! Prices a European call by Monte Carlo, on all cores and without storing the draws, and checks the price
//! against the formula of Black and Scholes. The estimate has the same bits on any number of threads.

use lanefill::prelude::*;

const SPOT: f64 = 100.0;
const STRIKE: f64 = 105.0;
const RATE: f64 = 0.03;
const VOLATILITY: f64 = 0.2;
const YEARS: f64 = 1.0;

fn black_scholes() -> f64 {
    let cdf = |x: f64| libm::erfc(-x / std::f64::consts::SQRT_2) / 2.0;
    let spread = VOLATILITY * YEARS.sqrt();
    let d = ((SPOT / STRIKE).ln() + RATE * YEARS) / spread + spread / 2.0;
    SPOT * cdf(d) - STRIKE * (-RATE * YEARS).exp() * cdf(d - spread)
}

fn main() -> Result<(), lanefill::Error> {
    let growth = LogNormal::new((RATE - VOLATILITY * VOLATILITY / 2.0) * YEARS, VOLATILITY * YEARS.sqrt())?;
    let discount = lanefill::math::exp(-RATE * YEARS);
    let payoffs = |batch: &mut [f64]| {
        batch.iter_mut().for_each(|x| *x = discount * (SPOT * *x - STRIKE).max(0.0));
        Moments::of(batch)
    };
    let price = Generator::new(42).reduce(&growth, 100_000_000, payoffs, Moments::merge)?;

    println!("Monte Carlo   {:.4} ± {:.4}", price.mean(), price.standard_error());
    println!("Black–Scholes {:.4}", black_scholes());
    assert!((price.mean() - black_scholes()).abs() < 5.0 * price.standard_error());
    Ok(())
}
