//! Cutting one side of a density into cells, from a starting point outwards.
//!
//! A cell is as wide as its polynomial allows, and at most half of what is left before a finite end. Cells stop where
//! the rest underflows, or where the density has become a pure power, whose tail has a formula.
//!
//! Here a *height* is the logarithm of the density, and a *level* is the logarithm of a mass.

use libm::{exp, log};

use super::cell::{Samples, Series, Shape, nodes};
use super::density::{FASTER, ln_ratio};
use crate::Error;
use crate::base::interrupt;
use crate::numeric::double_double::DoubleDouble;

/// Every mass is multiplied by this, so that even the least probability stays clear of underflow.
pub const LIFT: f64 = (1u128 << 100) as f64;
/// The logarithm of a mass that no double can tell from 0.
const NIL: f64 = -760.0;
/// In a law of counts, a cell narrower than this gives way to as many cells of one count each.
const FEW: f64 = 32.0;

/// The stretch that an [`Arm`](super::arm::Arm) covers.
pub struct Route<'a> {
    /// The density's logarithm, which is about 0 at the start.
    pub logarithm: &'a dyn Fn(DoubleDouble) -> f64,
    pub start: DoubleDouble,
    pub end: DoubleDouble,
    /// 1 to go up, and −1 to go down.
    pub sign: f64,
    /// How the mass vanishes towards the end: see [`Density::powers`](super::Density::powers).
    pub power: f64,
    /// The width of a unit of mass, and the first width to try.
    pub widths: [f64; 2],
    /// Whether the law is one of counts.
    pub is_whole: bool,
    /// Whether the density may fall and then rise again towards the end.
    pub dips: bool,
    /// How many times coarser the logarithm's errors are than those of rounding it.
    pub coarseness: f64,
}

/// A short stretch on which one polynomial gives the density.
pub struct Cell {
    /// The edge that is nearer to the start.
    pub edge: DoubleDouble,
    pub width: f64,
    pub mass: f64,
    /// `None` if the mass is spread evenly, as it is in a cell of one count.
    pub shape: Option<Box<Shape>>,
}

/// Beyond the last cell, the mass goes as a power of the distance from an origin.
pub struct PowerTail {
    origin: DoubleDouble,
    /// The last edge less the origin.
    reach: f64,
    pub power: f64,
}

impl PowerTail {
    /// The logarithm of a point's distance from the origin, in units of the last edge's.
    #[inline]
    pub fn ln_distance(&self, x: DoubleDouble) -> f64 {
        ln_ratio((x.minus(self.origin) * self.reach.signum()).max(0.0), self.reach.abs())
    }

    /// The point whose distance from the origin is `root` squared times the last edge's. Taking the root twice lets
    /// only the result overflow or underflow.
    #[inline]
    pub fn point(&self, root: f64) -> DoubleDouble {
        self.origin.plus(self.reach * root * root)
    }
}

/// All the cells of a route, and what lies beyond them.
pub struct Covering {
    pub cells: Vec<Cell>,
    /// The outer edge of the last cell.
    pub last: DoubleDouble,
    pub tail: Option<PowerTail>,
    /// The mass of the tail, or 0 if there is none.
    pub tail_mass: f64,
}

/// Covers a route with cells.
pub fn cover(route: Route<'_>) -> Result<Covering, Error> {
    let at = route.start;
    let height = (route.logarithm)(at);
    let mut march = March { route, cells: Vec::new(), at, height, noise: 0.0, failed_error: f64::INFINITY };
    let tail = march.run()?;
    let tail_mass = match &tail {
        Some(tail) => march.mass(march.height, tail.reach.abs()) / tail.power.abs(),
        None => 0.0,
    };
    march.cells.shrink_to_fit();
    Ok(Covering { cells: march.cells, last: march.at, tail, tail_mass })
}

/// The refusal of a law whose cells cannot be computed.
pub fn too_extreme(problem: &str) -> Error {
    Error::parameter(format!("the law is too extreme for a quantile: {problem}"))
}

/// A [`Covering`] that is being built.
struct March<'a> {
    route: Route<'a>,
    cells: Vec<Cell>,
    /// The outer edge so far.
    at: DoubleDouble,
    /// The height at that edge.
    height: f64,
    /// The relative noise that the density has shown, beyond that of rounding its logarithm.
    noise: f64,
    /// The error of the last polynomial that was refused at this edge, or infinity if none was.
    failed_error: f64,
}

impl March<'_> {
    /// Lays all the cells, and gives the power tail that follows them, if one does.
    fn run(&mut self) -> Result<Option<PowerTail>, Error> {
        let Route { end, sign, is_whole, .. } = self.route;
        let mut next_width = self.route.widths[1];
        // How many of the latest cells have followed the end's power.
        let mut pure_cells = 0;
        for _ in 0..100_000 {
            interrupt::poll();
            let left = sign * end.minus(self.at);
            if left <= 0.0 {
                return Ok(None);
            }
            let mut width = next_width.min(left / 2.0);
            if is_whole {
                width = width.floor();
            }
            if is_whole && width < FEW {
                next_width = FEW;
                let last_height = self.push_counts(left.min(FEW));
                if last_height < NIL {
                    return Ok(None);
                }
                continue;
            }
            if !self.fits_in_doubles(width) {
                return self.stop_short(left);
            }

            let cells_before = self.cells.len();
            let height_before = self.height;
            let reach_before = self.power_tail().reach;
            next_width = self.try_cell(width);
            if self.cells.len() == cells_before {
                continue;
            }
            if self.has_died_away(width) {
                return Ok(None);
            }
            let is_pure = self.has_power() && self.follows_power(height_before, reach_before);
            pure_cells = if is_pure { pure_cells + 1 } else { 0 };
            if pure_cells == 2 {
                return Ok(Some(self.power_tail()));
            }
        }
        Err(too_extreme("its density cannot be computed to enough digits"))
    }

    /// Adds a cell of this width if one polynomial fits it, and gives the next width to try.
    fn try_cell(&mut self, width: f64) -> f64 {
        let far_height = self.height_at(width);
        let level = self.level(self.height, width);
        if self.route.dips && level.max(self.level(far_height, width)) < NIL {
            // There is no mass here, but there may be some further on.
            self.push(width, 0.0, None, far_height);
            return 2.0 * width;
        }
        // A difference of masses loses as many digits as the density changes by, so that change is limited.
        let most_change = if level > -60.0 { 3.0 } else { 6.0 };
        if !((far_height - self.height).abs() <= most_change) {
            return width / 2.0;
        }

        let heights: Samples = nodes().map(|s| self.height_at(s * width));
        let [least, greatest] = [f64::min, f64::max].map(|pick| heights.into_iter().fold(far_height, pick));
        let change = greatest - least;
        let series = Series::through(&heights);
        let rounding = 1e-16 * (4.0 + far_height.abs()) * self.route.coarseness;
        let error = if change <= most_change { series.error() } else { f64::NAN };
        // Halving a cell shrinks a true error a thousandfold. A small error that has not shrunk is therefore noise.
        if error < 1e-9 && error > self.failed_error / 16.0 {
            self.noise = self.noise.max(error);
        }
        if !(error <= 8.0 * rounding.max(self.noise)) {
            self.failed_error = error;
            return width / 2.0;
        }

        let (mean, shape) = series.integrated(rounding / 2.0, self.route.is_whole.then_some(width));
        let mass = self.mass(heights[0], width) * mean;
        self.push(width, mass, Some(shape), far_height);
        width * (0.85 * most_change / change).min(2.0)
    }

    /// Adds a cell for each of the next `count` counts, and gives the height of the last.
    fn push_counts(&mut self, count: f64) -> f64 {
        let mut height = 0.0;
        for _ in 0..count as u32 {
            height = self.height_at(0.5);
            self.push(1.0, self.mass(height, 1.0), None, height);
        }
        self.height = self.height_at(0.0);
        height
    }

    /// Adds a cell, and moves to its outer edge.
    fn push(&mut self, width: f64, mass: f64, shape: Option<Shape>, far_height: f64) {
        self.cells.push(Cell { edge: self.at, width, mass, shape: shape.map(Box::new) });
        self.at = self.at.plus(self.route.sign * width);
        self.height = far_height;
        self.failed_error = f64::INFINITY;
    }

    /// Whether a cell of this width neither underflows, nor is lost in rounding its edge, nor overflows.
    fn fits_in_doubles(&self, width: f64) -> bool {
        width > 1e-305 && width > 1e-30 * self.at.rest.abs() && self.at.near.abs() + width < 1e307
    }

    /// Ends the march where the doubles give out, with a distance still `left`. That is no loss if the rest is a
    /// power tail, or far less than 2^-64 of the mass.
    fn stop_short(&self, left: f64) -> Result<Option<PowerTail>, Error> {
        let is_slight = self.cells.last().is_some_and(|cell| cell.mass < 1e-33 * LIFT);
        let is_power = self.has_power() && left < 1e-300 && !self.cells.is_empty();
        if is_slight || is_power {
            Ok(self.has_power().then(|| self.power_tail()))
        } else {
            Err(too_extreme("its scale must be from about 1e-280 to 1e280"))
        }
    }

    /// Whether a cell of this width has no mass here, nor at the end if the density may rise again.
    fn has_died_away(&self, width: f64) -> bool {
        let is_nil = |height| self.level(height, width) < NIL;
        is_nil(self.height) && (!self.route.dips || is_nil((self.route.logarithm)(self.route.end)))
    }

    /// Whether the route can end in a power tail.
    fn has_power(&self) -> bool {
        self.route.power != FASTER && !self.route.is_whole
    }

    /// Whether the density changed across the last cell as the end's power would, to within rounding. The arguments
    /// are the height and the [`PowerTail::reach`] at that cell's inner edge.
    fn follows_power(&self, height_before: f64, reach_before: f64) -> bool {
        let tail = self.power_tail();
        let growth = log(tail.reach / reach_before);
        let departure = self.height - height_before - (tail.power - 1.0) * growth;
        (0.2..2.0).contains(&growth.abs()) && departure.abs() <= 4e-16 * (1.0 + self.height.abs())
    }

    /// The tail from the outer edge on, if the density were a pure power there.
    fn power_tail(&self) -> PowerTail {
        let Route { start, end, power, .. } = self.route;
        let (origin, power) = if end.near.is_finite() { (end, power) } else { (start, -power) };
        PowerTail { origin, reach: self.at.minus(origin), power }
    }

    /// The height at a distance beyond the outer edge.
    fn height_at(&self, distance: f64) -> f64 {
        (self.route.logarithm)(self.at.plus(self.route.sign * distance))
    }

    /// The logarithm of the mass of a flat cell, without the [`LIFT`].
    fn level(&self, height: f64, width: f64) -> f64 {
        height + (log(width) - log(self.route.widths[0]))
    }

    /// The mass of a flat cell. It goes by way of logarithms if a factor would overflow or underflow.
    fn mass(&self, height: f64, width: f64) -> f64 {
        let relative = width / self.route.widths[0] * LIFT;
        if height.abs() < 600.0 && relative.is_normal() {
            exp(height) * relative
        } else {
            exp(self.level(height, width) + log(LIFT))
        }
    }
}
