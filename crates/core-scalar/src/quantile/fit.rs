//! Fitting a polynomial to a piece of a quantile function.

use super::cdf::Cdf;
use super::pieces::{Fit, Piece, Record};

/// Chebyshev's eight points on [0, 1]. With the ends among them, neighbouring pieces meet.
pub const NODES: [f64; 8] =
    [0.0, 0.049515566, 0.188255099, 0.388739533, 0.611260467, 0.811744901, 0.950484434, 1.0];
/// Points at which the error of a polynomial through those is about at its largest.
pub const TESTS: [f64; 3] = [0.5, 0.11, 0.89];
/// The relative error in the tail probability that a piece may show at the tests: a fifth of the bound.
const TOLERANCE: f64 = 2e-13;
/// A count is its polynomial rounded down. Within this distance of a whole number, the polynomial is not trusted.
pub const DOUBT: f64 = 1.0 / 16384.0;

/// The polynomial through some points, of which the first is at 0 or near it.
pub fn interpolate(s: &[f64], y: &[f64]) -> Record {
    let (len, mut c) = (s.len(), [0.0; 8]);
    c.iter_mut().zip(y).for_each(|(c, value)| *c = value - y[0]);
    for order in 1..len {
        (order..len).rev().for_each(|k| c[k] = (c[k] - c[k - 1]) / (s[k] - s[k - order]));
    }
    for node in (0..len - 1).rev() {
        (node..len - 1).for_each(|k| c[k] -= s[node] * c[k + 1]);
    }
    c[0] += y[0];
    c
}

/// A polynomial less its constant term.
pub fn rise(record: &Record, s: f64) -> f64 {
    record[1..].iter().rev().fold(0.0, |sum, c| (sum + c) * s)
}

/// The least slope between neighbouring points.
pub fn least_slope(s: &[f64], y: &[f64]) -> f64 {
    (1..s.len()).map(|k| ((y[k] - y[k - 1]) / (s[k] - s[k - 1])).abs()).fold(f64::INFINITY, f64::min)
}

/// The fit of a law of real numbers.
pub fn reals(cdf: &dyn Cdf, piece: Piece) -> Fit {
    let at = |s: f64, near| cdf.inverse(piece.start() + s * piece.width(), piece.upper(), near);
    let between = |a: f64, b: f64| Some([a.min(b), a.max(b)]);
    let mut y = [at(0.0, None); 8];
    y[7] = at(1.0, None);
    if !y[0].is_finite() && !y[7].is_finite() {
        return Fit::Hopeless;
    } else if y[0] == y[7] {
        return Fit::Good(interpolate(&[0.0], &y[..1]));
    }
    for (k, left, right) in [(3, 0, 7), (5, 3, 7), (1, 0, 3), (2, 1, 3), (4, 3, 5), (6, 5, 7)] {
        y[k] = at(NODES[k], between(y[left], y[right]));
    }
    let (record, size) = (interpolate(&NODES, &y), y[0].abs().min(y[7].abs()));
    let blur = (TOLERANCE * piece.start() + 0.5 * cdf.facts().u_error) / piece.width();
    let allowed = (blur * least_slope(&NODES, &y)).max(2.0 * (size.next_up() - size));
    let holds = |s: f64| {
        let k = NODES.partition_point(|&node| node < s);
        (rise(&record, s) - (at(s, between(y[k - 1], y[k])) - y[0])).abs() <= allowed
    };
    if TESTS.into_iter().all(holds) { Fit::Good(record) } else { Fit::Split }
}

/// The fit of a law of counts: a monotone polynomial that passes k + 1 at the probability where the count k ends.
pub fn counts(cdf: &dyn Cdf, piece: Piece) -> Fit {
    let (start, width, upper) = (piece.start(), piece.width(), piece.upper());
    let ends = [start, start + width].map(|p| cdf.inverse(p, upper, None));
    let (least, steps) = (ends[0].min(ends[1]), (ends[1] - ends[0]).abs());
    if steps == 0.0 && least.abs() < 1e15 {
        return Fit::Good(interpolate(&[0.0], &[least + 0.5]));
    } else if ends[0].abs().min(ends[1].abs()) > 1e10 {
        return Fit::Hopeless;
    } else if steps > 256.0 && !cdf.facts().is_smooth {
        return Fit::Split;
    }
    let place = |step: f64| (cdf.tail(least + step, upper) - start) / width;
    let len = steps.min(8.0) as usize;
    let chosen = |k: usize| {
        if steps < 22.0 {
            k as f64 * (steps - 1.0) / (len - 1).max(1) as f64
        } else {
            NODES[k] * (steps - 1.0)
        }
        .round()
    };
    let (s, y): (Vec<f64>, Vec<f64>) = (0..len).map(|k| (place(chosen(k)), chosen(k) + 1.0)).unzip();
    let mut record = match len {
        1 => interpolate(&[s[0], s[0] + if upper { -1.0 } else { 1.0 }], &[1.0, 1.5]),
        _ => interpolate(&s, &y),
    };
    let at = |s: f64| record[0] + rise(&record, s);
    let is_monotone = (2..8).map(|k| k as f64 * record[k].abs()).sum::<f64>() < 0.9 * record[1].abs();
    let ends_inside =
        [0, 1].iter().all(|&k| (-DOUBT / 4.0..1.0).contains(&(at(k as f64) - (ends[k] - least))));
    let tests = if cdf.facts().is_smooth { steps.min(16.0) } else { steps };
    let passes = |i: u32| {
        let step = ((f64::from(i) + 0.5) / tests * steps).floor();
        (at(place(step)) - (step + 1.0)).abs() <= DOUBT / 4.0
    };
    if !(is_monotone && ends_inside && (0..tests as u32).all(passes)) {
        return Fit::Split;
    }
    record[0] += least;
    Fit::Good(record)
}
