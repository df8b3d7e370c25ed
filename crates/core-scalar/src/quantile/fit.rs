//! Fitting a polynomial to a piece of a quantile function.

use std::collections::BTreeMap;

use super::cdf::{Cdf, Facts};
use super::pieces::{Fit, Piece, Record};

/// Chebyshev's eight points on [0, 1]. With the ends among them, neighbouring pieces meet.
pub const NODES: [f64; 8] =
    [0.0, 0.049515566, 0.188255099, 0.388739533, 0.611260467, 0.811744901, 0.950484434, 1.0];
/// Where a polynomial through the [`NODES`] has about its largest errors.
pub const TESTS: [f64; 3] = [0.5, 0.11, 0.89];
/// The relative error in the tail probability that a piece may show at the tests: a fifth of the bound.
const TOLERANCE: f64 = 2e-13;
/// A count is its polynomial rounded down. Within this distance of a whole number, the polynomial is not trusted.
pub const DOUBT: f64 = 1.0 / 16384.0;

/// The polynomial through some points, of which the first is at 0 or near it.
pub fn interpolate(s: &[f64], y: &[f64]) -> Record {
    let len = s.len();
    let mut c = [0.0; 8];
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

/// The quantiles at the pieces' ends, which neighbours and halves share, by side and by the bits of the probability.
pub type Ends = [BTreeMap<u64, f64>; 2];

fn between(a: f64, b: f64) -> [f64; 2] {
    [a.min(b), a.max(b)]
}

fn end(cdf: &dyn Cdf, known: &mut Ends, p: f64, upper: bool) -> f64 {
    let known = &mut known[usize::from(upper)];
    let key = p.to_bits();
    let near =
        known.range(..key).next_back().zip(known.range(key..).next()).map(|(a, b)| between(*a.1, *b.1));
    *known.entry(key).or_insert_with(|| cdf.inverse(p, upper, near))
}

/// Fits a piece for a law of real numbers. A tail probability is cheaper than a quantile, so each node starts as a
/// guessed value with its exact probability. The quantile is computed only if that lands too far from the node.
pub fn reals(cdf: &dyn Cdf, known: &mut Ends, piece: Piece) -> Fit {
    let start = piece.start();
    let width = piece.width();
    let upper = piece.upper();
    let at = |s: f64, a, b| cdf.inverse(start + s * width, upper, Some(between(a, b)));
    let place = |x: f64| (cdf.tail(x, upper) - start) / width;
    let mut s = NODES;
    let mut y = [end(cdf, known, start, upper); 8];
    y[7] = end(cdf, known, start + width, upper);
    let Facts { support: [low, _], top, u_error, .. } = cdf.facts();
    let good = |record, ends: [f64; 2], margin: f64| match ends
        .iter()
        .all(|y| low <= y - margin && y + margin <= top)
    {
        true => Fit::Good(record),
        false => Fit::Grazing(record),
    };
    if !y[0].is_finite() && !y[7].is_finite() {
        return Fit::Hopeless;
    } else if y[0] == y[7] {
        return good(interpolate(&[0.0], &y[..1]), [y[0]; 2], 0.0);
    }
    for (k, left, right) in [(3, 0, 7), (5, 3, 7), (1, 0, 3), (2, 1, 3), (4, 3, 5), (6, 5, 7)] {
        let guess = y[left] + (y[right] - y[left]) * ((s[k] - s[left]) / (s[right] - s[left]));
        (s[k], y[k]) = match place(guess) {
            own if (own - s[k]).abs() < 0.012 => (own, guess),
            _ => (s[k], at(s[k], y[left], y[right])),
        };
    }
    let record = interpolate(&s, &y);
    let size = y[0].abs().min(y[7].abs());
    let blur = (TOLERANCE * start + 0.5 * u_error) / width;
    let ulp = size.next_up() - size;
    let allowed = (blur * least_slope(&s, &y)).max(2.0 * ulp);
    let holds = |s: f64| {
        let rise = rise(&record, s);
        (place(y[0] + rise) - s).abs() <= blur && allowed > 4.0 * ulp
            || (rise - (at(s, y[0], y[7]) - y[0])).abs() <= allowed
    };
    if TESTS.into_iter().all(holds) { good(record, [y[0], y[7]], 8.0 * allowed) } else { Fit::Split }
}

/// The fit of a law of counts: a monotone polynomial that passes k + 1 at the probability where the count k ends.
pub fn counts(cdf: &dyn Cdf, piece: Piece) -> Fit {
    let start = piece.start();
    let width = piece.width();
    let upper = piece.upper();
    let ends = [start, start + width].map(|p| cdf.inverse(p, upper, None));
    let least = ends[0].min(ends[1]);
    let steps = (ends[1] - ends[0]).abs();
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
