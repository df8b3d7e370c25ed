//! Prices a call in Heston's model, by Euler steps with full truncation. The parameters and the true price are from
//! Broadie and Kaya, "Exact simulation of stochastic volatility and other affine jump diffusion processes" (2006).

use lanefill::math::exp;
use lanefill::prelude::*;

const TRUE_PRICE: f64 = 6.8061;
const STEPS: usize = 400;
const DT: f64 = 1.0 / STEPS as f64;
const RATE: f64 = 0.0319;
const START_VARIANCE: f64 = 0.010201;
const REVERSION: f64 = 6.21;
const MEAN_VARIANCE: f64 = 0.019;
const VOL_OF_VOL: f64 = 0.61;
const RHO: f64 = -0.7;

fn main() -> Result<(), lanefill::Error> {
    let normal = Normal::new(0.0, DT.sqrt())?;
    let price = Generator::new(42)
        .paths(1_000_000, STEPS)
        .draws((normal, normal))
        .run([0.0, START_VARIANCE], |[log, v]: [f64; 2], (a, b), _| {
            let plus = v.max(0.0);
            let shock = RHO * a + (1.0 - RHO * RHO).sqrt() * b;
            [
                log + (RATE - plus / 2.0) * DT + plus.sqrt() * shock,
                v + REVERSION * (MEAN_VARIANCE - plus) * DT + VOL_OF_VOL * plus.sqrt() * a,
            ]
        })
        .moments(|[log, _]| exp(-RATE) * 100.0 * (exp(log) - 1.0).max(0.0))?;

    println!("Monte Carlo {:.4} ± {:.4}, true {TRUE_PRICE}", price.mean(), price.standard_error());
    assert!((price.mean() - TRUE_PRICE).abs() < 5.0 * price.standard_error());
    Ok(())
}
