//! A fair die, and a loaded one.

use lanefill::prelude::*;

fn main() -> Result<(), lanefill::Error> {
    let (mut rng, mut fair, mut loaded) = (Generator::new(42), vec![0_i64; 600_000], vec![0_i64; 600_000]);
    rng.fill(&Integers::new(1, 6)?, &mut fair);
    let weights = Discrete::new(&[1.0, 1.0, 1.0, 1.0, 1.0, 5.0])?;
    rng.fill(&weights.integer_values(&[1, 2, 3, 4, 5, 6])?, &mut loaded);

    for face in 1..=6 {
        let share = |rolls: &[i64]| rolls.iter().filter(|&&roll| roll == face).count() as f64 / 6e5;
        println!("{face}: fair {:.4}, loaded {:.4}", share(&fair), share(&loaded));
        assert!((share(&fair) - 1.0 / 6.0).abs() < 0.003);
        assert!((share(&loaded) - if face == 6 { 0.5 } else { 0.1 }).abs() < 0.003);
    }
    Ok(())
}
