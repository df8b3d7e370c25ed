//! The densities that several laws share, in forms that do not cancel at large parameters.

use std::f64::consts::TAU;

use libm::{exp, lgamma, log, log1p};

pub use super::density::ln_ratio;
use super::density::{Density, FASTER, Known};
use super::distribution::{Described, Distribution};
use crate::Error;
use crate::base::limits::Limits;
use crate::numeric::double_double::DoubleDouble;
use crate::numeric::lanes::Real;

/// Requires a shape for which quantiles meet their bound.
pub fn shape(name: &str, value: f64) -> Result<f64, Error> {
    Limits(1e-8, 1e15).check(&format!("for a quantile, {name}"), value)
}

/// ln(`ratio`) − `excess`, where `excess` is the ratio less 1, and each has its own full precision.
pub fn deviance(ratio: f64, excess: f64) -> f64 {
    if !(excess.abs() < 0.4) {
        return log(ratio) - excess;
    }
    // The logarithm is 2 atanh(s).
    let s = excess / (2.0 + excess);
    let series = (1..14).rev().fold(0.0, |sum, k| sum * (s * s) + 2.0 / f64::from(2 * k + 1));
    s * (s * s * series - excess)
}

/// `power` times the [`deviance`] of a distance `now` that was `before` and has grown by `change`.
fn bent(power: f64, now: f64, before: f64, change: f64) -> f64 {
    match now / before {
        _ if power == 0.0 => 0.0,
        0.0..f64::MIN_POSITIVE => power * (ln_ratio(now, before) - change / before),
        ratio => power * deviance(ratio, change / before),
    }
}

/// ln(mᵏ e⁻ᵐ/k!) for a real k above −1, given the `gap` m − k.
pub fn ln_poisson(k: f64, mean: f64, gap: f64) -> f64 {
    if k < 24.0 {
        return (if k == 0.0 { 0.0 } else { k * log(mean) }) - mean - lgamma(k + 1.0);
    }
    let series = [1.0 / 1188.0, -1.0 / 1680.0, 1.0 / 1260.0, -1.0 / 360.0, 1.0 / 12.0];
    let stirling = series.into_iter().fold(0.0, |sum, term| sum / (k * k) + term) / k;
    bent(k, mean, k, gap) - stirling - 0.5 * log(TAU * k)
}

/// The logarithm of the binomial probability of real numbers of hits and misses, given their `chances`, and the `gap`
/// from the hits to their mean.
pub fn ln_binomial([hits, misses]: [f64; 2], chances: [f64; 2], gap: f64) -> f64 {
    let n = hits + misses;
    ln_poisson(hits, n * chances[0], gap) + ln_poisson(misses, n * chances[1], -gap) - ln_poisson(n, n, 0.0)
}

/// The logarithm of the sum over j ≥ 0 of terms like a Poisson pmf's, given each one's logarithm and its `ratio` to the
/// next, which must fall.
pub fn ln_series(ln_term: impl Fn(f64) -> f64, ratio: impl Fn(f64) -> f64) -> f64 {
    let mut peak = 0.0;
    let mut span = 1.0;
    while ratio(span - 1.0) > 1.0 && span < 1e18 {
        span *= 2.0;
    }
    while span > 1.0 {
        span /= 2.0;
        peak += if ratio(peak + span - 1.0) > 1.0 { span } else { 0.0 };
    }
    // A wide bell has the same sum on any grid that is finer than its width.
    let top = ln_term(peak);
    let stride = if peak > 400.0 { (peak / 5.0).sqrt().floor() } else { 1.0 };
    let mut sum = 1.0;
    for step in [stride, -stride] {
        let mut j = peak;
        let mut term = 1.0;
        while term > 1e-18 && j + step >= 0.0 {
            term = match step {
                1.0 => term * ratio(j),
                -1.0 => term / ratio(j - 1.0),
                _ => exp(ln_term(j + step) - top),
            };
            (j, sum) = (j + step, sum + term);
        }
    }
    top + log(sum * stride)
}

/// The logarithm of a normal density at x, less that at r.
pub fn ln_normal_ratio(x: DoubleDouble, r: f64, mean: f64, sd: f64) -> f64 {
    let change = x.minus(r) / sd;
    -change * (0.5 * change + (r - mean) / sd)
}

/// The normal.
pub fn normal(mean: f64, sd: f64) -> Density {
    Density {
        known: Some(Known::Normal),
        ..Density::new(mean, sd, move |x, r| ln_normal_ratio(x, r, mean, sd))
    }
}

/// An exponential that goes up from 0, or down for a negative mean.
pub fn exponential(mean: f64) -> Density {
    let (support, powers) = match mean < 0.0 {
        true => ([f64::NEG_INFINITY, 0.0], [FASTER, 1.0]),
        false => ([0.0, f64::INFINITY], [1.0, FASTER]),
    };
    Density { support, powers, ..Density::new(0.0, mean.abs(), move |x, r| -x.minus(r) / mean) }
}

/// Gumbel's law of the maximum, or of the minimum for a negative scale.
pub fn gumbel(loc: f64, scale: f64) -> Density {
    Density::new(loc, scale.abs(), move |x, _| {
        let z = -x.minus(loc) / scale;
        z - libm::expm1(z)
    })
}

/// Student's t.
pub fn student(df: f64, loc: f64, scale: f64) -> Described {
    let logarithm = move |x: DoubleDouble, r: f64| {
        let from = (r - loc) / scale;
        let change = x.minus(r) / scale;
        let width = if from.abs() < 1e100 { (df + from * from).sqrt() } else { from.abs() };
        -0.5 * (df + 1.0) * log1p(change / width * ((change + 2.0 * from) / width))
    };
    Density { powers: [df; 2], ..Density::new(loc, scale * df.sqrt().min(1.0), logarithm) }.done()
}

/// The gamma.
pub fn gamma(shape: f64, scale: f64) -> Described {
    if shape == 0.0 || scale == 0.0 {
        return Ok(Distribution::constant(0.0));
    }
    let power = shape - 1.0;
    let logarithm = move |x: DoubleDouble, r: f64| {
        let change = x.minus(r);
        // Near the mode, the linear parts of the two terms cancel.
        match power > 1.0 {
            true => bent(power, x.near, r, change) + change / r * (power.fma(scale, -r) / scale),
            false => power * ln_ratio(x.near, r) - change / scale,
        }
    };
    Density::new(power.max(1.0) * scale, shape.max(1.0).sqrt() * scale, logarithm).positive([shape, FASTER])
}

/// The beta, on any interval.
pub fn beta([a, b]: [f64; 2], [low, high]: [f64; 2]) -> Described {
    let logarithm = move |x: DoubleDouble, r: f64| {
        let change = x.minus(r);
        let left = DoubleDouble::sum(r, -low);
        let right = DoubleDouble::sum(high, -r);
        let (now, before) = ([x.minus(low), -x.minus(high)], [left.near, right.near]);
        if a.min(b) <= 2.0 {
            let term = |side: usize, change: f64| match change / before[side] {
                excess @ -0.5..0.5 => log1p(excess),
                _ => ln_ratio(now[side], before[side]),
            };
            return (a - 1.0) * term(0, change) + (b - 1.0) * term(1, -change);
        }
        let slope = right.times(a - 1.0).minus(left.times(b - 1.0)) / before[1];
        bent(a - 1.0, now[0], before[0], change)
            + bent(b - 1.0, now[1], before[1], -change)
            + change / before[0] * slope
    };
    let left = (a - 1.0).max(1.0);
    let right = (b - 1.0).max(1.0);
    let width = high - low;
    let centre = (low + left / (left + right) * width).min(high.next_down()).max(low.next_up());
    let spread = (left * right / (left + right)).sqrt() / (left + right) * width;
    Density::new(centre, spread, logarithm).on([low, high], [a, b])
}

/// The law of ranks from 1 to `last`.
pub fn ranks(last: f64, s: f64) -> Described {
    let s = s.min(2000.0);
    Density::new(1.0, 1.0, move |x, r| -s * log(x.near / r)).counts(1.0, last)
}
