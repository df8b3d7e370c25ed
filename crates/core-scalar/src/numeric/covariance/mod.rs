//! Lower-triangular factors of covariance matrices, in plain arithmetic that is the same everywhere.
//!
//! A matrix that is valid to the last few digits is factored as it stands, on its correlations, so that units
//! do not matter. Any other is split into [`block`]s that are exactly uncorrelated, and each is judged and
//! mended alone. `docs/laws.md` gives the rules.

mod block;
mod pivoted;
mod raised;
mod reflections;

pub use reflections::triangular;

use self::block::{Block, Fault};
use crate::Error;
use crate::base::interrupt;

/// A matrix, row by row.
pub type Rows = Vec<Vec<f64>>;

/// How far below 0 an eigenvalue of the correlation matrix may lie, unless the caller says otherwise.
pub const DEFAULT_TOLERANCE: f64 = 1e-4;

/// An L with L·Lᵀ = `cov`, for a square, finite `cov`. `name` is what the caller calls it.
pub fn cholesky(name: &str, cov: &[&[f64]], tolerance: Option<f64>) -> Result<Rows, Error> {
    let dim = cov.len();
    let sd: Vec<f64> = (0..dim).map(|i| cov[i][i].sqrt()).collect();
    if let Some(factor) = pivoted::factor(cov, &sd, 1e-8, 4.0 * dim as f64 * f64::EPSILON) {
        return Ok(factor);
    }
    let blocks = Block::split(cov);
    let mut factor = vec![vec![0.0; dim]; dim];
    let mut faults: Vec<_> = blocks.iter().flat_map(|block| block.mend(&mut factor)).collect();
    faults.sort_by(|a, b| b.tolerance.total_cmp(&a.tolerance));
    let is_excused = |fault: &&Fault| tolerance.map_or(fault.is_rounding(), |most| fault.tolerance <= most);
    if let Some(fault) = faults.iter().find(|fault| !is_excused(fault)) {
        let (problem, passing) = (&fault.problem, faults[0].tolerance * 1.1);
        return Err(Error::parameter(format!("{name} must be {problem}; tol={passing:.1e} would accept it")));
    }
    Ok(to_absolute_precision(cov, &blocks).unwrap_or(factor))
}

/// The factor that takes all below 1e-11 of the largest variance for zero, unless that loses more than noise.
/// It comes before the mended one because released values depend on it.
fn to_absolute_precision(cov: &[&[f64]], blocks: &[Block<'_>]) -> Option<Rows> {
    let largest = (0..cov.len()).map(|i| cov[i][i]).fold(0.0, f64::max).sqrt();
    let factor = pivoted::factor(cov, &vec![largest; cov.len()], 1e-11, 1e-11)?;
    let real: Vec<usize> = blocks.iter().flat_map(Block::real_rows).collect();
    let is_kept = |i: usize, j: usize| {
        let drawn = raised::dot(&factor[i], &factor[j]);
        (drawn - cov[i][j]).abs() <= block::MOST_NOISE * cov[i][i].sqrt() * cov[j][j].sqrt()
    };
    real.iter()
        .inspect(|_| interrupt::poll())
        .all(|&i| real.iter().all(|&j| j > i || is_kept(i, j)))
        .then_some(factor)
}
