//! Building a piecewise polynomial inverse CDF: the PINV method of Derflinger, Hörmann and Leydold,
//! "Random variate generation by numerical inversion when only the density is known" (2010).
//!
//! On each interval, Gauss–Lobatto quadrature gives the CDF at six Chebyshev points, Newton's formula
//! interpolates its inverse, and the u-error is tested between the points. Departures:
//!
//! - Intervals start as the stretches on which the scanned density is monotone, and are halved until
//!   they pass. So several peaks, gaps and kinks need no help from the user.
//! - The paper cuts each tail off at a twentieth of the u-error. Here tails run out to 1e-17, and the
//!   error in them is also held to a thousandth of the mass that is left.

use crate::density::function::{SliceFunction, Support};
use crate::density::scan::{Scan, between, turning_points};
use crate::{Error, ErrorKind};

/// The share of the mass that a tail may lose.
const CUT: f64 = 1e-17;
const MAX_PIECES: usize = u16::MAX as usize;
/// sin²(kπ/10): the extrema of the fifth Chebyshev polynomial, on [0, 1].
const NODES: [f64; 6] =
    [0.0, 0.09549150281252627, 0.3454915028125263, 0.6545084971874737, 0.9045084971874737, 1.0];

/// One interval's inverse CDF.
pub struct Piece {
    /// The area under the density.
    pub mass: f64,
    /// x as a polynomial in the share of that area to its left, from the constant term up.
    pub coefficients: [f64; 6],
    /// Where the interval ends.
    pub end: f64,
}

impl Piece {
    /// The piece that spreads a mass evenly from `start` to `end`.
    pub fn line(mass: f64, start: f64, end: f64) -> Self {
        Self { mass, coefficients: [start, end - start, 0.0, 0.0, 0.0, 0.0], end }
    }
}

/// What the pieces must achieve.
#[derive(Clone, Copy)]
pub struct Goal {
    /// A lower bound on the whole mass, of which they may cover only a part.
    pub total: f64,
    pub u_error: f64,
    /// The relative error of the density's values.
    pub noise: f64,
}

/// A lower bound on the mass under a scan.
pub fn least_mass(scan: &Scan) -> f64 {
    Masses::new(scan).right[0]
}

/// The pieces for a scanned density, from left to right. None spans one of the `forced` points of the scan.
pub fn pieces(density: &SliceFunction, scan: &Scan, forced: &[f64], goal: Goal) -> Result<Vec<Piece>, Error> {
    let masses = Masses::new(scan);
    let u_error = goal.u_error;
    let Some((first, last)) = without_tails(scan, goal.total) else { return Ok(Vec::new()) };
    let mut breaks: Vec<usize> = turning_points(&scan.y[first..=last]).iter().map(|i| first + i).collect();
    let forced = forced.iter().map(|&x| scan.x.partition_point(|&own| own < x));
    breaks.extend(forced.filter(|i| (first..last).contains(i)));
    breaks.sort_unstable_by(|a, b| b.cmp(a));
    breaks.dedup();
    // Each interval to do, with the scanned points at or around its ends.
    let mut stack: Vec<_> =
        breaks.windows(2).map(|pair| (scan.x[pair[1]], scan.x[pair[0]], pair[1], pair[0])).collect();
    let mut pieces = Vec::new();
    while let Some((a, b, i, j)) = stack.pop() {
        if let Some(piece) = goal.fit(density, a, b, masses.left[i].min(masses.right[j]))? {
            pieces.push(piece);
        } else if j > i + 1 {
            let k = i.midpoint(j);
            stack.extend([(scan.x[k], b, k, j), (a, scan.x[k], i, k)]);
        } else {
            stack.extend([(a.midpoint(b), b, i, j), (a, a.midpoint(b), i, j)]);
        }
        if pieces.len() > MAX_PIECES {
            let problem = format_args!(
                "the density has needed {MAX_PIECES} pieces: it is too rough for a u-error of {u_error:e}, so pass a larger one"
            );
            return Err(Error::function(b, problem));
        }
    }

    Ok(pieces)
}

/// Lower bounds on the mass to each side of every scanned point.
struct Masses {
    left: Vec<f64>,
    right: Vec<f64>,
}

/// The running sums of the scan's cells, each as high as `height` makes of its two ends.
fn running(scan: &Scan, cells: impl Iterator<Item = usize>, height: fn(f64, f64) -> f64) -> Vec<f64> {
    let mut sums = vec![0.0];
    cells.for_each(|i| {
        sums.push(sums[sums.len() - 1] + (scan.x[i] - scan.x[i - 1]) * height(scan.y[i], scan.y[i - 1]))
    });
    sums
}

impl Masses {
    fn new(scan: &Scan) -> Self {
        let mut right = running(scan, (1..scan.x.len()).rev(), f64::min);
        right.reverse();
        Self { left: running(scan, 1..scan.x.len(), f64::min), right }
    }
}

/// The scanned points beyond which the mass is below [`CUT`], unless all of it is.
fn without_tails(scan: &Scan, total: f64) -> Option<(usize, usize)> {
    let len = scan.x.len();
    let negligible = |sums: Vec<f64>| sums.partition_point(|&sum| sum <= CUT * total) - 1;
    let first = negligible(running(scan, 1..len, f64::max));
    let last = len - 1 - negligible(running(scan, (1..len).rev(), f64::max));
    (first < last).then_some((first, last))
}

impl Goal {
    /// Requires a finite mass, of which next to none lies beyond the scan.
    pub fn check_ends(&self, scan: &Scan, support: Support) -> Result<(), Error> {
        for (i, end) in [(0, support.low), (scan.x.len() - 1, support.high)] {
            let (x, y) = (scan.x[i], scan.y[i]);
            let beyond = y * if end.is_finite() { (x - end).abs() } else { x.abs() };
            if !(beyond <= 0.01 * self.u_error * self.total) || beyond.is_infinite() {
                let cause = if end.is_finite() { "its pole is too strong" } else { "its tail is too heavy" };
                let problem = format_args!(
                    "the density still has mass: its integral is infinite, or {cause} for a u-error of {:e}",
                    self.u_error
                );
                return Err(Error::function(x, problem));
            }
        }
        if !(1e-280..=1e280).contains(&self.total) {
            let message = format!(
                "the density's integral is about {:e}; scale it to between 1e-280 and 1e280",
                self.total
            );
            return Err(Error::new(ErrorKind::Function, message));
        }
        Ok(())
    }

    /// The piece for [a, b], if one polynomial is accurate enough. `tail` is the mass on its lighter side.
    fn fit(&self, density: &SliceFunction, a: f64, b: f64, tail: f64) -> Result<Option<Piece>, Error> {
        // The nodes, with a test point between each two.
        let points: [f64; 11] = std::array::from_fn(|k| {
            if k == 10 { b } else { between(a, b, NODES[k / 2].midpoint(NODES[k.div_ceil(2)])) }
        });
        let halves = (0..10).map(|k| (points[k], points[k + 1]));
        let spans: Vec<(f64, f64)> =
            halves.chain((0..5).map(|k| (points[2 * k], points[2 * k + 2]))).collect();
        let y = density
            .density_over(&spans.iter().flat_map(|&(a, b)| lobatto_points(a, b)).collect::<Vec<_>>())?;
        let areas: Vec<f64> =
            spans.iter().zip(y.as_chunks().0).map(|(&(a, b), y)| (b - a) * lobatto_mean(y)).collect();
        let mut cdf = [0.0; 11];
        (0..10).for_each(|k| cdf[k + 1] = cdf[k] + areas[k]);
        let mass = cdf[10];

        let (lowest, highest) =
            y.iter().fold((f64::INFINITY, 0.0), |(low, high): (f64, f64), &y| (low.min(y), high.max(y)));
        let spacing = a.abs().max(b.abs()).next_up() - a.abs().max(b.abs());
        let allowed = self.u_error * self.total;
        let tolerance = 0.5 * allowed.min((1e-3 * tail).max(CUT * self.total).max(highest * spacing));
        let doubt: f64 = (0..5).map(|k| (areas[2 * k] + areas[2 * k + 1] - areas[10 + k]).abs()).sum();
        let settled = doubt
            <= 1e-3 * tolerance + (highest - lowest) * spacing + (4.0 * f64::EPSILON + self.noise) * mass;

        let line = [a, b - a, 0.0, 0.0, 0.0, 0.0];
        let curve = interpolate(
            std::array::from_fn(|k| cdf[2 * k] / mass),
            std::array::from_fn(|k| points[2 * k] - a),
        );
        let accurate = |k: usize| {
            let x = curve.iter().rev().fold(0.0, |sum, c| sum * (cdf[k] / mass) + c);
            (x - (points[k] - a)).abs() * y[5 * k] <= tolerance
        };
        let mut coefficients = curve;
        coefficients[0] = a;
        let coefficients = if settled && rises(&curve) && (1..10).step_by(2).all(accurate) {
            coefficients
        } else if settled && mass <= tolerance || b - a <= 16.0 * spacing {
            line
        } else {
            return Ok(None);
        };
        if highest * spacing > 0.9 * allowed || coefficients == line && highest > lowest && mass > allowed {
            let problem = format_args!(
                "doubles are too far apart for a u-error of {:e}: allow more, move the law nearer to 0, or name this point in peaks if it is a pole",
                self.u_error
            );
            return Err(Error::function(a, problem));
        }
        Ok(Some(Piece { mass, coefficients, end: b }))
    }
}

/// The points of five-point Gauss–Lobatto quadrature.
fn lobatto_points(a: f64, b: f64) -> [f64; 5] {
    let side = (3.0f64 / 28.0).sqrt();
    [a, between(a, b, 0.5 - side), between(a, b, 0.5), between(a, b, 0.5 + side), b]
}

fn lobatto_mean(y: &[f64; 5]) -> f64 {
    (y[0] + y[4]) * (9.0 / 180.0) + (y[1] + y[3]) * (49.0 / 180.0) + y[2] * (64.0 / 180.0)
}

/// The coefficients of the polynomial through six points, by divided differences.
fn interpolate(t: [f64; 6], mut x: [f64; 6]) -> [f64; 6] {
    for order in 1..6 {
        for k in (order..6).rev() {
            x[k] = (x[k] - x[k - 1]) / (t[k] - t[k - order]);
        }
    }
    for node in (0..5).rev() {
        for k in node..5 {
            x[k] -= t[node] * x[k + 1];
        }
    }
    x
}

/// Whether a polynomial surely rises on [0, 1]: its derivative's Bernstein coefficients are not negative.
fn rises(&[_, c1, c2, c3, c4, c5]: &[f64; 6]) -> bool {
    let bernstein = [
        c1,
        c1 + c2 / 2.0,
        c1 + c2 + c3 / 2.0,
        c1 + 1.5 * (c2 + c3) + c4,
        c1 + 2.0 * c2 + 3.0 * c3 + 4.0 * c4 + 5.0 * c5,
    ];
    bernstein.iter().all(|coefficient| (0.0..f64::INFINITY).contains(coefficient))
}
