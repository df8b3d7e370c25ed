//! The CDFs that are found by integrating a density.

use std::f64::consts::PI;

use super::{Oracle, phi, quadrature};

/// What the double [`PI`] lacks of π.
const PI_REST: f64 = 1.224_646_799_147_353_2e-16;

/// A density is cut off where its exponential factor is e to the minus this.
const CUTOFF: f64 = 80.0;

/// The law whose density is proportional to `density` within `reach` of 0, and smooth over steps of `widest`.
fn integrated(density: impl Fn(f64) -> f64 + Send + Sync + 'static, reach: f64, widest: f64) -> Oracle {
    let below = quadrature::running(density, [-reach, reach], widest);
    let total = below(reach);
    Oracle::new(move |x| below(x) / total)
}

/// The law on [-π, π].
pub fn von_mises(mean: f64, kappa: f64) -> Oracle {
    let mean = if mean.abs() <= PI { mean } else { mean.sin().atan2(mean.cos()) };
    if kappa == f64::INFINITY {
        return Oracle::atoms(vec![(mean, 1.0)]);
    }
    let root = kappa.abs().sqrt();
    let reach = 2.0 * ((CUTOFF / 2.0).sqrt() / root).min(1.0).asin();
    let offset = integrated(move |t| (-2.0 * (root * (t / 2.0).sin()).powi(2)).exp(), reach, 0.1);
    // An offset from the mean lands at x directly, or after a turn either way.
    let unwrapped = move |x: f64| {
        let (over, under) = ((x + PI) + (PI - mean) + 2.0 * PI_REST, (x - PI) - (PI + mean) - 2.0 * PI_REST);
        [x - mean, over, under].map(|t| offset.cdf(t))
    };
    let start = unwrapped(-PI);
    Oracle::new(move |x| match x {
        PI.. => 1.0,
        _ => unwrapped(x.max(-PI)).iter().zip(start).map(|(end, start)| end - start).sum(),
    })
}

/// The standard law, integrated in `asinh(shape · z)`, which spreads out the step of the density at 0.
pub fn skew_normal(shape: f64) -> Oracle {
    // A larger shape moves less than 1e-16 of the probability.
    let shape = shape.clamp(-1e16, 1e16);
    let stretch = shape.abs().max(1.0);
    let density = move |t: f64| {
        let z = t.sinh() / stretch;
        (-z * z / 2.0).exp() * phi(shape * z) * t.cosh()
    };
    let law = integrated(density, (stretch * (2.0 * CUTOFF).sqrt()).asinh(), 0.05);
    Oracle::new(move |z| law.cdf((stretch * z).asinh()))
}

/// The law with δ = 1 and μ = 0. With γ² = α² - β² and sinh c = β/γ, the density of t = asinh x is
/// proportional to `scaled_k1(α cosh t) · exp(-γ (cosh(t - c) - 1))`.
pub fn normal_inverse_gaussian(alpha: f64, beta: f64) -> Option<Oracle> {
    let gamma = (alpha - beta).sqrt() * (alpha + beta).sqrt();
    let centre = (beta / gamma).asinh();
    // The law of t has a width of 1/√γ, which must be far above the rounding of its centre.
    if !(1e-100..=1e300).contains(&gamma) || centre.abs() * gamma.sqrt() > 1e8 {
        return None;
    }
    let density =
        move |offset: f64| scaled_k1(alpha * (centre + offset).cosh()) * (-gamma * cosh_m1(offset)).exp();
    let offset = integrated(density, cosh_reach(gamma), 0.2);
    Some(Oracle::new(move |x| offset.cdf(x.asinh() - centre)))
}

/// cosh t - 1.
fn cosh_m1(t: f64) -> f64 {
    2.0 * (t / 2.0).sinh().powi(2)
}

/// The t at which `rate · (cosh t - 1)` is [`CUTOFF`].
fn cosh_reach(rate: f64) -> f64 {
    2.0 * (CUTOFF / 2.0 / rate).sqrt().asinh()
}

/// The Bessel function K₁(z) times exp z: the integral of `exp(-z (cosh t - 1)) cosh t` over t > 0. The
/// trapezoid rule converges geometrically on it.
fn scaled_k1(z: f64) -> f64 {
    if z < 1e-6 {
        return z.exp() / z;
    }
    let reach = cosh_reach(z);
    let steps = (reach / 0.3).ceil().max(16.0);
    let term = |i: u32| {
        let rise = cosh_m1(f64::from(i) * reach / steps);
        (-z * rise).exp() * (1.0 + rise)
    };
    (0.5 + (1..steps as u32).map(term).sum::<f64>()) * reach / steps
}
