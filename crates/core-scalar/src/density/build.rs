//! From a user's density to the pieces of its inverse CDF.
//!
//! A quick scan gives the [`pieces`] of most densities. A [`survey`] of every scale then [`audit`]s them. If it
//! finds mass that they lack, or if the quick way refused the density, the pieces are built again from the
//! survey: of a density whose harmless faults are [`tidy`], and with each [`pole`] taken apart.

pub use super::audit::locate;
pub use super::logarithm::from_logarithm;
pub use super::pieces::Piece;

use super::function::{SliceFunction, Support};
use super::pieces::{Goal, least_mass, pieces};
use super::pole::Pole;
use super::scan::Scan;
use super::scan::zero_everywhere;
use super::survey::Survey;
use super::tidy::Tidy;
use super::{audit, tidy};
use crate::Error;

/// The u-error unless the caller asks for another.
pub const DEFAULT_U_ERROR: f64 = 1e-10;

/// The pieces of a density from left to right, and the u-error that they meet. `hints` are at or near its peaks.
pub fn invert(
    density: &SliceFunction,
    support: Support,
    u_error: f64,
    hints: &[f64],
) -> Result<(Vec<Piece>, f64), Error> {
    let survey = Survey::new(density, support, hints);
    let noise = survey.as_ref().map_or(0.0, |survey| tidy::noise(density, survey));
    // With a noisy density the quick build would only run out of pieces, so it is skipped.
    let quick = (noise <= 300.0 * u_error).then(|| quickly(density, support, u_error, hints));
    let quick = match (quick, &survey) {
        (Some(Ok(pieces)), None) => return Ok((pieces, u_error)),
        (Some(Ok(pieces)), Some(survey)) if audit::doubts(&pieces, &survey.scan, u_error).is_empty() => {
            return Ok((pieces, u_error));
        }
        (Some(Err(error)), None) => return Err(error),
        (quick, _) => quick.and_then(Result::ok),
    };
    let survey = survey.ok_or_else(|| zero_everywhere(support.low, support.high))?;
    let reached = u_error.max(10.0 * noise);
    if reached > u_error && u_error < DEFAULT_U_ERROR || reached > 1e-4 {
        let problem = format_args!(
            "the density's values are off by about {noise:.0e} of themselves, so its u-error cannot be below {reached:.0e}"
        );
        return Err(Error::function(survey.quantile(0.5), problem));
    }
    let thorough = thoroughly(Tidy::new(density, survey, support, reached, noise)?, support, hints)?;
    Ok(match quick {
        Some(quick) if audit::agree(&quick, &thorough, u_error) => (quick, u_error),
        _ => (thorough, reached),
    })
}

fn quickly(
    density: &SliceFunction,
    support: Support,
    u_error: f64,
    hints: &[f64],
) -> Result<Vec<Piece>, Error> {
    let scan = Scan::new(density, support, hints)?;
    let goal = Goal { total: least_mass(&scan), u_error, noise: 0.0 };
    goal.check_ends(&scan, support)?;
    with_mass(pieces(density, &scan, &[], goal)?, support)
}

fn thoroughly(tidy: Tidy, support: Support, hints: &[f64]) -> Result<Vec<Piece>, Error> {
    let Tidy { density, scaled, mut scan, goal } = tidy;
    let poles = Pole::find_all(&scaled, support, hints, goal)?;
    let ends = |end: f64, last: f64| if poles.iter().any(|pole| pole.at == end) { last } else { end };
    let (first, last) = (scan.x[0], scan.x[scan.x.len() - 1]);
    goal.check_ends(&scan, Support { low: ends(support.low, first), high: ends(support.high, last) })?;

    let edges: Vec<f64> = poles.iter().map(Pole::far_end).filter(|x| (first..=last).contains(x)).collect();
    scan.add(edges.iter().copied().zip(density.density_over(&edges)?).collect());
    let mut all = Vec::new();
    let mut from = f64::NEG_INFINITY;
    for pole in &poles {
        let zone = pole.zone();
        all.extend(audit::audited(&density, part(&scan, from, zone.low), goal)?);
        all.extend(pole.pieces(&density, &scan, goal)?);
        from = zone.high;
    }
    all.extend(audit::audited(&density, part(&scan, from, f64::INFINITY), goal)?);
    with_mass(all, support)
}

/// The scanned points from `low` to `high`.
fn part(scan: &Scan, low: f64, high: f64) -> Scan {
    let start = scan.x.partition_point(|&x| x < low);
    let range = start..scan.x.partition_point(|&x| x <= high).max(start);
    Scan { x: scan.x[range.clone()].to_vec(), y: scan.y[range].to_vec(), pole: None }
}

fn with_mass(pieces: Vec<Piece>, support: Support) -> Result<Vec<Piece>, Error> {
    let has_mass = pieces.iter().any(|piece| piece.mass > 0.0);
    has_mass.then_some(pieces).ok_or_else(|| zero_everywhere(support.low, support.high))
}
