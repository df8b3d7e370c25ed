//! Beta(2, 2) in four ways. Its density is 6x(1 - x), its mean 1/2 and its variance 1/20.

use lanefill::prelude::*;

fn main() -> Result<(), lanefill::Error> {
    let density = |x: f64| 6.0 * x * (1.0 - x);
    let ways: [(&str, AnyLaw); 4] = [
        ("built in", Beta::new(2.0, 2.0)?.into()),
        (
            "rejection",
            Rejection::with_bound(density, 0.0..=1.0, &Uniform::default(), |_: f64| 1.0, 1.5)?.into(),
        ),
        ("ratio of uniforms", RatioOfUniforms::shifted_to_mode(density, 0.0..=1.0)?.into()),
        ("numerical inversion", NumericalInversion::new(density, 0.0..=1.0)?.into()),
    ];

    let (mut rng, mut x) = (Generator::new(42), vec![0.0_f64; 1_000_000]);
    for (name, law) in ways {
        rng.fill(&law, &mut x)?;
        let moments = Moments::of(&x);
        println!("{name:>20}: mean {:.4}, variance {:.4}", moments.mean(), moments.variance());
        assert!((moments.mean() - 0.5).abs() < 1e-3 && (moments.variance() - 0.05).abs() < 3e-4);
    }
    Ok(())
}
