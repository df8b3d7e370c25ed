//! The tests of one coordinate.
//!
//! A draw's *normal score* is the normal quantile of the middle of its bin's probability. Scores are
//! bounded, so their moments and correlations can be tested for any law, however heavy its tails.

use statrs::distribution::{ContinuousCDF, Normal};

use super::bins::{Bins, Rounding};
use super::{Finding, TestKind, significance};
use crate::Oracle;

/// Neighbours, and successive words of one lane in `f64` and in `f32`.
const LAGS: [usize; 4] = [1, 2, 8, 16];

/// The least expected count in a bin of the chi-square test.
const LEAST_EXPECTED: f64 = 500.0;

/// A function of the bin, less its mean.
struct Score {
    values: Vec<f64>,
    variance: f64,
    largest: f64,
    /// How far rounding may move its mean.
    slack: f64,
}

impl Score {
    fn new(bins: &Bins, values: impl Iterator<Item = f64>) -> Self {
        let mean_of =
            |values: &[f64], power| bins.probabilities().zip(values).map(|(p, x)| p * x.powi(power)).sum();
        let mut values: Vec<f64> = values.collect();
        let mean: f64 = mean_of(&values, 1);
        values.iter_mut().for_each(|x| *x -= mean);
        let slack =
            values.windows(2).zip(&bins.edges).map(|(pair, edge)| (pair[1] - pair[0]).abs() * edge.slack);
        let largest = values.iter().fold(0.0, |most: f64, x| most.max(x.abs()));
        Self { variance: mean_of(&values, 2), largest, slack: slack.sum::<f64>() + 1e-12, values }
    }
}

pub struct Marginal {
    oracle: Oracle,
    rounding: Rounding,
    grain: f64,
    bins: Bins,
    /// The first four Hermite polynomials of the normal score.
    scores: [Score; 4],
    /// The first two of those, for each bin.
    serial_scores: Vec<[f32; 2]>,
}

/// What some draws of one coordinate add up to.
pub struct Counts {
    bins: Vec<u64>,
    nans: u64,
    least: f64,
    greatest: f64,
    /// The number of products and their sum: for the scores at each lag, then for their squares at lag 1.
    serial: [(u64, f64); LAGS.len() + 1],
}

impl Counts {
    pub fn add(&mut self, other: &Self) {
        self.bins.iter_mut().zip(&other.bins).for_each(|(own, other)| *own += other);
        self.nans += other.nans;
        (self.least, self.greatest) = (self.least.min(other.least), self.greatest.max(other.greatest));
        self.serial
            .iter_mut()
            .zip(other.serial)
            .for_each(|(own, other)| *own = (own.0 + other.0, own.1 + other.1));
    }
}

fn lagged(scores: &[f32], lag: usize) -> (u64, f64) {
    let later = scores.get(lag..).unwrap_or_default().as_chunks::<16>().0;
    let mut sums = [0.0; 16];
    for (a, b) in scores.as_chunks::<16>().0.iter().zip(later) {
        (0..16).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    (16 * later.len() as u64, sums.into_iter().map(f64::from).sum())
}

impl Marginal {
    pub fn new(oracle: Oracle, draws: u64, rounding: Rounding, grain: f64) -> Self {
        let bins = Bins::new(&oracle, draws, rounding, grain);
        let middles = bins.edges.iter().zip(bins.probabilities()).map(|(edge, p)| edge.below - p / 2.0);
        let z: Vec<f64> =
            middles.map(|u| Normal::standard().inverse_cdf(u.clamp(1e-4, 1.0 - 1e-4))).collect();
        let hermite: [fn(f64) -> f64; 4] =
            [|z| z, |z| z * z, |z| z * (z * z - 3.0), |z| z * z * (z * z - 6.0)];
        let scores = hermite.map(|polynomial| Score::new(&bins, z.iter().copied().map(polynomial)));
        let serial_scores = (0..z.len()).map(|bin| [0, 1].map(|k| scores[k].values[bin] as f32)).collect();
        Self { oracle, rounding, grain, bins, scores, serial_scores }
    }

    pub fn count(&self, draws: &[f64]) -> Counts {
        let (mut bins, mut nans) = (vec![0; self.bins.edges.len()], 0);
        let (mut least, mut greatest) = (f64::INFINITY, f64::NEG_INFINITY);
        let (mut scores, mut squares) = (vec![0.0; draws.len()], vec![0.0; draws.len()]);
        for ((&x, score), square) in draws.iter().zip(&mut scores).zip(&mut squares) {
            let bin = self.bins.find(x);
            bins[bin] += 1;
            [*score, *square] = self.serial_scores[bin];
            if !(least <= x && x <= greatest) {
                (least, greatest, nans) = (least.min(x), greatest.max(x), nans + u64::from(x.is_nan()));
            }
        }
        let serial = std::array::from_fn(|k| {
            LAGS.get(k).map_or_else(|| lagged(&squares, 1), |&lag| lagged(&scores, lag))
        });
        Counts { bins, nans, least, greatest, serial }
    }

    pub fn findings(&self, counts: &Counts) -> Vec<Finding> {
        let n = counts.bins.iter().sum::<u64>() as f64;
        let mut findings = vec![self.fit(counts, n), self.extremes(counts, n)];
        findings.extend(self.moments(counts, n).chain(self.tails(counts, n)).chain(self.serial(counts)));
        findings
    }

    fn fit(&self, counts: &Counts, n: f64) -> Finding {
        let (mut statistic, mut cells) = (0.0, 0);
        let (mut observed, mut start, mut start_slack) = (0, 0.0, 0.0);
        for (edge, count) in self.bins.edges.iter().zip(&counts.bins) {
            observed += count;
            let expected = n * (edge.below - start);
            if expected >= LEAST_EXPECTED && n * (1.0 - edge.below) >= LEAST_EXPECTED
                || edge.x == f64::INFINITY
            {
                let gap = (observed as f64 - expected).abs() - n * (start_slack + edge.slack);
                statistic += gap.max(0.0).powi(2) / expected;
                (cells, observed, start, start_slack) = (cells + 1, 0, edge.below, edge.slack);
            }
        }
        let detail = format!("chi-square {statistic:.1} on {} degrees of freedom", cells - 1);
        Finding { kind: TestKind::Fit, detail, p_value: significance::of_chi_square(statistic, cells - 1) }
    }

    fn extremes(&self, &Counts { nans, least, greatest, .. }: &Counts, n: f64) -> Finding {
        let inwards = |x: f64, sign: f64| {
            // A draw that has overflowed stands for all that lies beyond.
            let x = x.clamp(-self.rounding.top, self.rounding.top);
            self.oracle.cdf(if x == sign * self.rounding.top {
                sign * f64::INFINITY
            } else {
                x + sign * self.rounding.at(x)
            })
        };
        let chance = inwards(least, 1.0).min(1.0 - inwards(greatest, -1.0)) + self.grain;
        let (detail, p_value) = match nans {
            0 => (format!("from {least:.6e} to {greatest:.6e}"), (2.0 * n * chance).clamp(0.0, 1.0)),
            _ => (format!("{nans} draws are NaN"), 0.0),
        };
        Finding { kind: TestKind::Extremes, detail, p_value }
    }

    fn moments(&self, counts: &Counts, n: f64) -> impl Iterator<Item = Finding> {
        self.scores.iter().zip(["mean", "variance", "skewness", "kurtosis"]).map(move |(score, name)| {
            let sum: f64 = score.values.iter().zip(&counts.bins).map(|(x, &count)| x * count as f64).sum();
            let errors = sum / (n * score.variance).sqrt().max(1e-3);
            let p_value =
                significance::of_sum(sum.abs() - n * score.slack, n * score.variance, score.largest);
            let detail = format!("{name} of the normal scores off by {errors:+.2} standard errors");
            Finding { kind: TestKind::Moments, detail, p_value }
        })
    }

    fn tails(&self, counts: &Counts, n: f64) -> impl Iterator<Item = Finding> {
        self.bins.edges.iter().enumerate().filter(|(_, edge)| edge.in_tail).map(move |(bin, edge)| {
            let (side, beyond, chance) = match edge.below {
                ..0.5 => ("below", &counts.bins[..=bin], edge.below),
                _ => ("above", &counts.bins[bin + 1..], 1.0 - edge.below),
            };
            let (count, expected) = (beyond.iter().sum(), n * chance);
            let detail = format!("{count} {side} {:.4e}, expected {expected:.1}", edge.x);
            Finding {
                kind: TestKind::Tails,
                detail,
                p_value: significance::of_count(count, expected, n * edge.slack),
            }
        })
    }

    fn serial(&self, counts: &Counts) -> impl Iterator<Item = Finding> {
        counts.serial.iter().enumerate().filter(|(_, (pairs, _))| *pairs > 0).map(|(k, &(pairs, sum))| {
            let (score, what) = match LAGS.get(k) {
                Some(lag) => (&self.scores[0], format!("at lag {lag}")),
                None => (&self.scores[1], "of squares at lag 1".to_owned()),
            };
            let (pairs, variance) = (pairs as f64, score.variance + score.slack * score.largest);
            let gap = sum.abs() - pairs * score.slack.powi(2);
            let p_value = significance::of_sum(gap, pairs * variance * variance, score.largest.powi(2));
            let detail = format!("{:+.2e} {what}", sum / (pairs * score.variance.max(1e-12)));
            Finding { kind: TestKind::Serial, detail, p_value }
        })
    }
}
