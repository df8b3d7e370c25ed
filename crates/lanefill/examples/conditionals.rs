//! The density x + y on the unit square: X from its marginal x + 1/2, then Y from (x + y)/(x + 1/2).

use lanefill::prelude::*;

fn main() -> Result<(), lanefill::Error> {
    // Both CDFs are quadratics, so both quantile functions are square roots.
    let marginal = InverseTransform::new(|u: f64| (2.0 * u + 0.25).sqrt() - 0.5)?;
    let law = Conditionals::new(&marginal)?.then_quantile(|earlier, u| {
        let x = earlier.last();
        (x * x + u * (2.0 * x + 1.0)).sqrt() - x
    })?;

    let mut rows = vec![[0.0_f64; 2]; 1_000_000];
    Generator::new(42).fill(&law, rows.as_flattened_mut())?;
    let mean = |f: fn(&[f64; 2]) -> f64| rows.iter().map(f).sum::<f64>() / rows.len() as f64;
    let (x, y) = (mean(|row| row[0]), mean(|row| row[1]));
    let covariance = mean(|row| row[0] * row[1]) - x * y;
    println!("means {x:.4} and {y:.4}, exactly 7/12; covariance {covariance:.5}, exactly -1/144");
    assert!((x - 7.0 / 12.0).abs() < 1.5e-3 && (y - 7.0 / 12.0).abs() < 1.5e-3);
    assert!((covariance + 1.0 / 144.0).abs() < 4e-4);
    Ok(())
}
