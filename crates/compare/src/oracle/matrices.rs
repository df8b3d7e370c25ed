//! The marginals and covariances of the laws that take a scale matrix, and of random correlation matrices.

use std::f64::consts::FRAC_2_PI;
use std::sync::Arc;

use lanefill::registry::{LawSpec, Value};

use super::beta::beta;
use super::continuous::{self, normal};
use super::{Oracle, Truth, out_of_reach, phi};
use crate::parameters::{list, numbers};

/// The most nodes in a mean over a chi-square.
const MAX_NODES: f64 = 20_000.0;

/// The truth of a law, if it is one of this file's.
pub fn of(spec: &LawSpec) -> Option<Truth> {
    let scale = match spec.get("scale") {
        Some(Value::Matrix(rows)) => Scale(rows.as_slice().into()),
        _ => Scale(Arc::default()),
    };
    match (spec.info().name(), &numbers(spec)[..]) {
        ("multivariate-t", &[df, ..]) => Some(multivariate_t(df, list(spec, "mean"), scale)),
        ("wishart", &[df, ..]) => Some(wishart(df, scale)),
        ("inverse-wishart", &[df, ..]) => Some(inverse_wishart(df, scale)),
        ("lkj", &[order, eta]) => Some(lkj(order as usize, eta)),
        _ => None,
    }
}

/// A scale matrix.
#[derive(Clone)]
struct Scale(Arc<[Vec<f64>]>);

impl Scale {
    fn order(&self) -> usize {
        self.0.len()
    }

    /// The row and the column of a draw's coordinate.
    fn place(&self, coordinate: usize) -> (usize, usize) {
        (coordinate / self.order(), coordinate % self.order())
    }

    /// The product of two standard deviations.
    fn unit(&self, i: usize, j: usize) -> f64 {
        self.0[i][i].sqrt() * self.0[j][j].sqrt()
    }

    fn correlation(&self, i: usize, j: usize) -> f64 {
        (self.0[i][j] / self.unit(i, j)).clamp(-1.0, 1.0)
    }

    /// For the entries (i, j) and (k, l): SᵢⱼSₖₗ, and SᵢₖSⱼₗ + SᵢₗSⱼₖ.
    fn products(&self, first: usize, second: usize) -> (f64, f64) {
        let (i, j) = self.place(first);
        let (k, l) = self.place(second);
        let s = &self.0;
        (s[i][j] * s[k][l], s[i][k] * s[j][l] + s[i][l] * s[j][k])
    }

    /// The entries times a number, row by row.
    fn times(&self, factor: f64) -> Vec<f64> {
        self.0.iter().flatten().map(|entry| entry * factor).collect()
    }
}

/// It may have no variance, so it is judged by Kendall's tau, which is the same for every df.
fn multivariate_t(df: f64, means: Vec<f64>, scale: Scale) -> Truth {
    let marginal = {
        let means = means.clone();
        let scale = scale.clone();
        move |i: usize| {
            let standard =
                continuous::of("student-t", &[df]).ok_or_else(|| out_of_reach("multivariate-t"))?;
            Ok(standard.affine(means[i], scale.0[i][i].max(0.0).sqrt()))
        }
    };
    let tau = move |i, j| scale.correlation(i, j).asin() * FRAC_2_PI;
    Truth { means, covariance: Box::new(tau), by_ranks: true, marginal: Box::new(marginal) }
}

fn wishart(df: f64, scale: Scale) -> Truth {
    let means = scale.times(df);
    let marginal = entries("wishart", scale.clone(), move |correlation| wishart_entry(df, correlation));
    let covariance = move |first, second| df * scale.products(first, second).1;
    Truth { means, covariance: Box::new(covariance), by_ranks: false, marginal: Box::new(marginal) }
}

fn inverse_wishart(df: f64, scale: Scale) -> Truth {
    let excess = df - scale.order() as f64;
    let means = scale.times(1.0 / (excess - 1.0));
    let entry = move |correlation| inverse_wishart_entry(excess + 1.0, correlation);
    let marginal = entries("inverse-wishart", scale.clone(), entry);
    // A test of covariances needs products with a variance, and that estimated well: moments up to the eighth.
    let has_moments = excess > 15.0;
    let covariance = move |first, second| {
        let (straight, crossed) = scale.products(first, second);
        let divisor = excess * (excess - 1.0).powi(2) * (excess - 3.0);
        if has_moments { (2.0 * straight + (excess - 1.0) * crossed) / divisor } else { f64::NAN }
    };
    Truth { means, covariance: Box::new(covariance), by_ranks: !has_moments, marginal: Box::new(marginal) }
}

/// Each correlation is a beta on (−1, 1), and is uncorrelated with all but its mirror image.
fn lkj(order: usize, eta: f64) -> Truth {
    let shape = eta + (order as f64 / 2.0 - 1.0);
    let is_diagonal = move |coordinate: usize| coordinate / order == coordinate % order;
    let covariance = move |first: usize, second: usize| {
        let mirror = first % order * order + first / order;
        let is_same = second == first || second == mirror;
        if is_same && !is_diagonal(first) { 1.0 / (2.0 * shape + 1.0) } else { 0.0 }
    };
    let marginal = move |coordinate| {
        if is_diagonal(coordinate) {
            return Ok(normal(1.0, 0.0));
        }
        beta(shape, shape).map(|law| law.affine(-1.0, 2.0)).ok_or_else(|| out_of_reach("lkj"))
    };
    Truth {
        means: (0..order * order).map(|coordinate| f64::from(is_diagonal(coordinate))).collect(),
        covariance: Box::new(covariance),
        by_ranks: false,
        marginal: Box::new(marginal),
    }
}

/// The law of each entry of a matrix. `standard` gives that for variances of 1 and a correlation from −1 to 1.
fn entries(
    name: &'static str,
    scale: Scale,
    standard: impl Fn(f64) -> Option<Oracle>,
) -> impl Fn(usize) -> Result<Oracle, String> {
    move |coordinate| {
        let (i, j) = scale.place(coordinate);
        if !(scale.unit(i, j) > 0.0) {
            return Ok(normal(0.0, 0.0));
        }
        let correlation = if i == j { 1.0 } else { scale.correlation(i, j) };
        let law = standard(correlation).ok_or_else(|| out_of_reach(name))?;
        Ok(law.affine(0.0, scale.unit(i, j)))
    }
}

/// The law of ρQ + Z√((1 − ρ²)Q), for a normal Z and a chi-square Q with `df` degrees of freedom.
fn wishart_entry(df: f64, rho: f64) -> Option<Oracle> {
    if rho == 1.0 {
        return continuous::of("chi-square", &[df]);
    }
    let spread = (1.0 - rho * rho).sqrt();
    let width = spread / (rho.abs() * (df + 20.0).sqrt());
    over_chi_square(df, width, move |x, q| phi((x - rho * q) / (spread * q.sqrt())))
}

/// The law of (ρ + T√((1 − ρ²)/(df + 1)))/Q, for a chi-square Q with `df` degrees of freedom, and a Student's T with
/// one more. The numerator is the slope of one variable on the other, which is independent of that one's variance.
fn inverse_wishart_entry(df: f64, rho: f64) -> Option<Oracle> {
    if rho == 1.0 {
        let chi_square = continuous::of("chi-square", &[df])?;
        return Some(Oracle::new(move |x| if x > 0.0 { 1.0 - chi_square.cdf(1.0 / x) } else { 0.0 }));
    }
    let spread = ((1.0 - rho * rho) / (df + 1.0)).sqrt();
    let student = continuous::of("student-t", &[df + 1.0])?;
    over_chi_square(df, spread / rho.abs(), move |x, q| student.cdf((x * q - rho) / spread))
}

/// The law whose CDF at x is the mean of `given(x, Q)` over a chi-square Q. That must be smooth over steps of `width`
/// in ln Q, where the trapezoid rule then converges geometrically.
fn over_chi_square(
    df: f64,
    width: f64,
    given: impl Fn(f64, f64) -> f64 + Send + Sync + 'static,
) -> Option<Oracle> {
    // The density of t = ln(Q/df), over its peak. It is below e^-32 outside the range.
    let density = |t: f64| (df / 2.0 * (t - t.exp_m1())).exp();
    let reach = (128.0 / df).sqrt();
    let lowest = -reach - 64.0 / df;
    let step = 0.4 * width.min((2.0 / df).sqrt()).min(0.7);
    let count = ((reach - lowest) / step).ceil();
    if !(count <= MAX_NODES && lowest > -700.0) {
        return None;
    }
    let nodes: Vec<(f64, f64)> = (0..=count as usize)
        .map(|i| lowest + i as f64 * step)
        .map(|t| (df * t.exp(), density(t)))
        .filter(|&(_, weight)| weight > 1e-14)
        .collect();
    let total: f64 = nodes.iter().map(|&(_, weight)| weight).sum();
    Some(Oracle::new(move |x| nodes.iter().map(|&(q, weight)| weight * given(x, q)).sum::<f64>() / total))
}
