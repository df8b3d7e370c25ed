//! The named laws, one a file: the public type, its entry in the catalogue, its formulas, and any plan
//! and reference of its own.

pub mod ball;
pub mod bernoulli;
pub mod beta;
pub mod beta_binomial;
pub mod binomial;
pub mod bits;
pub mod brownian;
pub mod categorical;
pub mod cauchy;
pub mod chi_square;
pub mod dirichlet;
pub mod discrete;
pub mod exponential;
pub mod fisher_f;
pub mod frechet;
pub mod gamma;
pub mod generalized_pareto;
pub mod geometric;
pub mod gev;
pub mod gumbel;
pub mod half_normal;
pub mod hypergeometric;
pub mod integers;
pub mod inverse_gamma;
pub mod inverse_gaussian;
pub mod inverse_wishart;
pub mod laplace;
pub mod lkj;
pub mod log_series;
pub mod logistic;
pub mod lognormal;
pub mod multinomial;
pub mod multivariate_hypergeometric;
pub mod multivariate_normal;
pub mod multivariate_t;
pub mod negative_binomial;
pub mod noncentral_chi_square;
pub mod noncentral_f;
pub mod normal;
pub mod normal_inverse_gaussian;
pub mod normal_methods;
pub mod pareto;
pub mod pert;
pub mod poisson;
pub mod polya_gamma;
pub mod power;
mod prelude;
pub mod rayleigh;
pub mod skew_normal;
pub mod sphere;
pub mod stable;
pub mod student_t;
pub mod triangular;
pub mod truncated_normal;
pub mod uniform;
pub mod von_mises;
pub mod weibull;
pub mod wishart;
pub mod zeta;
pub mod zipf;

/// The most coordinates in a law of rows.
pub const MAX_DIM: usize = 1 << 24;

/// Requires a dimension that a law of rows can have.
pub(crate) fn check_dim(name: &str, dim: usize) -> Result<usize, crate::Error> {
    crate::base::limits::check_count(name, dim as u64, 1, MAX_DIM as u64).map(|_| dim)
}
