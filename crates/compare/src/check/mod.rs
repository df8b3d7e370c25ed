//! Statistical tests of a stream of draws against their true law, in constant memory.
//!
//! Each coordinate's draws are counted in [`bins`], and [`marginal`] tests those counts. A law of rows adds
//! the tests of [`covariance`]. Each test's p-value is conservative, and it fails below [`FALSE_ALARM`] over
//! the number of tests.

mod bins;
mod covariance;
mod marginal;
mod significance;

use std::fmt;

use lanefill::registry::LawSpec;
use lanefill::{Element, Generator, Sample, ValueKind};

use self::covariance::Products;
use self::marginal::{Counts, Marginal};
use crate::Truth;

/// The chance that a correct sampler fails a whole check.
pub const FALSE_ALARM: f64 = 1e-6;

/// The fewest draws that the tests can judge.
pub const MIN_DRAWS: u64 = 10_000;

/// The most coordinates that are tested. A wider law has this many chosen, evenly from first to last.
const MAX_COORDINATES: usize = 32;

/// The element type that a real law is drawn in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Dtype {
    F64,
    F32,
}

/// What a test looks at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TestKind {
    /// Pearson's chi-square, over bins of about equal probability.
    Fit,
    /// The first four moments of the draws' normal scores, which every law has.
    Moments,
    /// The number of draws beyond each far quantile.
    Tails,
    /// NaNs, and a least or greatest draw that is impossible or too far out.
    Extremes,
    /// Correlation between the normal scores of nearby draws, and between their squares.
    Serial,
    /// The covariance of two coordinates.
    Covariance,
}

impl TestKind {
    /// Every kind.
    pub const ALL: [Self; 6] =
        [Self::Fit, Self::Moments, Self::Tails, Self::Extremes, Self::Serial, Self::Covariance];
}

impl fmt::Display for TestKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Fit => "goodness of fit",
            Self::Moments => "moments",
            Self::Tails => "tail counts",
            Self::Extremes => "extremes",
            Self::Serial => "serial correlation",
            Self::Covariance => "covariance",
        })
    }
}

/// The result of one test.
#[derive(Clone, Debug)]
pub struct Finding {
    /// What it looked at.
    pub kind: TestKind,
    /// What it saw, and what it expected.
    pub detail: String,
    /// At least the chance that a correct sampler strays this far.
    pub p_value: f64,
}

/// The results of all the tests.
#[derive(Clone, Debug)]
pub struct Report {
    /// One for each test.
    pub findings: Vec<Finding>,
    /// How many coordinates were tested.
    pub coordinates: usize,
}

impl Report {
    /// The p-value below which a test fails.
    pub fn threshold(&self) -> f64 {
        FALSE_ALARM / self.findings.len() as f64
    }

    /// The tests that failed.
    pub fn failures(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| !(finding.p_value >= self.threshold()))
    }

    /// Whether none did.
    pub fn passed(&self) -> bool {
        self.failures().next().is_none()
    }

    /// The test of a kind with the least p-value, if any ran.
    pub fn worst(&self, kind: TestKind) -> Option<&Finding> {
        self.findings
            .iter()
            .filter(|finding| finding.kind == kind)
            .min_by(|a, b| a.p_value.total_cmp(&b.p_value))
    }
}

/// What to draw.
pub struct Subject<'a, L, T> {
    /// The law.
    pub law: &'a L,
    /// How many draws.
    pub draws: u64,
    /// The probability of one step of a grid that the draws lie on by design; usually 0.
    pub grain: f64,
    /// Runs on each batch before it is tested, on any thread. It may count progress, or change the draws.
    pub on_batch: &'a (dyn Fn(&mut [T]) + Sync),
}

/// Tests the next draws of a law's text, on the current rayon pool. A law of whole numbers ignores `dtype`.
/// `progress` is told how many more draws are done, from any thread.
///
/// # Errors
/// If the law is refused, has no oracle, or gets fewer than [`MIN_DRAWS`].
pub fn check(
    rng: &mut Generator,
    spec: &LawSpec,
    dtype: Dtype,
    draws: u64,
    progress: &(dyn Fn(u64) + Sync),
) -> Result<Report, String> {
    let law = &spec.build().map_err(|error| error.to_string())?;
    let (truth, done) = (Truth::of(spec)?, |values: usize| progress((values / law.dim()) as u64));
    if dtype == Dtype::F32 && law.kind() == ValueKind::Real {
        let grain = if spec.info().name() == "uniform" { f32::EPSILON.into() } else { 0.0 };
        return check_against::<f32, _>(
            rng,
            Subject { law, draws, grain, on_batch: &|x| done(x.len()) },
            &truth,
        );
    }
    check_against::<f64, _>(rng, Subject { law, draws, grain: 0.0, on_batch: &|x| done(x.len()) }, &truth)
}

/// Tests the next draws of any law against a truth of the same dimension.
///
/// # Errors
/// As [`check`].
pub fn check_against<T: Element + Into<f64>, L: Sample<T>>(
    rng: &mut Generator,
    Subject { law, draws, grain, on_batch }: Subject<'_, L, T>,
    truth: &Truth,
) -> Result<Report, String> {
    if draws < MIN_DRAWS {
        return Err(format!("a check needs at least {MIN_DRAWS} draws, got {draws}"));
    }
    let (dim, rounding) = (truth.dim(), bins::Rounding::of::<T>());
    let coordinates = dim.min(MAX_COORDINATES);
    let chosen: Vec<usize> = (0..coordinates).map(|k| k * (dim - 1) / (coordinates - 1).max(1)).collect();
    let marginal = |&i: &usize| Ok(Marginal::new(truth.marginal(i)?, draws, rounding, grain));
    let marginals: Vec<Marginal> = chosen.iter().map(marginal).collect::<Result<_, String>>()?;

    let tally = |batch: &mut [T]| {
        on_batch(batch);
        let column = |&i: &usize| batch.chunks_exact(dim).map(|row| row[i].into()).collect();
        let mut columns: Vec<Vec<f64>> = chosen.iter().map(column).collect();
        let counts: Vec<Counts> =
            marginals.iter().zip(&columns).map(|(marginal, x)| marginal.count(x)).collect();
        (counts, Products::of(truth, &chosen, &mut columns))
    };
    let merge = |mut all: (Vec<Counts>, Products), next: (Vec<Counts>, Products)| {
        all.0.iter_mut().zip(&next.0).for_each(|(all, next)| all.add(next));
        all.1.add(&next.1);
        all
    };
    // Long paths spread the cost of a batch's tallies over more draws; the rest comes one by one.
    let path = (16_384 / dim).clamp(2, MIN_DRAWS as usize) & !1;
    let mut totals = rng.reduce_paths(law, draws / path as u64, path, tally, merge);
    if let rest @ 1.. = (draws % path as u64) as usize {
        totals = totals.and_then(|all| Ok(merge(all, rng.reduce_paths(law, 1, rest, tally, merge)?)));
    }
    let (counts, products) = totals.map_err(|error| error.to_string())?;

    let mut findings = Vec::new();
    for ((marginal, counts), i) in marginals.iter().zip(&counts).zip(&chosen) {
        let label = if dim > 1 { format!("coordinate {i}: ") } else { String::new() };
        let labelled = |finding: Finding| Finding { detail: format!("{label}{}", finding.detail), ..finding };
        findings.extend(marginal.findings(counts).into_iter().map(labelled));
    }
    findings.extend(products.findings(truth, &chosen, draws, rounding));
    Ok(Report { findings, coordinates })
}
