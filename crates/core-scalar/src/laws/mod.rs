//! The named laws, one a file: the public type, its plan, its formulas and its scalar reference.

pub mod bernoulli;
pub mod beta;
pub mod binomial;
pub mod bits;
pub mod closed_form;
pub mod counts;

pub mod dirichlet;
pub mod discrete;
pub mod exponential;
pub mod fisher_f;
pub mod gamma;
pub mod geometric;
pub mod half_normal;
pub mod hypergeometric;
pub mod integers;
pub mod inverse_gaussian;
pub mod lognormal;
pub mod multinomial;
pub mod multivariate_normal;
pub mod negative_binomial;
pub mod noncentral_chi_square;
pub mod normal;
pub mod normal_methods;
pub mod poisson;
pub mod sphere;
pub mod student_t;
pub mod truncated_normal;
pub mod uniform;

/// The most coordinates in a vector law.
pub const MAX_DIM: usize = 1 << 24;

/// Requires a dimension that a vector law can have.
pub(crate) fn check_dim(name: &str, dim: usize) -> Result<usize, crate::Error> {
    crate::limits::check_count(name, dim as u64, 1, MAX_DIM as u64).map(|_| dim)
}
