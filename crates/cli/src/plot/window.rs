//! Choosing the range of values to show, so that a heavy tail does not squeeze the rest into a corner.

use anyhow::{Result, ensure};
use lanefill_compare::Oracle;

use crate::figure::{Axis, Scale};

/// A positive law gets a logarithmic axis if its top decile is this many times as far from the median as
/// its bottom one.
const LOPSIDED: f64 = 10.0;

/// Where quantiles come from.
pub enum Quantiles<'a> {
    True(&'a Oracle),
    Sorted(Vec<f64>),
}

/// How much of the tails to show.
#[derive(Clone, Copy)]
pub struct Reach {
    /// The probability to leave out of a light tail.
    pub tail: f64,
    /// How many interquartile ranges to show of a heavy one, past its quartile.
    pub fence: f64,
}

/// The range to show.
#[derive(Clone, Copy)]
pub struct Window {
    pub scale: Scale,
    pub low: f64,
    pub high: f64,
}

impl Quantiles<'_> {
    /// Those of some draws, less any NaN that a model has returned.
    pub fn of_draws(draws: impl Iterator<Item = f64>) -> Result<Self> {
        let mut sorted: Vec<f64> =
            draws.filter(|x| !x.is_nan()).map(|x| x.clamp(f64::MIN, f64::MAX)).collect();
        ensure!(!sorted.is_empty(), "the draws are all NaN, so there is nothing to plot");
        sorted.sort_by(f64::total_cmp);
        Ok(Self::Sorted(sorted))
    }

    /// Whether they are those of draws that are all whole numbers.
    pub fn are_whole(&self) -> bool {
        matches!(self, Self::Sorted(draws) if draws.iter().all(|x| x.fract() == 0.0 && x.abs() < 1e15))
    }

    fn at(&self, p: f64) -> f64 {
        match self {
            Self::True(oracle) => oracle.quantile(p),
            Self::Sorted(draws) => draws[((p * draws.len() as f64) as usize).min(draws.len() - 1)],
        }
    }

    pub fn window(&self, is_whole: bool, reach: Reach) -> Window {
        let [bottom, median, top] = [0.1, 0.5, 0.9].map(|p| self.at(p));
        let is_positive = self.at(reach.tail) >= 0.0 && self.at(0.02) > 1e-300;
        if !is_whole && is_positive && bottom < median && top - median > LOPSIDED * (median - bottom) {
            let [low, high] = ends(|p| self.at(p).max(f64::MIN_POSITIVE).ln(), reach).map(f64::exp);
            // The round trip through the logarithm must not lose the draws at the ends.
            return Window { scale: Scale::Log, low: low * (1.0 - 1e-12), high: high * (1.0 + 1e-12) };
        }
        let [low, high] = ends(|p| self.at(p), reach);
        if is_whole {
            Window { scale: Scale::Whole, low: low.floor() - 0.5, high: high.ceil() + 0.5 }
        } else {
            Window { scale: Scale::Linear, low, high }
        }
    }
}

/// The low and the high end for a quantile function.
fn ends(quantile: impl Fn(f64) -> f64, reach: Reach) -> [f64; 2] {
    let spread = quantile(0.75) - quantile(0.25);
    [-1.0, 1.0].map(|sign: f64| {
        // Mirrored for the low end, so that both tails point up.
        let beyond = |p: f64| sign * quantile(if sign < 0.0 { p } else { 1.0 - p });
        let (median, shoulder, far, limit) = (beyond(0.5), beyond(0.02), beyond(reach.tail), beyond(1e-12));
        let is_heavy = beyond(0.0005) - shoulder > 1.5 * (shoulder - median);
        let fence = beyond(0.25) + reach.fence * spread;
        sign * if is_heavy && spread > 0.0 && fence < far {
            fence
        } else if limit - far <= 0.25 * (far - median) {
            // The support ends nearby, so show its end.
            limit
        } else {
            far
        }
    })
}

impl Window {
    /// An axis from end to end.
    pub fn tight_axis(self) -> Axis {
        Axis::new("", self.scale, self.low, self.high)
    }

    /// An axis with a little room at each end.
    pub fn axis(self, name: String) -> Axis {
        let tight = self.tight_axis();
        let (low, high) = (tight.low(), tight.high());
        if self.scale == Scale::Log {
            let room = tight.value(0.02) / low;
            return Axis::new(name + " (log scale)", self.scale, low / room, high * room);
        }
        let room = 0.02 * high - 0.02 * low;
        Axis::new(name, self.scale, low - room, high + room)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn window(law: &str) -> Window {
        let oracle = Oracle::of(&law.parse().unwrap()).unwrap();
        Quantiles::True(&oracle).window(false, Reach { tail: 1e-4, fence: 4.0 })
    }

    #[test]
    fn a_heavy_tail_is_cut_or_made_logarithmic() {
        let cauchy = window("cauchy");
        assert!((cauchy.low + 9.0).abs() < 1e-9 && (cauchy.high - 9.0).abs() < 1e-9);
        assert_eq!(window("pareto(0.5)").scale, Scale::Log);
        assert_eq!(window("exponential").scale, Scale::Linear);
    }

    #[test]
    fn a_distant_mode_and_the_ends_of_the_support_are_shown() {
        assert!(window("mixture([0.9, 0.1], [normal, normal(50)])").high > 52.0);
        let uniform = window("uniform");
        assert!(uniform.low < 1e-9 && uniform.high > 1.0 - 1e-9);
    }
}
