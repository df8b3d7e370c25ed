//! Looking for a density's mass at every scale.
//!
//! Each octave of the doubles gets the same number of points, about 0, the support's ends and the points that
//! the user names. Even grids then run on from the mass that those found, in steps of its own width.

use crate::density::function::{SliceFunction, Support};
use crate::density::scan::{Scan, around, close_in, evenly, peaks};

/// The points in each octave of distance from 0.
const PER_OCTAVE: u32 = 128;

/// The steps to each side on an even grid.
const STEPS: i32 = 1 << 15;

/// A density's values and masses over its whole support.
pub struct Survey {
    /// The density's values, with 0 in place of any that is negative, infinite or NaN.
    pub scan: Scan,
    /// The points, in rising order, at which the function is negative, infinite or NaN.
    pub faulty: Vec<f64>,
    /// The mass up to each point, over 2^`exponent`.
    sums: Vec<f64>,
    /// The binary exponent of the largest cell's mass. That mass itself may not fit a double.
    pub exponent: i32,
}

/// The points of the first grid, rising.
pub fn grid(support: Support, hints: &[f64]) -> Vec<f64> {
    // The odd offset keeps clear of round numbers, where formulas have their special cases.
    let steps: Vec<f64> =
        (0..PER_OCTAVE).map(|k| libm::exp2((f64::from(k) + 0.381_966) / f64::from(PER_OCTAVE))).collect();
    let octaves = || (1..2047).map(|exponent: u64| f64::from_bits(exponent << 52));
    let mut points = Vec::new();
    for octave in octaves().rev().filter(|&size| -size >= support.low && -2.0 * size <= support.high) {
        points.extend(steps.iter().rev().map(|step| -octave * step));
    }
    for octave in octaves().filter(|&size| size <= support.high && 2.0 * size >= support.low) {
        points.extend(steps.iter().map(|step| octave * step));
    }
    let mut others = Vec::new();
    evenly(&mut others, support, 8191);
    for anchor in
        [support.low, support.high].into_iter().chain(hints.iter().copied()).filter(|x| x.is_finite())
    {
        others.push(anchor);
        let size = if anchor == 0.0 { continue } else { libm::ilogb(anchor) };
        around(&mut others, anchor, size - 53..size, PER_OCTAVE / 4);
    }
    others.sort_unstable_by(f64::total_cmp);
    points.extend(others);
    points.retain(|&x| support.contains(x) && x.is_finite());
    points.sort_by(f64::total_cmp);
    points.dedup();
    points
}

impl Survey {
    /// The survey, if the density is above zero anywhere in it.
    pub fn new(density: &SliceFunction, support: Support, hints: &[f64]) -> Option<Self> {
        let mut survey = Self { scan: Scan::default(), faulty: Vec::new(), sums: Vec::new(), exponent: 0 };
        survey.look(density, &grid(support, hints))?;
        let median = survey.quantile(0.5);
        let spread = survey.spread();
        // Estimate a mode's width as mass over peak height, since the spread overstates it if there are several
        // modes. The clamp is for a pole, whose height says nothing of its width.
        let height = libm::scalbn(survey.scan.peak().1, -survey.exponent);
        let width = (survey.total() / height).clamp(1e-9 * spread, 2.0 * spread);
        for step in [width, spread].into_iter().take(1 + usize::from(spread > 4.0 * width)) {
            let points = (-STEPS..STEPS).map(|k| median + step * 0.487 * (f64::from(k) + 0.3));
            survey.look(
                density,
                &points.filter(|&x| support.contains(x) && x.is_finite()).collect::<Vec<_>>(),
            )?;
        }
        survey.faulty.sort_by(f64::total_cmp);
        Some(survey)
    }

    /// Takes in some rising points, and closes in on the peaks that they show.
    fn look(&mut self, density: &SliceFunction, x: &[f64]) -> Option<()> {
        let sound = |y: f64| if y > 0.0 && y.is_finite() { y } else { 0.0 };
        let mut y = vec![0.0; x.len()];
        x.chunks(1 << 13).zip(y.chunks_mut(1 << 13)).for_each(|(x, y)| density.apply(x, y));
        // Most of a grid is level, or a slope with no mass to speak of, and needs few of its points.
        let size = |x: f64| (x.to_bits() >> 52 & 0x7ff) as i32;
        let mass = |i: usize| size(sound(y[i])) + size(x[i] - x[i - 1]);
        let negligible = (1..x.len()).filter(|&i| sound(y[i]) > 0.0).map(mass).max().unwrap_or(0) - 120;
        let is_idle = |i: usize| match y[i.saturating_sub(2)..].first_chunk().filter(|_| i >= 2) {
            Some([_, before, own, after, _])
                if [before, after].map(|y| y.to_bits()) == [own.to_bits(); 2] =>
            {
                true
            }
            Some(near) if !i.is_multiple_of(64) && mass(i) < negligible && near[0].min(near[4]) > 0.0 => {
                near.is_sorted() || near.is_sorted_by(|a, b| a >= b)
            }
            _ => false,
        };
        let kept: Vec<usize> = (0..x.len()).filter(|&i| !is_idle(i)).collect();
        self.faulty.extend(kept.iter().filter(|&&i| sound(y[i]) != y[i]).map(|&i| x[i]));
        self.scan.add(kept.iter().map(|&i| (x[i], sound(y[i]))).collect());
        let Scan { x, y, .. } = &self.scan;
        // A point far above both neighbours may be the flank of a peak of any height, so such points come first. The
        // other peaks are ranked by their mass.
        let is_lone = |i: usize| i > 0 && i + 1 < y.len() && y[i - 1].max(y[i + 1]) < 1e-3 * y[i];
        let rank = |i: usize| (is_lone(i), y[i] * x[i].abs());
        let mut peaks = peaks(if y.is_empty() { return None } else { y });
        peaks.sort_by(|&i, &j| rank(j).0.cmp(&rank(i).0).then(rank(j).1.total_cmp(&rank(i).1)));
        let closer = close_in(x, y, &peaks, |x| Ok(density.over(x).into_iter().map(sound).collect()));
        self.scan.add(closer.ok()?);
        self.weigh()
    }

    fn weigh(&mut self) -> Option<()> {
        let Scan { x, y, .. } = &self.scan;
        let cell = |i: usize| {
            let width = libm::frexp(x[i] / 2.0 - x[i - 1] / 2.0);
            let height = libm::frexp(y[i].midpoint(y[i - 1]));
            (2.0 * width.0 * height.0, width.1 + height.1)
        };
        let cells: Vec<(f64, i32)> = (1..x.len()).map(cell).collect();
        self.exponent = cells.iter().filter(|cell| cell.0 > 0.0).map(|cell| cell.1).max()?;
        self.sums = vec![0.0];
        for (mass, exponent) in cells {
            self.sums.push(self.total() + libm::scalbn(mass, exponent - self.exponent));
        }
        Some(())
    }

    fn total(&self) -> f64 {
        self.sums[self.sums.len() - 1]
    }

    /// Roughly the point with this share of the mass below it, strictly between 0 and 1.
    pub fn quantile(&self, share: f64) -> f64 {
        let x = &self.scan.x;
        let wanted = share * self.total();
        let i = self.sums.partition_point(|&sum| sum < wanted);
        crate::density::scan::between(
            x[i - 1],
            x[i],
            (wanted - self.sums[i - 1]) / (self.sums[i] - self.sums[i - 1]),
        )
    }

    /// The distance between the quartiles.
    pub fn spread(&self) -> f64 {
        (self.quantile(0.75) - self.quantile(0.25)).clamp(f64::MIN_POSITIVE, f64::MAX)
    }

    /// The area of a rectangle, as a share of the whole mass.
    pub fn share(&self, height: f64, width: f64) -> f64 {
        let (height, width) = (libm::frexp(height), libm::frexp(width));
        libm::scalbn(height.0 * width.0, height.1 + width.1 - self.exponent) / self.total()
    }
}
