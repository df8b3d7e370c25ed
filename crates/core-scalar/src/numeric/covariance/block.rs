//! Judging and mending coordinates whose covariances are not quite valid.
//!
//! Arithmetic leaves two kinds of error. One is relative: the correlations are a little off, whatever the units.
//! The other is absolute, in a difference such as a posterior, and leaves some rows nothing but noise. A variable
//! in small units must not be taken for such a row, so absolute errors are excused only as far as the matrix
//! shows them: by negative variances, by asymmetry, or by a row whose entries are all of one tiny size.

use super::raised::{self, Growing};
use super::{DEFAULT_TOLERANCE, Rows};
use crate::base::interrupt::poll;

/// The most that absolute noise may change a correlation or a variance that is kept, relatively.
pub const MOST_NOISE: f64 = 1e-2;

/// Where a matrix was computed, and so how large its absolute errors can be, over its largest variance.
#[derive(Clone, Copy)]
struct Precision {
    /// Those of a single step.
    rounding: f64,
    /// Those of a posterior.
    floor: f64,
}

impl Precision {
    /// Single, if every entry is an `f32` and one has too many digits to have been typed.
    fn of(cov: &[&[f64]]) -> Self {
        let entries = || cov.iter().flat_map(|row| row.iter());
        let is_single = entries().all(|&x| f64::from(x as f32) == x)
            && entries().any(|&x| x.fract() != 0.0 && x.to_bits().trailing_zeros() < 40);
        match is_single {
            true => Self { rounding: 4.0 * f64::from(f32::EPSILON), floor: 3e-5 },
            false => Self { rounding: 256.0 * f64::EPSILON, floor: 1e-10 },
        }
    }
}

/// What is wrong with a block.
pub struct Fault {
    /// The least tolerance that accepts it.
    pub tolerance: f64,
    /// What the matrix must be, and where it is not.
    pub problem: String,
    /// Whether it is in a variance, which only a tolerance of the caller's excuses.
    in_variance: bool,
}

impl Fault {
    pub fn is_rounding(&self) -> bool {
        !self.in_variance && self.tolerance <= DEFAULT_TOLERANCE
    }
}

/// Coordinates that are linked by covariances other than 0.
pub struct Block<'a> {
    cov: &'a [&'a [f64]],
    /// In rising order.
    members: Vec<usize>,
    /// The whole matrix's largest variance.
    largest: f64,
    /// The greatest variance that may be noise.
    floor: f64,
    /// The absolute error that the block shows.
    noise: f64,
}

impl<'a> Block<'a> {
    pub fn split(cov: &'a [&'a [f64]]) -> Vec<Self> {
        let (precision, largest) =
            (Precision::of(cov), (0..cov.len()).map(|i| cov[i][i]).fold(0.0, f64::max));
        let (mut left, mut blocks): (Vec<usize>, _) = ((0..cov.len()).collect(), Vec::new());
        while let Some(first) = left.pop() {
            let (mut members, mut next) = (vec![first], 0);
            while let Some(&i) = members.get(next) {
                members.extend(left.extract_if(.., |&mut j| cov[i][j] != 0.0 || cov[j][i] != 0.0));
                next += 1;
            }
            members.sort_unstable();
            blocks.push(Self::new(cov, members, largest, precision));
        }
        blocks
    }

    fn new(cov: &'a [&'a [f64]], members: Vec<usize>, largest: f64, precision: Precision) -> Self {
        let most = |of: &dyn Fn(usize, usize) -> f64| {
            members
                .iter()
                .inspect(|_| poll())
                .flat_map(|&i| members.iter().map(move |&j| of(i, j)))
                .fold(0.0, f64::max)
        };
        let (own, rounding) = (most(&|i, _| cov[i][i]), precision.rounding * largest);
        let is_rounded_zero =
            members.iter().any(|&i| cov[i][i] <= 0.0) && most(&|i, j| cov[i][j].abs()) <= rounding;
        let floor = if is_rounded_zero { rounding } else { precision.floor * own };
        let shown = most(&|i, j| {
            let error = if i == j { -cov[i][i] } else { cov[i][j] - cov[j][i] };
            if error <= floor { error } else { 0.0 }
        });
        Self { cov, members, largest, floor, noise: floor.min(1e4 * shown) }
    }

    fn variance(&self, i: usize) -> f64 {
        self.cov[i][i]
    }

    fn sd(&self, i: usize) -> f64 {
        self.variance(i).max(0.0).sqrt()
    }

    fn correlation(&self, i: usize, j: usize) -> f64 {
        (self.cov[i][j].midpoint(self.cov[j][i]) / self.sd(i) / self.sd(j)).clamp(-1e100, 1e100)
    }

    /// Whether a row looks like one that a posterior has observed: its entries are all of one tiny size, even
    /// those with large variables, with which it is therefore next to uncorrelated.
    fn looks_observed(&self, i: usize) -> bool {
        let most = |least: f64| {
            let others = self.members.iter().filter(|&&j| self.variance(j) > least);
            others.map(|&j| self.cov[i][j].abs()).fold(0.0, f64::max)
        };
        let (any, with_large) = (most(f64::NEG_INFINITY), most(self.floor));
        any <= self.floor && any <= 1e3 * with_large && any <= 300.0 * self.sd(i) * self.floor.sqrt()
    }

    /// The rows that are more than noise.
    pub fn real_rows(&self) -> impl Iterator<Item = usize> {
        self.members.iter().copied().filter(|&i| self.variance(i) > 0.0 && !self.looks_observed(i))
    }

    /// How far absolute noise may raise a row's diagonal, if by at most `most`.
    fn slack(&self, i: usize, most: f64) -> f64 {
        // A block too large to have been typed has the rounding of its sums, whether or not that shows.
        let rounding = self.floor * 1e-5 * self.members.len().saturating_sub(8) as f64;
        most.min(self.noise.max(rounding.min(self.floor)) / self.variance(i))
    }

    /// The rows with a positive variance, less those that may be noise and cannot be valid beside larger ones.
    fn kept(&self) -> Vec<usize> {
        let mut kept: Vec<usize> = self.members.iter().copied().filter(|&i| self.variance(i) > 0.0).collect();
        let may_be_noise = |i: usize| self.variance(i) <= self.noise || self.looks_observed(i);
        if kept.iter().any(|&i| may_be_noise(i)) {
            kept.sort_by(|&i, &j| self.variance(j).total_cmp(&self.variance(i)));
            let mut factor = Growing::default();
            kept.retain(|&i| {
                let raise = DEFAULT_TOLERANCE / 2.0 + self.slack(i, MOST_NOISE);
                factor.push(i, raise, |i, j| self.correlation(i, j)) || !may_be_noise(i)
            });
            kept.sort_unstable();
        }
        kept
    }

    /// Writes the block's rows of the factor, and tells what was wrong with it.
    pub fn mend(&self, factor: &mut Rows) -> Vec<Fault> {
        let kept = self.kept();
        let attempt = |raise: f64, most_noise: f64| {
            let mut factor = Growing::default();
            let mut fails = |&i: &usize| {
                !factor.push(i, raise + self.slack(i, most_noise), |i, j| self.correlation(i, j))
            };
            kept.iter().copied().find(&mut fails).map_or(Ok(factor), Err)
        };
        // A diagonal that outweighs the rest of its row always succeeds.
        let row_sum = |&i: &usize| kept.iter().map(|&j| self.correlation(i, j).abs()).sum::<f64>();
        let ample = 2.0 * kept.iter().inspect(|_| poll()).map(row_sum).fold(1.0, f64::max);
        let start = (ample, attempt(ample, 0.0).unwrap_or_default());
        let (raise, found, conflict) = raised::least(start, |raise| attempt(raise, MOST_NOISE));
        let (_, found, _) = raised::least((MOST_NOISE, found), |most| attempt(2.0 * raise, most));
        for (row, &i) in found.rows.iter().zip(&kept) {
            let scale = self.sd(i) / raised::dot(row, row).sqrt();
            row.iter().zip(&kept).for_each(|(entry, &j)| factor[i][j] = entry * scale);
        }

        let indefinite = conflict.map(|i| {
            let mut others = kept.iter().filter(|&&j| j != i).map(|&j| (j, self.correlation(i, j)));
            let reason = match others.find(|(_, correlation)| correlation.abs() > 1.0 + raise / 2.0) {
                Some((j, correlation)) => {
                    format!("row {i}, column {j} implies a correlation of {correlation:?}")
                }
                None => format!("row {i} conflicts with the others"),
            };
            Fault {
                tolerance: raise,
                problem: format!("positive semi-definite, but {reason}"),
                in_variance: false,
            }
        });
        let faults = self.members.iter().flat_map(|&i| [self.asymmetry(i), self.lack_of_variance(i)]);
        faults.chain([indefinite]).flatten().collect()
    }

    fn asymmetry(&self, i: usize) -> Option<Fault> {
        poll();
        let gap = |j: usize| match (self.cov[i][j] - self.cov[j][i]).abs() {
            gap if gap <= self.floor => 0.0,
            gap => gap / self.sd(i).max(self.floor.sqrt()) / self.sd(j).max(self.floor.sqrt()),
        };
        let j = self.members.iter().copied().filter(|&j| j < i).max_by(|&a, &b| gap(a).total_cmp(&gap(b)))?;
        let (below, above) = (self.cov[i][j], self.cov[j][i]);
        let problem = format!("symmetric, but row {i}, column {j} is {below:?} and its mirror is {above:?}");
        (gap(j) > 0.0).then(|| Fault { tolerance: gap(j), problem, in_variance: false })
    }

    /// The fault of a row with no positive variance, if its entries need more of one than noise explains.
    fn lack_of_variance(&self, i: usize) -> Option<Fault> {
        let variance = Some(self.variance(i)).filter(|&variance| variance <= 0.0)?;
        let needed = |j: usize| {
            let size = self.cov[i][j].abs();
            size * (size / self.variance(j).max(size).max(f64::MIN_POSITIVE))
        };
        let lack = self.members.iter().map(|&j| needed(j)).fold(0.0, f64::max);
        let beside = if variance == 0.0 { ", and its covariances are not" } else { "" };
        (lack > self.floor).then(|| Fault {
            tolerance: lack / self.largest.max(lack),
            problem: format!("positive semi-definite, but the variance at row {i} is {variance:?}{beside}"),
            in_variance: true,
        })
    }
}
