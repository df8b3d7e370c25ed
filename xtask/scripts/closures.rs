//! A user's program, whose closures must run in vectors. `xtask/src/vectorised.rs` builds it and reads its code.

use lanefill::math::{accelerate, exp};
use lanefill::prelude::*;

fn in_accelerate(values: &mut [f64]) {
    accelerate(|| values.iter_mut().for_each(|x| *x = 1.0 / (1.0 + exp(-*x))));
}

fn in_a_step(rng: &mut Generator, out: &mut [f64]) -> Result<(), lanefill::Error> {
    let paths = rng.paths(out.len() as u64, 16).draws(Normal::default());
    paths
        .run([0.0, 0.0], |[log, total]: [f64; 2], z, _| [log + z, total + exp(log + z)])
        .fill(out, |[_, total]| total)
}

fn in_a_reduction(rng: &mut Generator) -> Result<Moments, lanefill::Error> {
    let grown = |batch: &mut [f64]| {
        batch.iter_mut().for_each(|z| *z = exp(*z));
        Moments::of(batch)
    };
    rng.reduce(&Normal::default(), 10_000, grown, Moments::merge)
}

fn main() -> Result<(), lanefill::Error> {
    let mut rng = Generator::new(1);
    let mut values = vec![0.0; 1000];
    in_a_step(&mut rng, &mut values)?;
    in_accelerate(std::hint::black_box(&mut values));
    println!("{} {}", values[0], in_a_reduction(&mut rng)?.mean());
    Ok(())
}
