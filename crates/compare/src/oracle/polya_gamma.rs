//! The CDF of the Pólya–gamma law, by way of the time that is four times its value.

use std::f64::consts::{PI, TAU};

use super::{Oracle, continuous};

/// Up to this b, the alternating series keeps its digits, and the Fourier series needs thousands of terms.
const FEW: f64 = 3.0;

/// The law, if it is within reach.
pub fn of(b: f64, z: f64) -> Option<Oracle> {
    let drift = z.abs() / 2.0;
    // Past this, the phases of the Fourier series lose their digits.
    if b * drift > 1e12 {
        return None;
    }
    let mean = if drift < 1e-8 { b } else { b * drift.tanh() / drift };
    // The variance is at most b, and at most b/drift³. The upper tail falls at this rate.
    let reach = 9.0 * (b / drift.powi(3).max(1.0)).sqrt();
    let rate = PI * PI / 8.0 + drift * drift / 2.0;
    let window = [(mean - reach).max(0.0), mean + reach + 30.0 / rate];

    let time = if b <= FEW { by_passages(b, drift)? } else { by_waves(b, drift, window) };
    let cdf =
        move |x: f64| if x > window[0] && x < window[1] { time.cdf(x) } else { f64::from(x > window[0]) };
    Some(Oracle::new(cdf).affine(0.0, 0.25))
}

/// An alternating sum over the times at which a Brownian motion first reaches b, b + 2, b + 4 and so on.
fn by_passages(b: f64, drift: f64) -> Option<Oracle> {
    let mut weight = (1.0 + (-2.0 * drift).exp()).powf(b);
    let mut terms = Vec::new();
    for n in (0..32).map(f64::from) {
        let level = b + 2.0 * n;
        terms.push((weight, continuous::of("inverse-gaussian", &[level / drift, level * level])?));
        weight *= -(n + b) / (n + 1.0) * (-2.0 * drift).exp();
    }
    Some(Oracle::new(move |x| terms.iter().map(|(weight, passage)| weight * passage.cdf(x)).sum()))
}

/// The integral of the density's Fourier series on a window that holds all but a trace of the mass.
fn by_waves(b: f64, drift: f64, [low, high]: [f64; 2]) -> Oracle {
    let width = high - low;
    let wave = |k: u32| {
        let frequency = TAU * f64::from(k) / width;
        let (ln_size, phase) = ln_characteristic(drift, frequency);
        (frequency, (b * ln_size).exp(), b * phase)
    };
    let waves: Vec<_> = (1..).map(wave).take_while(|&(_, size, _)| size > 1e-14).collect();
    let integral = move |x: f64| {
        let term =
            |&(frequency, size, phase): &(f64, f64, f64)| size * (frequency * x - phase).sin() / frequency;
        (x - low + 2.0 * waves.iter().map(term).sum::<f64>()) / width
    };
    let start = integral(low);
    Oracle::new(move |x| integral(x) - start)
}

/// The logarithm of the size of cosh(drift)/cosh √(drift² − 2it), and its phase.
fn ln_characteristic(drift: f64, t: f64) -> (f64, f64) {
    // The root is re − i im, and its cosh is half its exponential times 1 + exp(−2 root).
    let re = (drift * drift).hypot(2.0 * t).midpoint(drift * drift).sqrt();
    let im = t / re;
    let (sine, cosine) = (2.0 * im).sin_cos();
    let small = (-2.0 * re).exp();
    let rest = [1.0 + small * cosine, small * sine];
    let ln_size = (-2.0 * drift).exp().ln_1p() - im * im / (re + drift) - rest[0].hypot(rest[1]).ln();
    (ln_size, im - rest[1].atan2(rest[0]))
}
