//! The CDF of a table of weights.

use std::sync::Arc;

use super::cdf::{Cdf, Facts, Restricted, reaches};
use crate::base::interrupt::poll_at_step;
use crate::numeric::sum::running_sums;

struct Atoms {
    /// The values that have any weight, rising.
    values: Vec<f64>,
    /// The probability of the values before each index, and of those from it on.
    tails: [Vec<f64>; 2],
    is_whole: bool,
}

/// The law of the atoms that lie in an interval, or `None` if none of them has any weight.
pub fn restrict(
    weights: &[f64],
    values: &[f64],
    is_whole: bool,
    [low, high]: [f64; 2],
) -> Option<Restricted> {
    let atom = |(i, &weight): (usize, &f64)| (values.get(i).copied().unwrap_or(i as f64), weight);
    let is_kept = |&(x, weight): &(f64, f64)| weight > 0.0 && low <= x && x <= high;
    let mut atoms: Vec<(f64, f64)> = weights.iter().enumerate().map(atom).filter(is_kept).collect();
    let mut comparisons = 0;
    atoms.sort_by(|a, b| {
        comparisons += 1;
        poll_at_step(comparisons);
        a.0.total_cmp(&b.0)
    });
    let exponent = libm::ilogb(atoms.iter().map(|atom| atom.1).reduce(f64::max)?);
    let masses = || atoms.iter().map(|atom| libm::scalbn(atom.1, -exponent));
    let mut tails = [
        running_sums([0.0].into_iter().chain(masses())),
        running_sums([0.0].into_iter().chain(masses().rev())),
    ];
    let total = tails[0][atoms.len()];
    for sums in &mut tails {
        let all = sums[atoms.len()];
        sums.iter_mut().for_each(|sum| *sum /= all);
    }
    tails[1].reverse();
    let cdf = Arc::new(Atoms { values: atoms.iter().map(|atom| atom.0).collect(), tails, is_whole });
    Some(Restricted {
        cdf: Ok(cdf),
        ln_mass: libm::log(total) + f64::from(exponent) * std::f64::consts::LN_2,
    })
}

impl Cdf for Atoms {
    fn facts(&self) -> Facts {
        let support = [self.values[0], self.values[self.values.len() - 1]];
        Facts {
            support,
            top: support[1],
            is_whole: self.is_whole,
            is_smooth: self.values.len() == 1,
            has_breaks: true,
            u_error: 0.0,
        }
    }

    fn tail(&self, x: f64, upper: bool) -> f64 {
        self.tails[usize::from(upper)][self.values.partition_point(|&value| value <= x)]
    }

    fn inverse(&self, p: f64, upper: bool, _: Option<[f64; 2]>) -> f64 {
        self.values[self.tails[usize::from(upper)][1..].partition_point(|&tail| !reaches(tail, p, upper))]
    }

    fn breaks(&self, x: f64) -> [f64; 2] {
        let (up_to_x, above_x) = self.values.split_at(self.values.partition_point(|&value| value <= x));
        [*up_to_x.last().unwrap_or(&f64::NEG_INFINITY), *above_x.first().unwrap_or(&f64::INFINITY)]
    }
}
