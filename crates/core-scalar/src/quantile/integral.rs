//! The CDF of a [`Density`] on an interval.

use std::sync::Arc;

use super::arm::Arm;
use super::cdf::{Cdf, Facts, Restricted, reaches};
use super::density::{Density, Form, Known};
use super::march::Route;
use crate::Error;
use crate::numeric::double_double::DoubleDouble;

/// Past this size, the rounding of a density's logarithm would show in its quantiles.
const DEEPEST: f64 = 2000.0;
/// A probability below this loses too many digits in its complement for a quantile to meet its error bound.
const SLIGHT: f64 = 1.0 / 1024.0;

struct Integral {
    start: DoubleDouble,
    /// The arm that goes down, and the one that goes up.
    arms: [Arm; 2],
    total: f64,
    form: Form,
    facts: Facts,
}

/// A density restricted to an interval, or `None` if the interval holds none of its support.
pub fn restrict(density: &Density, [low, high]: [f64; 2]) -> Option<Restricted> {
    let form = density.form;
    let is_whole = density.form == Form::Whole;
    let own = density.support.map(|end| form.value(end.into()));
    let bounds = if is_whole { [low.ceil(), high.floor()] } else { [low, high] };
    let support = [own[0].max(bounds[0]), own[1].min(bounds[1])];
    if !(support[0] < support[1] || is_whole && support[0] == support[1] && support[0].is_finite()) {
        return None;
    }
    let is_cut = [0, 1].map(|side| support[side] != own[side]);
    let ends = [0, 1]
        .map(|side| if is_cut[side] { form.point(support[side]) } else { density.support[side].into() });
    let mut middle = DoubleDouble::from(density.centre);
    if middle.minus(ends[0]) < 0.0 {
        middle = ends[0];
    } else if middle.minus(ends[1]) > 0.0 {
        middle = ends[1];
    }
    let from_centre = |x: DoubleDouble| (density.logarithm)(x, density.centre);
    for end in ends.into_iter().filter(|_| density.dips) {
        middle = if from_centre(end) > from_centre(middle) + 1.0 { end } else { middle };
    }
    let base = (density.logarithm)(middle, middle.near);
    let depth = from_centre(middle);
    if !(base.abs() <= if is_whole { 1e3 * DEEPEST } else { DEEPEST }) {
        let rule = format!("the interval must reach where the density is at least e^-{DEEPEST} of its peak");
        let cdf = Err(Error::parameter(format!("the law is too extreme for a quantile: {rule}")));
        return Some(Restricted { cdf, ln_mass: depth.max(f64::MIN) });
    }
    // The count k is treated as the cell from k − 1/2 to k + 1/2.
    let margin = if is_whole { 0.5 } else { 0.0 };
    let length = ends[1].minus(ends[0]);
    let start = middle.plus(-margin);
    let mut step = density.spread.min(length);
    let logarithm = &|x| (density.logarithm)(x, middle.near) - base;
    let inwards = if middle.minus(ends[0]) < ends[1].minus(middle) { 1.0 } else { -1.0 };
    while !is_whole && step > 0.0 && step.is_finite() && !(logarithm(start.plus(inwards * step / 2.0)) > -3.0)
    {
        step /= 4.0;
    }
    let unit = if is_whole { 1.0 } else { step };
    let arm = |side: usize, sign: f64| {
        let end = ends[side].plus(sign * margin);
        let power = if is_cut[side] { 1.0 } else { density.powers[side] };
        Arm::new(Route {
            logarithm,
            start,
            end,
            sign,
            power,
            widths: [unit, step],
            is_whole,
            dips: density.dips,
            coarseness: density.coarseness,
        })
    };
    let mut ln_mass = depth;
    let cdf = arm(0, -1.0).and_then(|down| Ok([down, arm(1, 1.0)?])).map(|arms| {
        let total = arms[0].mass() + arms[1].mass();
        ln_mass += Arm::logarithm_of(total, unit);
        let top = if density.known == Some(Known::Uniform) && !is_cut[1] {
            support[1].next_down()
        } else {
            support[1]
        };
        let facts = Facts { support, top, is_whole, is_smooth: true, has_breaks: false, u_error: 0.0 };
        Arc::new(Integral { start, arms, total, form, facts }) as _
    });
    Some(Restricted { cdf, ln_mass })
}

impl Cdf for Integral {
    fn facts(&self) -> Facts {
        self.facts
    }

    fn tail(&self, x: f64, upper: bool) -> f64 {
        let [low, high] = self.facts.support;
        if x < low || x >= high || x == low && !self.facts.is_whole || x == f64::NEG_INFINITY {
            return f64::from((x >= high) != upper);
        }
        let y = if self.facts.is_whole { DoubleDouble::sum(x.floor(), 0.5) } else { self.form.point(x) };
        let is_above = y.minus(self.start) >= 0.0;
        let [within, beyond] = self.arms[usize::from(is_above)].split(y);
        (if is_above == upper { beyond } else { self.arms[usize::from(upper)].mass() + within }) / self.total
    }

    fn inverse(&self, p: f64, upper: bool, _: Option<[f64; 2]>) -> f64 {
        let own = &self.arms[usize::from(upper)];
        let other = &self.arms[usize::from(!upper)];
        let mass = p * self.total;
        let y = match mass <= own.mass() {
            true => own.leaving(mass),
            false if p < SLIGHT => other.taking_little(mass - own.mass()),
            false => other.taking(mass - own.mass()),
        };
        let [low, high] = self.facts.support;
        if !self.facts.is_whole {
            return self.form.value(y).clamp(low, high);
        }
        let k = y.near.round().clamp(low, high);
        let is_reached = |k| reaches(self.tail(k, upper), p, upper);
        // Only a point that is about half-way between two counts can have been rounded the wrong way.
        match y.minus(k) {
            ..-0.49 if is_reached(k - 1.0) => k - 1.0,
            0.49.. if !is_reached(k) => k + 1.0,
            _ => k,
        }
    }
}
