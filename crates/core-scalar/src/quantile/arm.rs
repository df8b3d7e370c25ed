//! A density's mass on one side of a starting point: the mass up to any point, and the point for any mass.
//!
//! [`super::march`] cuts that side into cells. An [`Arm`] holds the cells with their running sums. Mass *within* a
//! point lies between it and the start, and mass *beyond* it lies further out.

use libm::{exp, expm1, log, log1p, pow};

use super::cell::Shape;
use super::march::{Cell, Covering, LIFT, PowerTail, Route, cover, too_extreme};
use crate::Error;
use crate::numeric::double_double::DoubleDouble;
use crate::numeric::sum::running_sums;

/// One side of a density.
pub struct Arm {
    /// 1 if the arm goes up from its start, and −1 if it goes down.
    sign: f64,
    cells: Vec<Cell>,
    /// The mass within each edge.
    within: Vec<f64>,
    /// The mass beyond each edge.
    beyond: Vec<f64>,
    /// The outer edge of the last cell.
    last: DoubleDouble,
    tail: Option<PowerTail>,
}

impl Arm {
    pub fn new(route: Route<'_>) -> Result<Self, Error> {
        let sign = route.sign;
        let Covering { cells, last, tail, tail_mass } = cover(route)?;
        let masses = || cells.iter().map(|cell| cell.mass);
        let within = running_sums([0.0].into_iter().chain(masses()));
        let mut beyond = running_sums([tail_mass].into_iter().chain(masses().rev()));
        beyond.reverse();
        if !beyond[0].is_finite() {
            return Err(too_extreme("its density overflows"));
        }
        Ok(Self { sign, cells, within, beyond, last, tail })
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
            let exponent = self.tail.as_ref().map_or(0.0, exponent);
            let rest = self.beyond[len];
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

    /// The point that lies `mass` past the edge with this index. In the power tail, the mass `beyond` it fixes it.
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

    /// The logarithm of the density's integral, for a mass in an arm's units. `unit` is the width of a unit of mass.
    pub fn logarithm_of(mass: f64, unit: f64) -> f64 {
        log(mass / LIFT) + log(unit)
    }
}
