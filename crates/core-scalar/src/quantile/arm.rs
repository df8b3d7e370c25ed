//! A density's mass on one side of a starting point, cell by cell outwards.
//!
//! A cell is as wide as its polynomial allows, and at most half of what is left before a finite end. Cells stop where
//! the rest underflows, or where the density has become a pure power, whose tail has a formula.

use libm::{exp, expm1, log, log1p, pow};

use super::cell::{Samples, Series, Shape, nodes};
use super::density::{FASTER, ln_ratio};
use crate::Error;
use crate::base::interrupt;
use crate::numeric::double_double::DoubleDouble;
use crate::numeric::sum::running_sums;

/// Masses are in units that leave room below the least probability.
const LIFT: f64 = (1u128 << 100) as f64;
/// The logarithm of a mass that no double can tell from 0.
const NIL: f64 = -760.0;
/// Up to this many counts are summed one by one.
const FEW: f64 = 32.0;

/// The stretch that an [`Arm`] covers.
pub struct Route<'a> {
    /// The density's logarithm, which is about 0 at the start.
    pub logarithm: &'a dyn Fn(DoubleDouble) -> f64,
    pub start: DoubleDouble,
    pub end: DoubleDouble,
    /// 1 to go up, and −1 to go down.
    pub sign: f64,
    /// The end's power.
    pub power: f64,
    /// The width of a unit of mass, and the first width to try.
    pub widths: [f64; 2],
    pub is_whole: bool,
    pub dips: bool,
}

struct Cell {
    edge: DoubleDouble,
    width: f64,
    mass: f64,
    /// Most cells of a law of counts are single ones, which are flat.
    shape: Option<Box<Shape>>,
}

/// Beyond the last cell, the mass goes as a power of the distance from an origin.
struct PowerTail {
    origin: DoubleDouble,
    /// The last edge less the origin.
    reach: f64,
    power: f64,
}

impl PowerTail {
    /// The logarithm of a point's distance from the origin, in units of the last edge's.
    fn ln_distance(&self, x: DoubleDouble) -> f64 {
        ln_ratio((x.minus(self.origin) * self.reach.signum()).max(0.0), self.reach.abs())
    }

    /// The point whose distance from the origin is `root` squared times the last edge's. Taking the root twice lets
    /// only the result overflow or underflow.
    fn point(&self, root: f64) -> DoubleDouble {
        self.origin.plus(self.reach * root * root)
    }
}

pub struct Arm {
    sign: f64,
    cells: Vec<Cell>,
    /// The mass within each edge, and beyond it.
    within: Vec<f64>,
    beyond: Vec<f64>,
    last: DoubleDouble,
    tail: Option<PowerTail>,
}

/// An arm that is being built.
struct March<'a> {
    route: Route<'a>,
    cells: Vec<Cell>,
    /// The outer edge so far, and the density's logarithm there.
    at: DoubleDouble,
    height: f64,
    /// The relative noise that the density has shown, beyond that of rounding its logarithm.
    noise: f64,
    /// The error of the last try, if that failed.
    failure: f64,
}

fn too_extreme(problem: &str) -> Error {
    Error::parameter(format!("the law is too extreme for a quantile: {problem}"))
}

impl March<'_> {
    /// The logarithm of the mass of a width at a height.
    fn level(&self, height: f64, width: f64) -> f64 {
        height + (log(width) - log(self.route.widths[0]))
    }

    fn mass(&self, height: f64, width: f64) -> f64 {
        let relative = width / self.route.widths[0] * LIFT;
        match height.abs() < 600.0 && relative.is_normal() {
            true => exp(height) * relative,
            false => exp(self.level(height, width) + log(LIFT)),
        }
    }

    fn push(&mut self, width: f64, mass: f64, shape: Option<Shape>, height: f64) {
        self.cells.push(Cell { edge: self.at, width, mass, shape: shape.map(Box::new) });
        (self.at, self.height, self.failure) = (self.at.plus(self.route.sign * width), height, f64::INFINITY);
    }

    fn height_at(&self, distance: f64) -> f64 {
        (self.route.logarithm)(self.at.plus(self.route.sign * distance))
    }

    /// Adds a cell of this width if it can, and gives the next width to try.
    fn attempt(&mut self, width: f64) -> f64 {
        let (far, level) = (self.height_at(width), self.level(self.height, width));
        if self.route.dips && level.max(self.level(far, width)) < NIL {
            self.push(width, 0.0, None, far);
            return 2.0 * width;
        }
        // A difference of masses loses as many digits as the density changes by.
        let most = if level > -60.0 { 3.0 } else { 6.0 };
        if !((far - self.height).abs() <= most) {
            return width / 2.0;
        }
        let heights: Samples = nodes().map(|s| self.height_at(s * width));
        let [least, greatest] = [f64::min, f64::max].map(|pick| heights.into_iter().fold(far, pick));
        let (series, rounding) = (Series::through(&heights), 1e-16 * (4.0 + far.abs()));
        let error = if greatest - least <= most { series.error() } else { f64::NAN };
        // Halving a cell shrinks a true error a thousandfold, and leaves noise as it is.
        if error < 1e-9 && error > self.failure / 16.0 {
            self.noise = self.noise.max(error);
        }
        if !(error <= 8.0 * rounding.max(self.noise)) {
            self.failure = error;
            return width / 2.0;
        }
        let (mean, shape) = series.integrated(rounding / 2.0, self.route.is_whole.then_some(width));
        self.push(width, self.mass(heights[0], width) * mean, Some(shape), far);
        width * (0.85 * most / (greatest - least)).min(2.0)
    }

    /// Adds single counts, and gives the level of the last.
    fn singly(&mut self, count: f64) -> f64 {
        let mut height = 0.0;
        for _ in 0..count as u32 {
            height = self.height_at(0.5);
            self.push(1.0, self.mass(height, 1.0), None, height);
        }
        self.height = self.height_at(0.0);
        height
    }

    /// The tail from the outer edge on, if the density were a pure power there.
    fn power_tail(&self) -> PowerTail {
        let Route { start, end, power, .. } = self.route;
        let (origin, power) = if end.near.is_finite() { (end, power) } else { (start, -power) };
        PowerTail { origin, reach: self.at.minus(origin), power }
    }

    /// Lays all the cells, and tells whether a power tail follows them.
    fn run(&mut self) -> Result<bool, Error> {
        let Route { end, sign, power, is_whole, dips, widths: [_, mut step], .. } = self.route;
        let (has_power, mut pure_cells) = (power != FASTER && !is_whole, 0);
        for _ in 0..100_000 {
            interrupt::poll();
            let (left, before) =
                (sign * end.minus(self.at), (self.cells.len(), self.height, self.power_tail().reach));
            let width = if is_whole { step.min(left / 2.0).floor() } else { step.min(left / 2.0) };
            if left <= 0.0 {
                return Ok(false);
            } else if is_whole && width < FEW {
                step = FEW;
                if self.singly(left.min(FEW)) < NIL {
                    return Ok(false);
                }
                continue;
            } else if !(width > 1e-305
                && width > 1e-30 * self.at.rest.abs()
                && self.at.near.abs() + width < 1e307)
            {
                // Doubles end here. That is no loss if the rest is a power, or far less than 2^-64.
                let is_slight = self.cells.last().is_some_and(|cell| cell.mass < 1e-33 * LIFT);
                return match is_slight || has_power && left < 1e-300 && !self.cells.is_empty() {
                    true => Ok(has_power),
                    false => Err(too_extreme("its scale must be from about 1e-280 to 1e280")),
                };
            }
            step = self.attempt(width);
            if self.cells.len() == before.0 {
                continue;
            }
            let is_nil = |height| self.level(height, width) < NIL;
            if is_nil(self.height) && (!dips || is_nil((self.route.logarithm)(end))) {
                return Ok(false);
            }
            let tail = self.power_tail();
            let growth = log(tail.reach / before.2);
            let departure = self.height - before.1 - (tail.power - 1.0) * growth;
            let is_pure =
                (0.2..2.0).contains(&growth.abs()) && departure.abs() <= 4e-16 * (1.0 + self.height.abs());
            pure_cells = if has_power && is_pure { pure_cells + 1 } else { 0 };
            if pure_cells == 2 {
                return Ok(true);
            }
        }
        Err(too_extreme("its density cannot be computed to enough digits"))
    }
}

impl Arm {
    pub fn new(route: Route<'_>) -> Result<Self, Error> {
        let (sign, at, height) = (route.sign, route.start, (route.logarithm)(route.start));
        let mut march = March { route, cells: Vec::new(), at, height, noise: 0.0, failure: f64::INFINITY };
        let tail = march.run()?.then(|| march.power_tail());
        let rest =
            tail.as_ref().map_or(0.0, |tail| march.mass(march.height, tail.reach.abs()) / tail.power.abs());
        march.cells.shrink_to_fit();
        let masses = || march.cells.iter().map(|cell| cell.mass);
        let within = running_sums([0.0].into_iter().chain(masses()));
        let mut beyond = running_sums([rest].into_iter().chain(masses().rev()));
        beyond.reverse();
        if !beyond[0].is_finite() {
            return Err(too_extreme("its density overflows"));
        }
        Ok(Self { sign, cells: march.cells, within, beyond, last: march.at, tail })
    }

    /// The whole mass.
    pub fn mass(&self) -> f64 {
        self.beyond[0]
    }

    /// The masses within a point of this side, and beyond it.
    pub fn split(&self, x: DoubleDouble) -> [f64; 2] {
        let len = self.cells.len();
        if self.sign * x.minus(self.last) >= 0.0 {
            let exponent = |tail: &PowerTail| tail.power * tail.ln_distance(x);
            let (exponent, rest) = (self.tail.as_ref().map_or(0.0, exponent), self.beyond[len]);
            return [self.within[len] - rest * expm1(exponent), rest * exp(exponent)];
        }
        let i = self.cells.partition_point(|cell| self.sign * x.minus(cell.edge) >= 0.0).saturating_sub(1);
        let Some(cell) = self.cells.get(i) else { return [0.0; 2] };
        let share = cell
            .shape
            .as_deref()
            .unwrap_or(&Shape::default())
            .share(self.sign * x.minus(cell.edge) / cell.width);
        let beyond =
            if share == 0.0 { self.beyond[i] } else { self.beyond[i + 1] + cell.mass * (1.0 - share) };
        [self.within[i] + cell.mass * share, beyond]
    }

    /// The point with this mass beyond it.
    pub fn leaving(&self, mass: f64) -> DoubleDouble {
        let i = self.beyond.partition_point(|&beyond| beyond >= mass).saturating_sub(1);
        self.point(i, self.beyond[i] - mass, mass)
    }

    /// The point with this mass within it.
    pub fn taking(&self, mass: f64) -> DoubleDouble {
        let i = self.within.partition_point(|&within| within <= mass).saturating_sub(1);
        self.point(i, mass - self.within[i], (self.mass() - mass).max(0.0))
    }

    /// [`Self::taking`] for a mass so small that subtracting it from the whole would lose its digits.
    pub fn taking_little(&self, mass: f64) -> DoubleDouble {
        let last = self.cells.len();
        match &self.tail {
            Some(tail) if mass >= self.within[last] => {
                let share_of_tail = ((mass - self.within[last]) / self.beyond[last]).min(1.0);
                tail.point(exp(log1p(-share_of_tail) * 0.5 / tail.power))
            }
            _ => self.taking(mass),
        }
    }

    /// The point with some mass between it and an edge, and some `beyond` it.
    fn point(&self, edge: usize, mass: f64, beyond: f64) -> DoubleDouble {
        match (self.cells.get(edge), &self.tail) {
            (Some(cell), _) => cell.edge.plus(
                self.sign
                    * cell.width
                    * cell.shape.as_deref().unwrap_or(&Shape::default()).position(mass / cell.mass),
            ),
            (None, Some(tail)) => tail.point(pow(beyond / self.beyond[edge], 0.5 / tail.power)),
            (None, None) => self.last,
        }
    }

    /// The logarithm of a mass, as an integral of the density.
    pub fn logarithm_of(mass: f64, unit: f64) -> f64 {
        log(mass / LIFT) + log(unit)
    }
}
