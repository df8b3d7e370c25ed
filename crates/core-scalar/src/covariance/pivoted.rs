//! Cholesky's method with pivoting, which is stable for singular matrices too, and the reflections that undo
//! the pivoting. For a definite matrix the two give the usual Cholesky factor.

use super::Rows;

/// An L with L·Lᵀ = `cov`, if no entry is then off by more than `tolerance`. Each coordinate is measured in
/// units of its `sd`, and a pivot up to `least_pivot` counts as 0.
pub fn factor(cov: &[&[f64]], sd: &[f64], tolerance: f64, least_pivot: f64) -> Option<Rows> {
    let dim = cov.len();
    if sd.iter().any(|sd| sd.is_nan()) {
        return None;
    }
    let correlation = |i: usize, j: usize| if cov[i][j] == 0.0 { 0.0 } else { cov[i][j] / sd[i] / sd[j] };
    let mut rest = vec![vec![0.0; dim]; dim];
    #[allow(clippy::needless_range_loop, reason = "it writes both triangles")]
    for i in 0..dim {
        for j in 0..=i {
            let (below, above) = (correlation(i, j), correlation(j, i));
            if !(below.abs() <= 1.0 + tolerance && (below - above).abs() <= tolerance) {
                return None;
            }
            (rest[i][j], rest[j][i]) = (below, below);
        }
    }
    let mut factor = vec![Vec::new(); dim];
    let mut done = vec![false; dim];
    let largest = |rest: &[Vec<f64>], done: &[bool]| {
        (0..dim).filter(|&i| !done[i]).reduce(|best, i| if rest[i][i] > rest[best][best] { i } else { best })
    };
    while let Some(pivot) = largest(&rest, &done).filter(|&i| rest[i][i] > least_pivot) {
        let root = rest[pivot][pivot].sqrt();
        let column: Vec<f64> = (0..dim).map(|i| if done[i] { 0.0 } else { rest[pivot][i] / root }).collect();
        done[pivot] = true;
        for i in 0..dim {
            factor[i].push(column[i] * sd[i]);
            if !done[i] {
                rest[i].iter_mut().zip(&column).for_each(|(entry, other)| *entry -= column[i] * other);
            }
        }
    }
    let left = || (0..dim).filter(|&i| !done[i]);
    left().all(|i| left().all(|j| rest[i][j].abs() <= tolerance)).then(|| triangular(factor))
}

/// An L with L·Lᵀ = F·Fᵀ whose row i is zero past column i, by Householder reflections of F's columns.
/// A row that is in that form already, with a diagonal that is not negative, needs none.
pub fn triangular(mut factor: Rows) -> Rows {
    let columns = factor[0].len();
    for i in 0..factor.len().min(columns) {
        let original = factor[i].clone();
        let scale = original[i..].iter().fold(0.0, |scale: f64, x| scale.max(x.abs()));
        if original[i] >= 0.0 && original[i + 1..].iter().all(|&x| x == 0.0) {
            continue;
        }
        let mut normal: Vec<f64> = original[i..].iter().map(|x| x / scale).collect();
        let length = normal.iter().map(|x| x * x).sum::<f64>().sqrt().copysign(normal[0]);
        normal[0] += length;
        let weight = 1.0 / (length * normal[0]);
        for row in &mut factor[i..] {
            // Rows that are equal stay exactly so, and their coordinates with them.
            if *row == original {
                row[i..].fill(0.0);
                row[i] = length.abs() * scale;
                continue;
            }
            let along = weight * row[i..].iter().zip(&normal).map(|(x, n)| x * n).sum::<f64>();
            row[i..].iter_mut().zip(&normal).for_each(|(x, n)| *x -= along * n);
            row[i] *= -length.signum();
        }
    }
    factor
}
