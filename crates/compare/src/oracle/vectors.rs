//! The marginals and covariances of the laws of rows.

use std::sync::Arc;

use lanefill::registry::{LawSpec, Value};

use super::beta::beta;
use super::continuous::normal;
use super::{Oracle, counts, matrices, out_of_reach};
use crate::parameters::{integer, list};

/// What is known of a law of any dimension.
pub struct Truth {
    /// The mean of each coordinate. It is empty for a law of single values.
    pub(crate) means: Vec<f64>,
    pub(crate) covariance: Box<dyn Fn(usize, usize) -> f64 + Send + Sync>,
    /// Whether the covariance is that of the signs of two rows' differences. It is then NaN where it is not known.
    pub(crate) by_ranks: bool,
    pub(super) marginal: Box<dyn Fn(usize) -> Result<Oracle, String> + Send + Sync>,
}

impl Truth {
    /// The true law of a text whose parameters lanefill accepts.
    ///
    /// # Errors
    /// As [`Oracle::of`].
    pub fn of(spec: &LawSpec) -> Result<Self, String> {
        let name = spec.info().name();
        if let Some(truth) = matrices::of(spec) {
            return Ok(truth);
        }
        if let (Some(Value::Matrix(corr)), Some(Value::Laws(laws))) = (spec.get("corr"), spec.get("laws")) {
            return Ok(Self::copula(corr.clone(), laws.iter().map(Oracle::of).collect::<Result<_, _>>()?));
        }
        if let Some(Value::Laws(parts)) = spec.get("laws") {
            let parts = parts.iter().map(Self::of).collect::<Result<_, _>>()?;
            return Self::mixture(list(spec, "weights"), parts);
        }
        let mean = list(spec, "mean");
        Ok(match (name, spec.get("cov").cloned(), spec.get("factor").cloned()) {
            (_, Some(Value::Matrix(cov)), _) => Self::normal(mean, move |i, j| cov[i][j]),
            (_, _, Some(Value::Matrix(rows))) => {
                Self::normal(mean, move |i, j| rows[i].iter().zip(&rows[j]).map(|(a, b)| a * b).sum())
            }
            ("brownian", ..) => {
                let times = list(spec, "times");
                Self::normal(vec![0.0; times.len()], move |i, j| times[i.min(j)])
            }
            ("dirichlet", ..) => {
                let alpha = list(spec, "alpha");
                let total: f64 = alpha.iter().sum();
                Self::shares(name, alpha, [1.0, 1.0 / (total + 1.0)], |own, others| match (own, others) {
                    (0.0, _) | (_, 0.0) => Some(normal(f64::from(own > 0.0), 0.0)),
                    _ => beta(own, others),
                })
            }
            ("multinomial", ..) => {
                let n = integer(spec, "n") as f64;
                let count = move |own: f64, others| counts::of("binomial", &[n, own / (own + others)]);
                Self::shares(name, list(spec, "p"), [n, n], count)
            }
            ("sphere", ..) => {
                let dim = integer(spec, "dim") as f64;
                let coordinate = match dim {
                    1.0 => Some(Oracle::atoms(vec![(-1.0, 1.0), (1.0, 1.0)])),
                    _ => beta((dim - 1.0) / 2.0, (dim - 1.0) / 2.0).map(|law| law.affine(-1.0, 2.0)),
                };
                Self::isotropic(dim, 1.0 / dim, coordinate.ok_or_else(|| out_of_reach(name))?)
            }
            ("ball", ..) => Self::ball(integer(spec, "dim") as f64).ok_or_else(|| out_of_reach(name))?,
            ("multivariate-hypergeometric", ..) => {
                Self::urn(name, list(spec, "counts"), integer(spec, "draws") as f64)
            }
            _ => Oracle::of(spec)?.into(),
        })
    }

    /// The number of coordinates.
    pub fn dim(&self) -> usize {
        self.means.len().max(1)
    }

    /// The law of one coordinate, below [`Self::dim`].
    ///
    /// # Errors
    /// As [`Oracle::of`].
    pub fn marginal(&self, coordinate: usize) -> Result<Oracle, String> {
        (self.marginal)(coordinate)
    }

    fn normal(means: Vec<f64>, covariance: impl Fn(usize, usize) -> f64 + Send + Sync + 'static) -> Self {
        let laws: Vec<Oracle> =
            means.iter().enumerate().map(|(i, &mean)| normal(mean, covariance(i, i).sqrt())).collect();
        Self {
            means,
            covariance: Box::new(covariance),
            by_ranks: false,
            marginal: Box::new(move |i| Ok(laws[i].clone())),
        }
    }

    /// Its laws may have no variance, so it is judged by Kendall's tau, which is the same for every df.
    fn copula(corr: Vec<Vec<f64>>, laws: Vec<Oracle>) -> Self {
        let has_ties: Vec<bool> = laws
            .iter()
            .map(|law| (1..100).any(|i| law.mass(law.quantile(f64::from(i) / 100.0)) > 1e-6))
            .collect();
        let tau = move |i: usize, j: usize| match corr[i][j] {
            r if r == 0.0 || !has_ties[i] && !has_ties[j] => {
                r.clamp(-1.0, 1.0).asin() * std::f64::consts::FRAC_2_PI
            }
            _ => f64::NAN,
        };
        let means = vec![0.0; laws.len()];
        Self {
            means,
            covariance: Box::new(tau),
            by_ranks: true,
            marginal: Box::new(move |i| Ok(laws[i].clone())),
        }
    }

    /// A law with uncorrelated coordinates of mean 0, all alike.
    fn isotropic(dim: f64, variance: f64, coordinate: Oracle) -> Self {
        let covariance = Box::new(move |i, j| f64::from(i == j) * variance);
        Self { means: vec![0.0; dim as usize], covariance, ..coordinate.into() }
    }

    /// The uniform law inside the unit ball.
    pub(super) fn ball(dim: f64) -> Option<Self> {
        let shape = (dim + 1.0) / 2.0;
        Some(Self::isotropic(dim, 1.0 / (dim + 2.0), beta(shape, shape)?.affine(-1.0, 2.0)))
    }

    /// How many of each kind are among `draws` taken without replacement.
    pub(super) fn urn(name: &'static str, kinds: Vec<f64>, draws: f64) -> Self {
        let total: f64 = kinds.iter().sum();
        let spread = draws * (total - draws) / (total - 1.0).max(1.0);
        let count = move |own, others| counts::of("hypergeometric", &[own, others, draws]);
        Self::shares(name, kinds, [draws, spread], count)
    }

    /// Its covariance is the mean of the parts' covariances plus the covariance of their means.
    pub(super) fn mixture(weights: Vec<f64>, parts: Vec<Self>) -> Result<Self, String> {
        let dim = parts.first().map_or(1, Self::dim);
        if parts.iter().any(|part| part.dim() != dim) {
            return Err("the laws of a mixture must have rows of one length".to_owned());
        }
        let largest = weights.iter().copied().fold(0.0, f64::max);
        let total: f64 = weights.iter().map(|weight| weight / largest).sum();
        let shares = weights.iter().map(|weight| weight / largest / total);
        let parts: Arc<[(f64, Self)]> = shares.zip(parts).collect();
        let marginal = {
            let parts = Arc::clone(&parts);
            move |i| {
                let laws = parts.iter().map(|(_, part)| part.marginal(i)).collect::<Result<_, _>>()?;
                Ok(Oracle::mixture(&weights, laws))
            }
        };
        if dim == 1 {
            return marginal(0).map(Self::from);
        }
        let means: Vec<f64> =
            (0..dim).map(|i| parts.iter().map(|(share, part)| share * part.means[i]).sum()).collect();
        let centre = means.clone();
        if parts.iter().any(|(_, part)| part.by_ranks) {
            return Ok(Self {
                means,
                covariance: Box::new(|_, _| f64::NAN),
                by_ranks: true,
                marginal: Box::new(marginal),
            });
        }
        let covariance = move |i: usize, j: usize| {
            let about_centre = |part: &Self| {
                (part.covariance)(i, j) + (part.means[i] - centre[i]) * (part.means[j] - centre[j])
            };
            parts.iter().map(|(share, part)| share * about_centre(part)).sum()
        };
        Ok(Self { means, covariance: Box::new(covariance), by_ranks: false, marginal: Box::new(marginal) })
    }

    /// A law that splits `size` by weights, with covariance `spread · (diag(p) - p pᵀ)`. `marginal` gets a
    /// coordinate's weight and the sum of the others.
    fn shares(
        name: &'static str,
        weights: Vec<f64>,
        [size, spread]: [f64; 2],
        marginal: impl Fn(f64, f64) -> Option<Oracle> + Send + Sync + 'static,
    ) -> Self {
        let total: f64 = weights.iter().sum();
        let p: Vec<f64> =
            weights.iter().map(|weight| if total > 0.0 { weight / total } else { 0.0 }).collect();
        let marginal = move |i: usize| {
            let others = weights[..i].iter().chain(&weights[i + 1..]).sum();
            marginal(weights[i], others).ok_or_else(|| out_of_reach(name))
        };
        Self {
            means: p.iter().map(|p| size * p).collect(),
            covariance: Box::new(move |i, j| spread * p[i] * (f64::from(i == j) - p[j])),
            by_ranks: false,
            marginal: Box::new(marginal),
        }
    }
}

impl From<Oracle> for Truth {
    fn from(oracle: Oracle) -> Self {
        Self {
            means: Vec::new(),
            covariance: Box::new(|_, _| 0.0),
            by_ranks: false,
            marginal: Box::new(move |_| Ok(oracle.clone())),
        }
    }
}
