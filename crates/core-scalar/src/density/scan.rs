//! Finding where a density lives, from its values alone.
//!
//! The grid is geometric about 0, the support's ends and any points that the user names, so it suits
//! every scale. Each peak is then narrowed down. No finite search finds everything: a peak narrower than
//! about a thousandth of its distance from those points is missed if the grid has found mass elsewhere.

use super::function::{SliceFunction, Support, check_density};
use crate::{Error, ErrorKind};

/// The most peaks that are narrowed down.
const PEAKS: usize = 256;

/// A density's values at rising points. All are finite and not negative, and one is above zero.
#[derive(Default)]
pub struct Scan {
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    /// An end of the support at which the density is infinite.
    pub pole: Option<f64>,
}

/// Adds `anchor ± 2^e · (1 + k/per_octave)` for the given exponents e.
pub fn around(points: &mut Vec<f64>, anchor: f64, exponents: impl Iterator<Item = i32>, per_octave: u32) {
    for octave in exponents.map(|e| libm::ldexp(1.0, e)) {
        let offsets = (0..per_octave).map(|k| octave * (1.0 + f64::from(k) / f64::from(per_octave)));
        points.extend(offsets.flat_map(|offset| [anchor - offset, anchor + offset]).filter(|&x| x != anchor));
    }
}

/// The point a fraction of the way from `a` to `b`, without overflow.
pub fn between(a: f64, b: f64, t: f64) -> f64 {
    if (b - a).is_finite() { (a + (b - a) * t).min(b) } else { a * (1.0 - t) + b * t }
}

/// Adds points that cut a bounded support into `count` equal parts.
pub fn evenly(points: &mut Vec<f64>, support: Support, count: u32) {
    if support.low.is_finite() && support.high.is_finite() {
        points
            .extend((1..count).map(|i| between(support.low, support.high, f64::from(i) / f64::from(count))));
    }
}

fn first_grid(support: Support, hints: &[f64]) -> Vec<f64> {
    let mut points = Vec::new();
    evenly(&mut points, support, 2048);
    let ends = [support.low, support.high].into_iter().filter(|end| end.is_finite());
    for anchor in ends.chain(hints.iter().copied()) {
        points.push(anchor);
        around(&mut points, anchor, (-1000..100).step_by(2), 1);
        around(&mut points, anchor, -10..20, 16);
    }
    // 0 itself is left out, since many formulas have a harmless 0/0 there.
    around(&mut points, 0.0, (100..1000).step_by(2), 1);
    around(&mut points, 0.0, (-60..-10).chain(30..100), 2);
    around(&mut points, 0.0, -10..30, 32);
    points.retain(|&x| support.contains(x) && x.is_finite());
    points.sort_unstable_by(f64::total_cmp);
    points.dedup();
    points
}

/// Some point where the density is above zero, from ever finer grids.
fn search(density: &SliceFunction, support: Support) -> Option<f64> {
    [(-1020..1020, 8, 1 << 12), (-10..40, 1024, 1 << 16), (-10..40, 32768, 1 << 21)].into_iter().find_map(
        |(exponents, per_octave, even)| {
            let mut points = Vec::new();
            evenly(&mut points, support, even);
            around(&mut points, 0.0, exponents, per_octave);
            points.retain(|&x| support.contains(x));
            points
                .chunks(1 << 14)
                .find_map(|x| density.over(x).iter().position(|&y| y > 0.0 && y.is_finite()).map(|i| x[i]))
        },
    )
}

/// The indices at which some values turn, by more than rounding, with the first and the last. Between
/// two of them the values only rise or only fall.
pub fn turning_points(y: &[f64]) -> Vec<usize> {
    let mut turns = vec![0];
    let mut extreme = 0;
    let mut rising = true;
    for (i, &value) in y.iter().enumerate() {
        let (ahead, behind) = if rising { (value, y[extreme]) } else { (y[extreme], value) };
        if ahead > behind {
            extreme = i;
        } else if ahead < behind * (1.0 - 1e-9) {
            turns.push(extreme);
            (extreme, rising) = (i, !rising);
        }
    }
    turns.extend([extreme, y.len() - 1]);
    turns.dedup();
    turns
}

/// The indices of the peaks among some values.
pub fn peaks(y: &[f64]) -> Vec<usize> {
    let mut peaks = turning_points(y);
    peaks.retain(|&i| y[i] > 0.0 && neighbours(i, y.len()).iter().all(|&j| y[i] >= y[j]));
    peaks
}

/// An index, between those beside it.
fn neighbours(i: usize, len: usize) -> [usize; 3] {
    [i.saturating_sub(1), i, (i + 1).min(len - 1)]
}

/// More points of a function, closing in on each of its highest peaks among `x` and `y`.
pub fn narrow_peaks(
    x: &[f64],
    y: &[f64],
    evaluate: impl Fn(&[f64]) -> Result<Vec<f64>, Error>,
) -> Result<Vec<(f64, f64)>, Error> {
    let mut peaks = peaks(y);
    peaks.sort_by(|&i, &j| y[j].total_cmp(&y[i]));
    close_in(x, y, &peaks, evaluate)
}

/// [`narrow_peaks`] for the first of some peaks. They move in step, so the function is called on long slices.
pub fn close_in(
    x: &[f64],
    y: &[f64],
    peaks: &[usize],
    evaluate: impl Fn(&[f64]) -> Result<Vec<f64>, Error>,
) -> Result<Vec<(f64, f64)>, Error> {
    let window = |x: &[f64], y: &[f64], peak: usize| neighbours(peak, x.len()).map(|i| (x[i], y[i]));
    let mut windows: Vec<_> = peaks.iter().take(PEAKS).map(|&peak| window(x, y, peak)).enumerate().collect();
    let mut found = vec![Vec::new(); windows.len()];
    for _ in 0..16 {
        windows.retain(|(_, [left, top, right])| left.1.min(right.1) < top.1 * (1.0 - 1e-10));
        if windows.is_empty() {
            break;
        }
        let spread = |(_, [left, top, right]): &(usize, [(f64, f64); 3])| {
            let side = |a: f64, b: f64| (0..8).map(move |k| between(a, b, f64::from(k) / 8.0));
            side(left.0, top.0).chain(side(top.0, right.0)).chain([right.0])
        };
        let points: Vec<f64> = windows.iter().flat_map(spread).collect();
        let values = evaluate(&points)?;
        for (((peak, own), x), y) in windows.iter_mut().zip(points.chunks(17)).zip(values.chunks(17)) {
            *own = window(x, y, (0..17).fold(8, |best, i| if y[i] > y[best] { i } else { best }));
            found[*peak].extend(x.iter().copied().zip(y.iter().copied()));
        }
    }
    Ok(found.concat())
}

impl Scan {
    /// Scans a density. `hints` are points at or near peaks.
    pub fn new(density: &SliceFunction, support: Support, hints: &[f64]) -> Result<Self, Error> {
        let mut scan = Self::on_grid(density, support, first_grid(support, hints))?;
        if scan.y.iter().all(|&y| y == 0.0) {
            let found = search(density, support).ok_or_else(|| zero_everywhere(support.low, support.high))?;
            scan = Self::on_grid(density, support, first_grid(support, &[found]))?;
        }
        scan.add(narrow_peaks(&scan.x, &scan.y, |x| density.density_over(x))?);
        if scan.x.len() < 2 || scan.y.iter().all(|&y| y == 0.0) {
            return Err(zero_everywhere(support.low, support.high));
        }
        Ok(scan)
    }

    /// Takes in more points, in any order.
    pub fn add(&mut self, mut points: Vec<(f64, f64)>) {
        points.extend(self.x.iter().copied().zip(self.y.iter().copied()));
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        points.dedup_by(|a, b| a.0 == b.0);
        (self.x, self.y) = points.into_iter().unzip();
    }

    /// Evaluates the grid, and trims the NaNs and infinities that formulas give where the density no
    /// longer matters: at a finite end itself, or beyond a point where it has died away, as ∞ · 0 does.
    fn on_grid(density: &SliceFunction, support: Support, x: Vec<f64>) -> Result<Self, Error> {
        let y = density.over(&x);
        let mut first = 0;
        let mut last = x.len() - 1;
        let mut pole = None;
        if let (Some(low), Some(high)) =
            (y.iter().position(|y| y.is_finite()), y.iter().rposition(|y| y.is_finite()))
        {
            let reach = x
                .iter()
                .zip(&y)
                .filter(|(_, y)| y.is_finite())
                .fold(0.0, |most: f64, (x, y)| most.max(x.abs() * y));
            let harmless = |i: usize, end: f64| match end.is_finite() {
                true => (x[i] - end).abs() <= 1e-15 * end.abs().max(1.0),
                false => x[i].abs() > 1e-3 && x[i].abs() * y[i] <= 1e-20 * reach,
            };
            for (inner, outer, end) in [(low, &mut first, support.low), (high, &mut last, support.high)] {
                if inner != *outer && harmless(inner, end) {
                    pole = pole.or((end.is_finite() && y[*outer] == f64::INFINITY).then_some(end));
                    *outer = inner;
                }
            }
        }
        // Of several bad points, the one nearest the ordinary numbers tells the user most.
        let bad = (first..=last).filter(|&i| !(0.0..f64::INFINITY).contains(&y[i]));
        if let Some(i) = bad.min_by_key(|&i| libm::ilogb(x[i]).unsigned_abs()) {
            check_density("density", x[i], y[i])?;
        }
        Ok(Self { x: x[first..=last].to_vec(), y: y[first..=last].to_vec(), pole })
    }

    /// The highest point.
    pub fn peak(&self) -> (f64, f64) {
        highest(self.x.iter().copied().zip(self.y.iter().copied()))
    }

    /// The area under the scanned points, by trapezoids.
    pub fn area(&self) -> f64 {
        (1..self.x.len()).map(|i| (self.x[i] - self.x[i - 1]) * (self.y[i] / 2.0 + self.y[i - 1] / 2.0)).sum()
    }

    /// The highest point of a function of x and the density there, which `objective` evaluates for slices.
    /// Also whether it is unbounded: still climbing where the density has all but vanished.
    pub fn supremum(
        &self,
        density: &SliceFunction,
        objective: impl Fn(&[f64], &[f64]) -> Result<Vec<f64>, Error>,
    ) -> Result<((f64, f64), bool), Error> {
        let heights = objective(&self.x, &self.y)?;
        let closer = narrow_peaks(&self.x, &heights, |x| objective(x, &density.density_over(x)?))?;
        let best = highest(self.x.iter().copied().zip(heights.iter().copied()).chain(closer));
        let vanishing = 1e-60 * self.peak().1;
        let in_bulk = (0..heights.len())
            .filter(|&i| self.y[i] >= vanishing)
            .fold(0.0, |most: f64, i| most.max(heights[i]));
        let far_out = density.at(best.0) < vanishing || best.0.abs() > 1e290;
        Ok((
            best,
            best.1.is_infinite()
                || far_out && best.1 > 0.0 && (best.1 > 1.01 * in_bulk || best.0.abs() > 1e290),
        ))
    }
}

fn highest(points: impl Iterator<Item = (f64, f64)>) -> (f64, f64) {
    points.fold((0.0, f64::NEG_INFINITY), |best, point| if point.1 > best.1 { point } else { best })
}

/// The error for a density in which the search has found no mass.
pub fn zero_everywhere(low: f64, high: f64) -> Error {
    let message = format!(
        "the density is zero everywhere that was tried between x = {low:?} and x = {high:?}; if its peak is very narrow, give a tighter support or name it in peaks, and if it underflows, give its logarithm"
    );
    Error::new(ErrorKind::Function, message)
}
