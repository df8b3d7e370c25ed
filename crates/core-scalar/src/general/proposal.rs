//! Checks that a proposal law has the density that it is said to have.
//!
//! A mismatch gives wrong draws with no candidate to show it, so set-up compares the two. The limits are far
//! outside chance, and so catch gross errors only: another parameter, another law, too narrow a range.

use crate::Error;
use crate::density::function::SliceFunction;
use crate::density::scan::Scan;

/// The density's area over a run of this many sorted draws varies by about 6%.
const RUN: usize = 256;
/// Fewer draws than this say too little.
const FEWEST: usize = 32;

/// `draws` are the proposal's that fall in the target's support.
pub fn check(density: &SliceFunction, mut draws: Vec<f64>, target: &Scan) -> Result<(), Error> {
    draws.sort_unstable_by(f64::total_cmp);
    // A proposal with atoms has a pmf, which areas say nothing about.
    if draws.len() < FEWEST || draws.windows(2).any(|pair| pair[0] == pair[1]) {
        return Ok(());
    }
    let middles: Vec<f64> = draws.windows(2).map(|pair| pair[0].midpoint(pair[1])).collect();
    let mut areas: Vec<f64> =
        draws.windows(2).zip(density.over(&middles)).map(|(pair, g)| (pair[1] - pair[0]) * g).collect();
    check_shape(&areas, &draws)?;
    // The areas between neighbours are exponential, and their median is safe from poles and gaps.
    let middle = areas.len() / 2;
    let area_of_a_draw = *areas.select_nth_unstable_by(middle, f64::total_cmp).1 / std::f64::consts::LN_2;
    check_reach(density, [draws[0], draws[draws.len() - 1]], area_of_a_draw, target)
}

/// Equal numbers of draws must span equal areas. The outer runs are left out, since they may span a pole.
fn check_shape(areas: &[f64], draws: &[f64]) -> Result<(), Error> {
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

/// Beyond each extreme draw, either the target has next to no mass, or the proposal's density has no more than
/// chance could leave without a draw.
fn check_reach(
    density: &SliceFunction,
    [first, last]: [f64; 2],
    area_of_a_draw: f64,
    target: &Scan,
) -> Result<(), Error> {
    let (x, f, g) = (&target.x, &target.y, density.over(&target.x));
    let under = |y: &[f64], i: usize| (x[i] - x[i - 1]) * y[i - 1].min(y[i]);
    let cells = || (1..x.len()).filter(|&i| under(f, i) > 0.0);
    let total: f64 = cells().map(|i| under(f, i)).sum();
    for below in [true, false] {
        let beyond = || cells().filter(|&i| if below { x[i] < first } else { x[i - 1] > last });
        let (missed, claimed) = beyond().fold((0.0, 0.0), |(a, b), i| (a + under(f, i), b + under(&g, i)));
        let heaviest = beyond().max_by(|&i, &j| under(f, i).total_cmp(&under(f, j)));
        if let Some(i) = heaviest.filter(|_| missed > 1e-9 * total && claimed > 60.0 * area_of_a_draw) {
            let problem = format_args!(
                "the density has mass, but the proposal's draws stay between {first:?} and {last:?}"
            );
            return Err(Error::function(x[i], problem));
        }
    }
    Ok(())
}
