//! The beta's CDF, which laws of every kind build on.

use statrs::function::beta::beta_reg;

use super::{LARGE, Oracle};

pub fn beta(a: f64, b: f64) -> Option<Oracle> {
    let (p, q) = (a / (a + b), b / (a + b));
    if a.min(b) > LARGE {
        let sd = (p * q / (a + b + 1.0)).sqrt();
        return Some(Oracle::near_normal(p, sd, 2.0 * (q - p) / ((a + b + 2.0) * sd)));
    }
    let cdf = move |x: f64| match x {
        ..=0.0 => 0.0,
        ..=0.5 => beta_reg(a, b, x),
        ..1.0 => 1.0 - beta_reg(b, a, 1.0 - x),
        _ => 1.0,
    };
    (a.max(b) < 1e9).then(|| Oracle::new(cdf))
}
