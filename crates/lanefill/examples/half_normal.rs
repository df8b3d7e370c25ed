//! The half-normal, by rejection from the exponential. The least bound is M = √(2e/π) = 1.31549.

use std::f64::consts::FRAC_2_PI;

use lanefill::math::exp;
use lanefill::prelude::*;

fn main() -> Result<(), lanefill::Error> {
    let density = |x: f64| FRAC_2_PI.sqrt() * exp(-x * x / 2.0);
    let (proposal, proposal_density) = (Exponential::new(1.0)?, |x: f64| exp(-x));
    let law = Rejection::new(density, 0.0.., &proposal, proposal_density)?;

    let (mut rng, mut x) = (Generator::new(42), vec![0.0_f64; 1_000_000]);
    rng.fill(&law, &mut x)?;
    let (moments, cost) = (Moments::of(&x), rng.measure(&law, 100_000)?);
    println!("M = {:.5}, accepted {:.3}, mean {:.4}", law.bound(), cost.acceptance_rate, moments.mean());
    assert!((moments.mean() - FRAC_2_PI.sqrt()).abs() < 5.0 * moments.standard_error());

    // Rounding M down would give wrong draws, so it is refused.
    let refusal = Rejection::with_bound(density, 0.0.., &proposal, proposal_density, 1.3).unwrap_err();
    println!("with M = 1.3: {refusal}");
    Ok(())
}
