//! The generator's methods for laws whose draws are rows. The leading axes of their parameters broadcast.

use std::ffi::CString;
use std::sync::{Arc, OnceLock};

use lanefill::prelude::*;
use pyo3::exceptions::{PyRuntimeWarning, PyValueError};
use pyo3::prelude::*;

use crate::broadcast::Grid;
use crate::counts::count;
use crate::error::tuple;
use crate::generator::GeneratorBase;
use crate::methods::law_methods;
use crate::parameter::{Parameter, Reals, Wholes};
use crate::per_element::{Trials, in_blocks};
use crate::request::{Answer, Given, Request, counts, guarded, reals};
use crate::source::plain;

/// A parameter's leading axes, and the length of its last.
fn split<'a>(name: &str, parameter: &'a Parameter<impl Copy>) -> PyResult<(&'a [usize], usize)> {
    match parameter.shape() {
        [leading @ .., dim @ 1..=usize::MAX] => Ok((leading, *dim)),
        _ => Err(PyValueError::new_err(format!("{name} must be a sequence of at least one number"))),
    }
}

/// In NumPy the last category takes whatever probability the others leave.
fn completed(p: &[f64]) -> Vec<f64> {
    if let [others @ .., last @ 0.0..=1.0] = p {
        let rest = 1.0 - others.iter().sum::<f64>();
        // A difference of rounding alone stays, so that the values are those of the other languages.
        // Nor does rounding, even that of `float32`, make an impossible category possible.
        if rest >= -1e-12 && (rest - last).abs() > if *last == 0.0 { 1e-6 } else { 1e-12 } {
            return [others, &[rest.clamp(0.0, 1.0)]].concat();
        }
    }
    p.to_vec()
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

fn require_among(name: &str, value: &str, options: &[&str]) -> PyResult<()> {
    let refusal = || PyValueError::new_err(format!("{name} must be one of {options:?}, got {value:?}"));
    options.contains(&value).then_some(()).ok_or_else(refusal)
}

law_methods! {
    /// Shares that sum to 1, along the last axis.
    fn dirichlet(request, alpha: Reals) {
        let (own, dim) = split("alpha", &alpha)?;
        let mut request = request.rows(dim);
        let mut grid = Grid::new(&mut request, &[own])?;
        let alpha = grid.column(alpha, 1);
        reals(request, grid.each(move |draw| Ok(plain(Dirichlet::new(alpha.row(draw))?)))?)
    }

    /// How `n` trials fall among categories, along the last axis.
    ///
    /// As in NumPy, the last category takes whatever probability the others leave, but one of probability 0
    /// never takes a remainder below 1e-6.
    fn multinomial(request, n: Wholes, pvals: Reals) {
        let (own, dim) = split("pvals", &pvals)?;
        let mut request = request.rows(dim);
        let mut grid = Grid::new(&mut request, &[n.shape(), own])?;
        let (n, pvals) = (grid.column(n, 0), grid.column(pvals, 1));
        let totals = || [n.map_if(|n| u64::try_from(n).is_ok(), |n| n as u64)];
        if grid.varies()
            && pvals.rhythm().is_none()
            && let Some(source) = in_blocks(&grid, Trials(completed(pvals.row(0))), totals())?
        {
            return counts(request, source);
        }
        let law = move |draw| Ok(plain(Multinomial::new(count("n", n.at(draw))?, &completed(pvals.row(draw)))?));
        counts(request, grid.each(law)?)
    }
}

#[pymethods]
impl GeneratorBase {
    /// How many of each color are among `nsample` items that are drawn without replacement, along the last axis.
    ///
    /// `method` is accepted for NumPy's sake: the counts are always drawn one after another.
    #[pyo3(signature = (colors, nsample, size=None, method="marginals", *, dtype=None, out=None, threads=1))]
    #[allow(clippy::too_many_arguments)]
    fn multivariate_hypergeometric<'py>(
        &self,
        py: Python<'py>,
        colors: Wholes,
        nsample: Wholes,
        size: Given<'_, 'py>,
        method: &str,
        dtype: Given<'_, 'py>,
        out: Given<'_, 'py>,
        #[pyo3(from_py_with = guarded)] threads: Option<isize>,
    ) -> Answer<'py> {
        require_among("method", method, &["marginals", "count"])?;
        if colors.shape() == [0] && nsample.values().iter().all(|&n| n == 0) {
            let mut request = Request::new(py, &self.0, [size, dtype, out], threads)?.rows(0);
            request.broadcast(&[nsample.shape()])?;
            return counts(
                request,
                plain(MultivariateHypergeometric::new(&[0], 0).map_err(crate::error::exception)?),
            );
        }
        let (own, dim) = split("colors", &colors)?;
        let mut request = Request::new(py, &self.0, [size, dtype, out], threads)?.rows(dim);
        let mut grid = Grid::new(&mut request, &[own, nsample.shape()])?;
        let (colors, nsample) = (grid.column(colors, 1), grid.column(nsample, 0));
        let law = move |draw| {
            let colors =
                colors.row(draw).iter().map(|&n| count("colors", n)).collect::<Result<Vec<_>, _>>()?;
            Ok(plain(MultivariateHypergeometric::new(&colors, count("nsample", nsample.at(draw))?)?))
        };
        counts(request, grid.each(law)?)
    }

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
        require_among("check_valid", check_valid, &["warn", "raise", "ignore"])?;
        require_among("method", method, &["svd", "eigh", "cholesky"])?;
        let (means, dim) = split("mean", &mean)?;
        let Some(covs) = cov.shape().strip_suffix(&[dim, dim]) else {
            let shape = tuple(cov.shape());
            return Err(PyValueError::new_err(format!("cov must be {dim} by {dim}, but has shape {shape}")));
        };
        let mut request = Request::new(py, &self.0, [size, dtype, out], threads)?.rows(dim);
        let mut grid = Grid::new(&mut request, &[means, covs])?;
        let (mean, cov) = (grid.column(mean, 1), grid.column(cov, 2));
        let means = (grid.varies() && cov.rhythm().is_none()).then(|| mean.clone());
        let (lenient, faults) = (check_valid != "raise", Arc::new(OnceLock::new()));
        let first_fault = faults.clone();
        let law = move |draw| {
            let (mean, rows) = (mean.row(draw), cov.row(draw).chunks(dim).collect::<Vec<_>>());
            match correlated(mean, &rows, tol) {
                Err(fault) if lenient && tol.is_none_or(|tol| tol >= 0.0) => {
                    first_fault.get_or_init(|| fault.to_string());
                    MultivariateNormal::with_tolerance(mean, &rows, f64::INFINITY)
                }
                law => law,
            }
        };
        let answer = if means.is_some()
            && let Ok(first) = grid.set_up(|| law(0))?
            && let Some(source) = in_blocks(&grid, first, [means])?
        {
            reals(request, source)
        } else {
            reals(request, grid.each(move |draw| Ok(plain(law(draw)?)))?)
        }?;
        if let Some(fault) = faults.get().filter(|_| check_valid == "warn") {
            PyErr::warn(py, &py.get_type::<PyRuntimeWarning>(), &CString::new(fault.as_str())?, 1)?;
        }
        Ok(answer)
    }
}
