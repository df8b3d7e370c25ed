//! The tests of the covariances of a law of rows.

use super::bins::Rounding;
use super::{Finding, TestKind, significance};
use crate::Truth;

/// For each pair of coordinates, standardised: the sum of their products, the sum of those squared, and the
/// largest in size.
pub struct Products(Vec<[f64; 3]>);

/// The pairs among some coordinates. Their variances are the marginals' business.
fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(|a| (0..a).map(move |b| (b, a)))
}

fn sd(truth: &Truth, coordinate: usize) -> f64 {
    (truth.covariance)(coordinate, coordinate).sqrt().max(1e-150)
}

impl Products {
    /// The products of the chosen coordinates' columns, which it standardises in place.
    pub fn of(truth: &Truth, chosen: &[usize], columns: &mut [Vec<f64>]) -> Self {
        for (column, &i) in columns.iter_mut().zip(chosen).filter(|_| chosen.len() > 1) {
            if truth.by_ranks {
                // Each pair of rows gives one sign, and then a 0.
                let last = column.len() & !1;
                column[last..].fill(0.0);
                column
                    .chunks_exact_mut(2)
                    .for_each(|x| (x[0], x[1]) = (f64::from(x[0] > x[1]) - f64::from(x[0] < x[1]), 0.0));
                continue;
            }
            let (mean, sd) = (truth.means[i], sd(truth, i));
            // A constant, once rounded, may be any number of its standard deviations from its mean.
            column.iter_mut().for_each(|x| *x = ((*x - mean) / sd).clamp(-1e50, 1e50));
        }
        let sums = |(a, b): (usize, usize)| {
            let products = columns[a].iter().zip(&columns[b]).map(|(x, y)| x * y);
            products.fold([0.0; 3], |[sum, squares, largest], p: f64| {
                [sum + p, squares + p * p, p.abs().max(largest)]
            })
        };
        Self(pairs(chosen.len()).map(sums).collect())
    }

    pub fn add(&mut self, other: &Self) {
        for (own, other) in self.0.iter_mut().zip(&other.0) {
            *own = [own[0] + other[0], own[1] + other[1], own[2].max(other[2])];
        }
    }

    pub fn findings(&self, truth: &Truth, chosen: &[usize], draws: u64, rounding: Rounding) -> Vec<Finding> {
        let n = draws as f64;
        let finding = |((a, b), &[sum, squares, largest]): ((usize, usize), &[f64; 3])| {
            let (i, j) = (chosen[a], chosen[b]);
            if truth.by_ranks {
                let (pairs, expected) = (n / 2.0, (truth.covariance)(i, j));
                // Rounding makes a few ties.
                let p_value = significance::of_sum(
                    (sum - pairs * expected).abs() - pairs * 1e-4 * expected.abs(),
                    pairs,
                    2.0,
                );
                let detail = format!(
                    "coordinates {i} and {j}: Kendall's tau {:.4}, expected {expected:.4}",
                    sum / pairs
                );
                return Finding { kind: TestKind::Covariance, detail, p_value };
            }
            let (expected, unit) = ((truth.covariance)(i, j), sd(truth, i) * sd(truth, j));
            let [blur_i, blur_j] =
                [i, j].map(|k| rounding.at(truth.means[k].abs() + sd(truth, k)) / sd(truth, k));
            let gap = (sum - n * (expected / unit)).abs() - n * (blur_i + blur_j + blur_i * blur_j);
            // Products that are rarely large may not have been yet, so the variance is at least a normal's.
            let p_value = significance::of_sum(gap, squares.max(n), largest + 1.0);
            let detail = format!("coordinates {i} and {j}: {:.4e}, expected {expected:.4e}", sum / n * unit);
            Finding { kind: TestKind::Covariance, detail, p_value }
        };
        let is_known =
            |&((a, b), _): &((usize, usize), _)| !(truth.covariance)(chosen[a], chosen[b]).is_nan();
        pairs(chosen.len()).zip(&self.0).filter(is_known).map(finding).collect()
    }
}
