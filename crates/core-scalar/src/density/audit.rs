//! Comparing finished pieces with a density's values at points that the fit never saw.

use super::pieces::{Goal, Piece, pieces};
use crate::Error;
use crate::density::function::SliceFunction;
use crate::density::scan::{Scan, between};
use crate::numeric::sum::Sum;

/// The most times that the pieces are built, each time with closer points where the audit found a mismatch.
const ROUNDS: usize = 6;

/// The share of a piece's mass below `x`, and the piece's density there.
pub fn locate(&Piece { mass, coefficients: c, end }: &Piece, x: f64) -> (f64, f64) {
    let at = |t: f64| c[1..].iter().rev().fold((0.0, 0.0), |(sum, slope), c| (sum * t + c, slope * t + sum));
    let offset = x - c[0];
    let mut bracket = [0.0, 1.0];
    let mut t = (offset / (end - c[0])).clamp(0.0, 1.0);
    let mut slope = 0.0;
    for _ in 0..60 {
        let (inner, inner_slope) = at(t);
        let excess = inner * t - offset;
        slope = inner + inner_slope * t;
        bracket[usize::from(excess > 0.0)] = t;
        let next = t - excess / slope;
        let next =
            if bracket[0] <= next && next <= bracket[1] { next } else { bracket[0].midpoint(bracket[1]) };
        if (std::mem::replace(&mut t, next) - next).abs() <= 1e-15 {
            break;
        }
    }
    (t, mass / slope)
}

fn total(pieces: &[Piece]) -> f64 {
    Sum::of(pieces.iter().map(|piece| piece.mass))
}

/// The indices of the scanned points where the density differs from the pieces' by more than their u-error allows.
pub fn doubts(pieces: &[Piece], scan: &Scan, u_error: f64) -> Vec<usize> {
    doubts_beyond(pieces, scan, u_error * total(pieces))
}

fn doubts_beyond(pieces: &[Piece], Scan { x, y, .. }: &Scan, allowed: f64) -> Vec<usize> {
    let is_doubtful = |&i: &usize| {
        let gap = |j: usize| x.get(j).map_or(f64::INFINITY, |other| (other - x[i]).abs());
        let cell = gap(i.wrapping_sub(1)).min(gap(i + 1));
        if y[i] * cell <= allowed {
            return false;
        }
        match pieces.get(pieces.partition_point(|piece| piece.end < x[i])) {
            Some(piece) if piece.coefficients[0] <= x[i] => {
                // A polynomial's slope can be off by some dozens of times more than its values are.
                let width = piece.end - piece.coefficients[0];
                (y[i] - locate(piece, x[i]).1).abs() > allowed / cell.min(width) + 64.0 * allowed / width
            }
            _ => true,
        }
    };
    (0..x.len()).filter(is_doubtful).collect()
}

/// Whether two sets of pieces give the same CDF, to within twice the u-error.
pub fn agree(a: &[Piece], b: &[Piece], u_error: f64) -> bool {
    let cdf = |pieces: &[Piece]| {
        let whole = total(pieces);
        let mut sum = Sum::default();
        let before = |piece: &Piece| {
            let before = sum.value() / whole;
            sum.add(piece.mass);
            before
        };
        (pieces.iter().map(before).collect::<Vec<f64>>(), whole)
    };
    let (a_before, a_whole) = cdf(a);
    let (b_before, _) = cdf(b);
    b.iter().zip(b_before).all(|(own, u)| {
        let x = own.coefficients[0];
        let i = a.partition_point(|piece| piece.end < x).min(a.len() - 1);
        (a_before[i] + locate(&a[i], x).0 * a[i].mass / a_whole - u).abs() <= 2.0 * u_error
    })
}

/// Builds the pieces for a scan, and rebuilds them with more points until they match every scanned value.
pub fn audited(density: &SliceFunction, mut scan: Scan, goal: Goal) -> Result<Vec<Piece>, Error> {
    if scan.x.len() < 2 {
        return Ok(Vec::new());
    }
    let mut breaks = Vec::new();
    let mut last = Vec::new();
    let mut place = 0.0;
    for _ in 0..ROUNDS {
        let built = pieces(density, &scan, &breaks, goal)?;
        let doubts = doubts_beyond(&built, &scan, goal.u_error * goal.total);
        // If closer points did not change the CDF, the mismatch is a stray value that carries no mass.
        if doubts.is_empty() || !last.is_empty() && agree(&last, &built, goal.u_error) {
            return Ok(built);
        }
        let x = &scan.x;
        let mut closer = Vec::new();
        for run in doubts.chunk_by(|a, b| b - a <= 2) {
            let (low, high) = (x[run[0].saturating_sub(1)], x[(run[run.len() - 1] + 1).min(x.len() - 1)]);
            closer.extend((0..=64).map(|k| between(low, high, f64::from(k) / 64.0)));
        }
        breaks.extend(closer.iter().copied().enumerate().filter(|(k, _)| k % 65 % 16 == 0).map(|(_, x)| x));
        last = built;
        place = x[doubts[0]];
        scan.add(closer.iter().copied().zip(density.density_over(&closer)?).collect());
    }
    Err(Error::function(
        place,
        "the density has more narrow peaks than the search can resolve: name them in peaks",
    ))
}
