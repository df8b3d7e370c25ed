//! A mixture of a built-in law and one of your own: mostly small claims, and a few from a power law.

use lanefill::math::{exp, ln};
use lanefill::prelude::*;

fn main() -> Result<(), lanefill::Error> {
    let small = Gamma::new(2.0, 1.0)?; // mean 2
    let large = InverseTransform::new(|u: f64| 8.0 * exp(-ln(u) / 5.0))?; // mean 10
    let claims = Mixture::new(&[0.9, 0.1], [small.into(), large.into()])?;

    let mut x = vec![0.0_f64; 1_000_000];
    Generator::new(42).par_fill(&claims, &mut x)?;
    let moments = Moments::of(&x);
    println!("mean {:.4} ± {:.4}; exactly 2.8", moments.mean(), moments.standard_error());
    assert!((moments.mean() - 2.8).abs() < 5.0 * moments.standard_error());
    Ok(())
}
