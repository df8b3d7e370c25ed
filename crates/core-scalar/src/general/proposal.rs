//! Checks that a proposal law has the density that it is said to have.
//!
//! A mismatch gives wrong draws with no candidate to show it, so set-up compares the two. The limits are far
//! outside chance, and so catch gross errors only: another parameter, another law, too narrow a range.

use super::function::SliceFunction;
use super::scan::Scan;
use crate::Error;

/// The density's area over a run of this many sorted draws varies by about 6%.
const RUN: usize = 256;

/// `draws` are the proposal's that fall in the target's support, and `acceptance` is the share of all its
/// draws that would be kept.
pub fn check(
    density: &SliceFunction,
    mut draws: Vec<f64>,
    target: &Scan,
    acceptance: f64,
) -> Result<(), Error> {
    draws.sort_unstable_by(f64::total_cmp);
    // A proposal with atoms has a pmf, which areas say nothing about.
    if draws.len() < RUN || draws.windows(2).any(|pair| pair[0] == pair[1]) {
        return Ok(());
    }
    check_shape(density, &draws)?;
    check_reach([draws[0], draws[draws.len() - 1]], target, acceptance)
}

/// Equal numbers of draws must span equal areas. The outer runs are left out, since they may span a pole.
fn check_shape(density: &SliceFunction, draws: &[f64]) -> Result<(), Error> {
    let middles: Vec<f64> = draws.windows(2).map(|pair| pair[0].midpoint(pair[1])).collect();
    let areas: Vec<f64> =
        draws.windows(2).zip(density.over(&middles)).map(|(pair, g)| (pair[1] - pair[0]) * g).collect();
    let mut runs: Vec<(f64, f64)> = areas
        .chunks_exact(RUN)
        .zip(draws.chunks(RUN))
        .map(|(areas, x)| (areas.iter().sum(), x[RUN / 2]))
        .skip(1)
        .collect();
    runs.pop();
    runs.sort_by(|a, b| a.0.total_cmp(&b.0));
    match runs[..] {
        [(least, dense), .., (most, sparse)] if most > 2.0 * least => Err(Error::function(
            sparse,
            format_args!(
                "the proposal's draws do not follow its density: they are {:.1} times too rare next to those near {dense:?}",
                most / least
            ),
        )),
        _ => Ok(()),
    }
}

/// Beyond the extreme draws lies under 1% of the proposal, so the bound allows only so much of the target there.
fn check_reach([first, last]: [f64; 2], target: &Scan, acceptance: f64) -> Result<(), Error> {
    let (mut missed, mut total, mut largest) = (0.0, 0.0, (0.0, 0.0));
    for (x, y) in target.x.windows(2).zip(target.y.windows(2)) {
        total += (x[1] - x[0]) * y[0].max(y[1]);
        let area = if x[1] < first || x[0] > last { (x[1] - x[0]) * y[0].min(y[1]) } else { 0.0 };
        missed += area;
        largest = if area > largest.0 { (area, x[0]) } else { largest };
    }
    if missed * acceptance > 0.01 * total {
        let problem = format_args!(
            "the density has mass, but the proposal's draws stay between {first:?} and {last:?}"
        );
        return Err(Error::function(largest.1, problem));
    }
    Ok(())
}
