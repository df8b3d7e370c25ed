//! Runs many random-walk Metropolis chains on the density 1/(1 + x⁴), up to a factor. Its mean of 1/(1 + x⁴) is
//! 3/4, and it is even.

use lanefill::prelude::*;

fn main() -> Result<(), lanefill::Error> {
    let cost = |x: f64| 1.0 + (x * x) * (x * x);
    let [height, positive] = Generator::new(42)
        .paths(200_000, 1000)
        .draws((Normal::new(0.0, 2.0)?, Uniform::default()))
        .run(0.0, |x, (step, u), _| if u * cost(x + step) < cost(x) { x + step } else { x })
        .moments(|x| [1.0 / cost(x), f64::from(x > 0.0)])?;

    println!("the mean of 1/(1 + x⁴) is {:.4} ± {:.4}, against 0.75", height.mean(), height.standard_error());
    assert!((height.mean() - 0.75).abs() < 5.0 * height.standard_error());
    assert!((positive.mean() - 0.5).abs() < 5.0 * positive.standard_error());
    Ok(())
}
