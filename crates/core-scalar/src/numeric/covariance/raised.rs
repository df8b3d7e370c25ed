//! Cholesky's method on correlations whose diagonal is raised, and the least raise at which it succeeds.
//!
//! Raising the diagonal by λ and scaling it back to 1 divides each correlation by 1 + λ, and keeps every variance.

use super::Rows;
use crate::base::interrupt::poll;

/// The sum of products, over the shorter slice. The order of the sums is fixed, and lets them share a vector.
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let len = a.len().min(b.len());
    let ((a, a_rest), (b, b_rest)) = (a[..len].as_chunks::<8>(), b[..len].as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        (0..8).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    sums.into_iter().chain(a_rest.iter().zip(b_rest).map(|(a, b)| a * b)).sum()
}

/// A factor that grows a row at a time.
#[derive(Default)]
pub struct Growing {
    /// The coordinate of each row.
    pub coordinates: Vec<usize>,
    /// Each ends at its diagonal.
    pub rows: Rows,
}

impl Growing {
    /// Adds a coordinate, and tells whether that left the matrix positive definite. If not, nothing is added.
    pub fn push(&mut self, i: usize, raise: f64, correlation: impl Fn(usize, usize) -> f64) -> bool {
        poll();
        let mut row = Vec::with_capacity(self.rows.len() + 1);
        for (earlier, &j) in self.rows.iter().zip(&self.coordinates) {
            row.push((correlation(i, j) - dot(&row, earlier)) / earlier[row.len()]);
        }
        let left = 1.0 + raise - dot(&row, &row);
        if left > 0.0 {
            row.push(left.sqrt());
            self.coordinates.push(i);
            self.rows.push(row);
        }
        left > 0.0
    }
}

/// A raise that changes nothing but rounding.
pub const LEAST: f64 = 1e-14;

/// Nearly the least raise at which `attempt` succeeds, given the result at `most`. Also the row at which the
/// greatest raise that was too small failed.
pub fn least(
    most: (f64, Growing),
    attempt: impl Fn(f64) -> Result<Growing, usize>,
) -> (f64, Growing, Option<usize>) {
    let (mut low, (mut high, mut factor), mut failed) = (LEAST, most, None);
    // Each step is a whole factorisation, so only a raise that shows in the draws is found closely.
    while high > low * if high < 1e-6 { 4.0 } else { 1.05 } {
        let middle = low.sqrt() * high.sqrt();
        match attempt(middle) {
            Ok(found) => (high, factor) = (middle, found),
            Err(row) => (low, failed) = (middle, Some(row)),
        }
    }
    (high, factor, failed)
}
