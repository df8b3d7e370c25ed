//! The generator's methods for laws whose draws are rows. The leading axes of their parameters broadcast.

use std::ffi::CString;
use std::sync::{Arc, OnceLock};

use lanefill::prelude::*;
use pyo3::exceptions::{PyRuntimeWarning, PyValueError};
use pyo3::prelude::*;

use crate::broadcast::Grid;
use crate::column::Column;
use crate::counts::count;
use crate::error::{Refusal, tuple};
use crate::generator::GeneratorBase;
use crate::methods::law_methods;
use crate::parameter::{Reals, Wholes};
use crate::request::{Answer, Given, Request, counts, guarded, reals};
use crate::source::plain;

/// A parameter's leading axes, and the length of its last.
fn split(name: &str, parameter: &Reals) -> PyResult<(Vec<usize>, usize)> {
    match parameter.shape() {
        [leading @ .., dim @ 1..=usize::MAX] => Ok((leading.to_vec(), *dim)),
        _ => Err(PyValueError::new_err(format!("{name} must be a sequence of at least one number"))),
    }
}

/// In NumPy the last category takes whatever probability the others leave.
fn multinomial(n: u64, p: &[f64]) -> Result<Multinomial, lanefill::Error> {
    if let [others @ .., last @ 0.0..=1.0] = p {
        let rest = 1.0 - others.iter().sum::<f64>();
        // A difference of rounding alone stays, so that the values are those of the other languages.
        // Nor does rounding, even that of `float32`, make an impossible category possible.
        if rest >= -1e-12 && (rest - last).abs() > if *last == 0.0 { 1e-6 } else { 1e-12 } {
            return Multinomial::new(n, &[others, &[rest.clamp(0.0, 1.0)]].concat());
        }
    }
    Multinomial::new(n, p)
}

/// NumPy's `tol` is absolute, so it also lets pass the rounding errors of small variances.
fn correlated(mean: &[f64], cov: &[&[f64]], tol: Option<f64>) -> Result<MultivariateNormal, lanefill::Error> {
    let Some(tol) = tol else { return MultivariateNormal::new(mean, cov) };
    let largest = (0..cov.len()).map(|i| cov[i][i]).fold(0.0, f64::max);
    MultivariateNormal::with_tolerance(mean, cov, tol).or_else(|fault| {
        MultivariateNormal::with_tolerance(mean, cov, tol / largest)
            .and_then(|_| MultivariateNormal::new(mean, cov))
            .map_err(|_| fault)
    })
}

fn require_among(name: &str, value: &str, options: [&str; 3]) -> PyResult<()> {
    let refusal = || PyValueError::new_err(format!("{name} must be one of {options:?}, got {value:?}"));
    options.contains(&value).then_some(()).ok_or_else(refusal)
}

/// Answers from the law that `$build` gives each draw. Without leading axes there is one, built once.
macro_rules! sample_rows {
    ($request:expr, $finish:ident, $dim:expr, ($($name:ident: $own:expr),*) => |$draw:ident| $law:expr) => {{
        let mut request = $request.rows($dim);
        let is_fixed = [$(&$own),*].iter().all(|own| own.is_empty());
        let shape = request.broadcast(&[$(&$own),*])?;
        $(let $name = Column::new($name.into_values(), &$own, &shape);)*
        let grid = Grid::new(request.py, shape, &[$($name.rhythm()),*]);
        let build = move |$draw: usize| -> Result<_, Refusal> { Ok(plain($law)) };
        if is_fixed { $finish(request, build(0)?) } else { $finish(request, grid.each(build)?.rows($dim)) }
    }};
}

law_methods! {
    /// Shares that sum to 1, along the last axis.
    fn dirichlet(request, alpha: Reals) {
        let (own, dim) = split("alpha", &alpha)?;
        sample_rows!(request, reals, dim, (alpha: own) => |draw| Dirichlet::new(alpha.row(draw, dim))?)
    }

    /// How `n` trials fall among categories, along the last axis.
    ///
    /// As in NumPy, the last category takes whatever probability the others leave, but one of probability 0
    /// never takes a remainder below 1e-6.
    fn multinomial(request, n: Wholes, pvals: Reals) {
        let (trials, (own, dim)) = (n.shape().to_vec(), split("pvals", &pvals)?);
        sample_rows!(
            request, counts, dim,
            (n: trials, pvals: own) => |draw| multinomial(count("n", n.at(draw))?, pvals.row(draw, dim))?
        )
    }
}

#[pymethods]
impl GeneratorBase {
    /// Correlated normals, along the last axis.
    ///
    /// A `cov` that is not symmetric and positive semi-definite, to within `tol` in its correlations, raises
    /// unless `check_valid` is "warn" or "ignore". Its correlations are then shrunk until it is valid.
    /// `method` is accepted for NumPy's sake: the factor is always Cholesky's.
    #[pyo3(signature = (
        mean, cov, size=None, check_valid="raise", tol=None, *, method="svd", dtype=None, out=None, threads=1
    ))]
    #[allow(clippy::too_many_arguments)]
    fn multivariate_normal<'py>(
        &self,
        py: Python<'py>,
        mean: Reals,
        cov: Reals,
        size: Given<'_, 'py>,
        check_valid: &str,
        #[pyo3(from_py_with = guarded)] tol: Option<f64>,
        method: &str,
        dtype: Given<'_, 'py>,
        out: Given<'_, 'py>,
        #[pyo3(from_py_with = guarded)] threads: Option<isize>,
    ) -> Answer<'py> {
        require_among("check_valid", check_valid, ["warn", "raise", "ignore"])?;
        require_among("method", method, ["svd", "eigh", "cholesky"])?;
        let (means, dim) = split("mean", &mean)?;
        let Some(covs) = cov.shape().strip_suffix(&[dim, dim]).map(<[_]>::to_vec) else {
            let shape = tuple(cov.shape());
            return Err(PyValueError::new_err(format!("cov must be {dim} by {dim}, but has shape {shape}")));
        };
        let request = Request::new(py, &self.0, [size, dtype, out], threads)?;
        let (lenient, faults) = (check_valid != "raise", Arc::new(OnceLock::new()));
        let first_fault = faults.clone();
        let answer = sample_rows!(request, reals, dim, (mean: means, cov: covs) => |draw| {
            let (mean, rows) = (mean.row(draw, dim), cov.row(draw, dim * dim).chunks(dim).collect::<Vec<_>>());
            match correlated(mean, &rows, tol) {
                Err(fault) if lenient && tol.is_none_or(|tol| tol >= 0.0) => {
                    first_fault.get_or_init(|| fault.to_string());
                    MultivariateNormal::with_tolerance(mean, &rows, f64::INFINITY)?
                }
                law => law?,
            }
        })?;
        if let Some(fault) = faults.get().filter(|_| check_valid == "warn") {
            PyErr::warn(py, &py.get_type::<PyRuntimeWarning>(), &CString::new(fault.as_str())?, 1)?;
        }
        Ok(answer)
    }
}
