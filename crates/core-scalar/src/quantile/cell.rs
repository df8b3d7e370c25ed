//! The integral of a density over a short stretch, as a polynomial.

use std::f64::consts::PI;

use crate::base::kept::Kept;

/// The degree of the interpolation. Its error is below 1e-17 even with a pole one cell's width away.
const DEGREE: usize = 24;

/// A density's logarithm at each of the [`nodes`].
pub type Samples = [f64; DEGREE + 1];

/// cos(πk/[`DEGREE`]), over a whole turn.
fn cosines() -> &'static [f64; 2 * DEGREE] {
    static COSINES: Kept<[f64; 2 * DEGREE]> = Kept::new();
    COSINES.get_or_make(|| std::array::from_fn(|k| libm::cos(PI * k as f64 / DEGREE as f64)))
}

/// Chebyshev's points on [0, 1], ends included.
pub fn nodes() -> Samples {
    std::array::from_fn(|k| (1.0 - cosines()[k]) / 2.0)
}

/// The Chebyshev series of a density, relative to its value at the first node.
pub struct Series {
    terms: Samples,
    least: f64,
    greatest: f64,
}

impl Series {
    pub fn through(logarithms: &Samples) -> Self {
        let mut excess = logarithms.map(|y| libm::expm1(y - logarithms[0]));
        let [least, greatest] = [f64::min, f64::max].map(|pick| 1.0 + excess.into_iter().fold(0.0, pick));
        excess[DEGREE] /= 2.0;
        let cosines = cosines();
        let mut terms: Samples = std::array::from_fn(|k| {
            let sum: f64 = (1..=DEGREE).map(|j| excess[j] * cosines[j * k % (2 * DEGREE)]).sum();
            sum / (if k % DEGREE == 0 { DEGREE } else { DEGREE / 2 }) as f64
        });
        terms[0] += 1.0;
        Self { terms, least, greatest }
    }

    /// About the relative error of the interpolation.
    pub fn error(&self) -> f64 {
        (self.terms[DEGREE].abs() + self.terms[DEGREE - 1].abs()) / self.greatest
    }

    /// The coefficients in powers of the position s, without the last terms if they are below the `noise`.
    fn powers(&self, noise: f64) -> Vec<f64> {
        let len = 1 + self.terms.iter().rposition(|term| term.abs() > noise * self.least).unwrap_or(0);
        // Clenshaw's recurrence on polynomials, for the argument 1 − 2s.
        let (mut next, mut after) = ([0.0; DEGREE + 1], [0.0; DEGREE + 1]);
        for k in (0..len).rev() {
            let twice = if k == 0 { 1.0 } else { 2.0 };
            for i in 0..len - k {
                let own = if i == 0 {
                    twice * next[0] + self.terms[k]
                } else {
                    twice * (next[i] - 2.0 * next[i - 1])
                };
                after[i] = own - after[i];
            }
            std::mem::swap(&mut next, &mut after);
        }
        next[..len].to_vec()
    }

    /// The density's mean over the cell, and the cell's shape. For a law of counts, `counts` is how many the cell
    /// holds, and the density is summed over them instead of integrated.
    pub fn integrated(&self, noise: f64, counts: Option<f64>) -> (f64, Shape) {
        // Euler and Maclaurin's formula for midpoints, as the density whose integral is the sum.
        const CORRECTIONS: [f64; 5] =
            [-1.0 / 24.0, 7.0 / 5760.0, -31.0 / 967_680.0, 127.0 / 154_828_800.0, -73.0 / 3_503_554_560.0];
        let mut density = self.powers(noise);
        if let Some(width) = counts {
            let mut derived = density.clone();
            for factor in CORRECTIONS {
                let terms = derived.iter().enumerate().skip(2);
                derived = terms.map(|(i, c)| c * (i * (i - 1)) as f64 / (width * width)).collect();
                density.iter_mut().zip(&derived).for_each(|(c, d)| *c += factor * d);
            }
        }
        let bend = libm::log(density.iter().rev().sum::<f64>() / density[0]);
        density.iter_mut().zip(1..).for_each(|(c, i)| *c /= f64::from(i));
        let mean: f64 = density.iter().rev().sum();
        (mean, Shape { bend, coefficients: density.iter().map(|c| c / mean).collect() })
    }
}

/// How a cell's mass is spread over positions from 0 to 1. By default, evenly.
#[derive(Default)]
pub struct Shape {
    /// How much the density's logarithm rises across the cell.
    bend: f64,
    /// The share of the mass up to s, as a polynomial: its coefficients, from that of s up.
    coefficients: Box<[f64]>,
}

impl Shape {
    /// The share of the mass up to a position, and the density there.
    #[inline]
    fn at(&self, s: f64) -> (f64, f64) {
        let step = |(value, slope): (f64, f64), c: &f64| (value * s + c, slope * s + value);
        let (value, slope) = self.coefficients.iter().rev().fold((0.0, 0.0), step);
        (s * value, s * slope + value)
    }

    /// The share of the mass up to a position.
    pub fn share(&self, s: f64) -> f64 {
        if self.coefficients.len() < 2 || s >= 1.0 { s.min(1.0) } else { self.at(s).0.min(1.0) }
    }

    /// The inverse of [`Self::share`], by Newton's method from the answer for an exponential density.
    pub fn position(&self, share: f64) -> f64 {
        let share = share.clamp(0.0, 1.0);
        let bend = self.bend;
        if self.coefficients.len() < 2 {
            return share;
        }
        let mut s = if bend.abs() > 1e-3 { libm::log1p(share * libm::expm1(bend)) / bend } else { share };
        for _ in 0..40 {
            let (value, slope) = self.at(s);
            let step = (value - share) / slope;
            s = (s - step).clamp(0.0, 1.0);
            if !(step.abs() > 4e-9 * s) {
                break;
            }
        }
        s
    }
}
