//! Bins at a law's quantiles, and finding a draw's bin quickly.

use crate::Oracle;

/// The most bins between the tails.
const BULK: u64 = 256;

/// The number of equal cells that point into the bins.
const CELLS: usize = 1 << 13;

/// How far rounding to an element type may move a correct draw.
#[derive(Clone, Copy)]
pub struct Rounding {
    relative: f64,
    absolute: f64,
    /// The largest finite value.
    pub top: f64,
}

impl Rounding {
    pub fn of<T>() -> Self {
        if size_of::<T>() == 4 {
            Self { relative: 2.0 * f64::from(f32::EPSILON), absolute: 1e-44, top: f32::MAX.into() }
        } else {
            // Near underflow it is the oracles that lose digits.
            Self { relative: 2.0 * f64::EPSILON, absolute: 1e-305, top: f64::MAX }
        }
    }

    /// Two to four units in the last place of x.
    pub fn at(self, x: f64) -> f64 {
        (x.abs() * self.relative).max(self.absolute)
    }
}

/// The upper end of a bin.
#[derive(Clone, Copy)]
pub struct Edge {
    pub x: f64,
    /// P(X ≤ x).
    pub below: f64,
    /// How much probability rounding may move across it.
    pub slack: f64,
    /// Whether it is at a far quantile.
    pub in_tail: bool,
}

pub struct Bins {
    /// They rise, and the last is at infinity.
    pub edges: Vec<Edge>,
    ends: Vec<f64>,
    start: f64,
    cells_per_unit: f64,
    /// For each cell, the number of edges in the cells before it.
    guide: Vec<u16>,
}

impl Bins {
    pub fn new(oracle: &Oracle, draws: u64, rounding: Rounding, grain: f64) -> Self {
        let count = (draws / 1000).min(BULK);
        let bulk = (1..count).map(|k| (k as f64 / count as f64, false));
        let far = (3..=draws.ilog10() as i32 + 1).map(|digits| 10f64.powi(-digits));
        let mut edges = Vec::new();
        for (p, in_tail) in bulk.chain(far.flat_map(|q| [(q, true), (1.0 - q, true)])) {
            // An atom must lie clear of the edge: below it, or above it in the lower tail.
            let quantile = oracle.quantile(p);
            let x = quantile + rounding.at(quantile) * if in_tail && p < 0.5 { -2.0 } else { 2.0 };
            let slack = oracle.cdf(x + rounding.at(x)) - oracle.cdf(x - rounding.at(x));
            if x.abs() < rounding.top {
                edges.push(Edge { x, below: oracle.cdf(x), slack: slack.abs() + grain, in_tail });
            }
        }
        edges.sort_by(|a, b| a.x.total_cmp(&b.x).then(b.in_tail.cmp(&a.in_tail)));
        edges.dedup_by_key(|edge| edge.x);
        edges.push(Edge { x: f64::INFINITY, below: 1.0, slack: 0.0, in_tail: false });

        let (start, end) = (oracle.quantile(0.003), oracle.quantile(0.997));
        let cells_per_unit = (CELLS as f64 / 2.0 / (end / 2.0 - start / 2.0)).min(f64::MAX);
        let ends = edges.iter().map(|edge| edge.x).collect();
        let mut bins = Self { edges, ends, start, cells_per_unit, guide: Vec::new() };
        let finite = &bins.ends[..bins.ends.len() - 1];
        bins.guide =
            (0..=CELLS).map(|cell| finite.partition_point(|&x| bins.cell(x) < cell) as u16).collect();
        bins
    }

    #[inline]
    fn cell(&self, x: f64) -> usize {
        (((x - self.start) * self.cells_per_unit) as i32).clamp(0, CELLS as i32 - 1) as usize
    }

    /// The first bin whose edge is at or above x.
    #[inline]
    pub fn find(&self, x: f64) -> usize {
        let cell = self.cell(x);
        let (first, last) = (usize::from(self.guide[cell]), usize::from(self.guide[cell + 1]));
        if last - first <= 1 {
            return first + usize::from(self.ends[first] < x);
        }
        first + self.ends[first..last].partition_point(|&end| end < x)
    }

    /// Each bin's probability.
    pub fn probabilities(&self) -> impl Iterator<Item = f64> {
        let before = std::iter::once(0.0).chain(self.edges.iter().map(|edge| edge.below));
        self.edges.iter().zip(before).map(|(edge, before)| (edge.below - before).max(0.0))
    }
}
