//! Lower-triangular factors of covariance matrices, in plain arithmetic that is the same everywhere.
//!
//! Matrices are row-major `Vec`s of rows.

use crate::Error;

/// A correlation matrix may miss symmetry or semi-definiteness by this much, from rounding.
const TOLERANCE: f64 = 1e-8;
/// Or the covariances may, by this share of the largest variance. A matrix that is a difference, such as a
/// Gaussian process's posterior, has rows that are nothing but rounding, and their correlations mean nothing.
const FLOOR: f64 = 1e-11;

/// An L with L·Lᵀ = `cov`, for a square, finite `cov`.
///
/// Cholesky's method with pivoting, on the correlations so that units do not matter, is stable for
/// singular matrices too. Rotations then undo the pivoting, which for a definite matrix gives the
/// usual Cholesky factor.
pub fn cholesky(cov: &[&[f64]]) -> Result<Vec<Vec<f64>>, Error> {
    let variances = || (0..cov.len()).map(|i| cov[i][i]);
    let sd: Vec<f64> = variances().map(f64::sqrt).collect();
    pivoted(cov, &sd, TOLERANCE, 4.0 * cov.len() as f64 * f64::EPSILON).or_else(|error| {
        let largest = variances().fold(0.0, f64::max).sqrt();
        pivoted(cov, &vec![largest; cov.len()], FLOOR, FLOOR).map_err(|_| error)
    })
}

/// [`cholesky`] with each coordinate in units of its `sd`. A pivot up to `least_pivot` counts as 0.
fn pivoted(cov: &[&[f64]], sd: &[f64], tolerance: f64, least_pivot: f64) -> Result<Vec<Vec<f64>>, Error> {
    let dim = cov.len();
    if let Some(i) = sd.iter().position(|sd| sd.is_nan()) {
        return Err(indefinite(format!("the variance at row {i} is {:?}", cov[i][i])));
    }
    let correlation = |i: usize, j: usize| if cov[i][j] == 0.0 { 0.0 } else { cov[i][j] / sd[i] / sd[j] };
    let mut rest = vec![vec![0.0; dim]; dim];
    for i in 0..dim {
        for j in 0..=i {
            let (below, above) = (correlation(i, j), correlation(j, i));
            if !(below.abs() <= 1.0 + tolerance) {
                return Err(indefinite(format!("row {i}, column {j} implies a correlation of {below:?}")));
            }
            if !((below - above).abs() <= tolerance) {
                let (below, above) = (cov[i][j], cov[j][i]);
                return Err(Error::parameter(format!(
                    "cov must be symmetric, but row {i}, column {j} is {below:?} and its mirror is {above:?}"
                )));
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
    match left().find(|&i| left().any(|j| !(rest[i][j].abs() <= tolerance))) {
        Some(i) => Err(indefinite(format!("row {i} conflicts with the others"))),
        None => Ok(triangular(factor)),
    }
}

fn indefinite(reason: String) -> Error {
    Error::parameter(format!("cov must be positive semi-definite, but {reason}"))
}

/// An L with L·Lᵀ = F·Fᵀ whose row i is zero past column i, by Householder reflections of F's columns.
/// A row that is in that form already, with a diagonal that is not negative, needs none.
pub fn triangular(mut factor: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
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
