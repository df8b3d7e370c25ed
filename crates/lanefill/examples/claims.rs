//! A year's claims: a Poisson number of lognormal losses. It finds their 99.5% quantile, and checks that against
//! Panjer's recursion (1981).

use lanefill::prelude::*;

const YEARS: usize = 4_000_000;
const CLAIMS_A_YEAR: f64 = 5.0;
const LEVEL: f64 = 0.995;

/// The probability of a total of at most `x`, with the losses rounded to a grid.
fn panjer(x: f64) -> f64 {
    const CELLS: usize = 4000;
    let cdf = |cells: f64| {
        libm::erfc(-(cells.max(0.0) * x / (CELLS as f64 - 0.5)).ln() / std::f64::consts::SQRT_2) / 2.0
    };
    let loss: Vec<f64> = (0..CELLS).map(|k| cdf(k as f64 + 0.5) - cdf(k as f64 - 0.5)).collect();
    let mut total = vec![(CLAIMS_A_YEAR * (loss[0] - 1.0)).exp()];
    for n in 1..CELLS {
        let sum: f64 = (1..=n).map(|k| k as f64 * loss[k] * total[n - k]).sum();
        total.push(CLAIMS_A_YEAR / n as f64 * sum);
    }
    total.iter().sum()
}

fn main() -> Result<(), lanefill::Error> {
    let year = Compound::new(Poisson::new(CLAIMS_A_YEAR)?, LogNormal::new(0.0, 1.0)?)?;
    let mut totals = vec![0.0; YEARS];
    Generator::new(42)
        .paths(YEARS as u64, 1)
        .draws(year)
        .run(0.0, |_, total, _| total)
        .fill(&mut totals, |total| total)?;

    let quantile = *totals.select_nth_unstable_by((LEVEL * YEARS as f64) as usize, f64::total_cmp).1;
    println!("the 99.5% quantile is {quantile:.2}, where the recursion has {:.3}%", 100.0 * panjer(quantile));
    assert!((panjer(quantile) - LEVEL).abs() < 5.0 * (LEVEL * (1.0 - LEVEL) / YEARS as f64).sqrt());
    Ok(())
}
