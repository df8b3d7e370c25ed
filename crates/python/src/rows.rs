//! The generator's methods for laws whose draws are rows. The leading axes of their parameters broadcast.

use std::ffi::CString;
use std::sync::OnceLock;

use lanefill::prelude::*;
use lanefill::{Error, numpy};
use pyo3::exceptions::{PyRuntimeWarning, PyValueError};
use pyo3::prelude::*;

use crate::broadcast::Grid;
use crate::column::Window;
use crate::error::{Refusal, tuple};
use crate::generator::GeneratorBase;
use crate::methods::law_methods;
use crate::parameter::{Counts, Reals, count};
use crate::per_element::{Family, in_blocks};
use crate::request::{Answer, Given, Request, counts, guarded, reals};
use crate::source::Fixed;

/// A parameter's leading axes, and the length of its last.
pub fn split<'a>(name: &str, parameter: &'a Reals) -> PyResult<(&'a [usize], usize)> {
    match parameter.shape() {
        [leading @ .., dim @ 1..=usize::MAX] => Ok((leading, *dim)),
        _ => Err(PyValueError::new_err(format!("{name} must be a sequence of at least one number"))),
    }
}

fn completed(p: &[f64]) -> Vec<f64> {
    let mut p = p.to_vec();
    numpy::complete_probabilities(&mut p);
    p
}

/// Multinomials with these probabilities, and a number of trials for each row.
struct Trials(Vec<f64>);

impl Family for Trials {
    type Number = f64;
    type Law<'a> = MultinomialPerElement<'a>;

    fn law<'a>(&self, n: &'a mut [Window<f64>]) -> Result<Self::Law<'a>, Error> {
        Multinomial::per_element(n[0].param().cast(), &self.0)
    }

    fn cost(&self) -> usize {
        16
    }
}

/// Multinomials with trials and probabilities for each row. It holds the number of categories.
struct MultinomialRows(usize);

impl Family for MultinomialRows {
    type Number = f64;
    type Law<'a> = MultinomialPerRow<'a>;

    fn law<'a>(&self, parameters: &'a mut [Window<f64>]) -> Result<Self::Law<'a>, Error> {
        parameters[1].0.chunks_mut(self.0).for_each(numpy::complete_probabilities);
        Multinomial::per_row(parameters[0].param().cast(), &parameters[1].0, self.0)
    }

    fn cost(&self) -> usize {
        16
    }
}

/// Dirichlet shares with shapes for each row. It holds the length of a row.
struct DirichletRows(usize);

impl Family for DirichletRows {
    type Number = f64;
    type Law<'a> = DirichletPerRow<'a>;

    fn law<'a>(&self, alpha: &'a mut [Window<f64>]) -> Result<Self::Law<'a>, Error> {
        Dirichlet::per_row(&alpha[0].0, self.0)
    }
}

/// Normals with this covariance, about means that vary.
impl Family for MultivariateNormal {
    type Number = f64;
    type Law<'a> = MultivariateNormalPerElement<'a>;

    fn law<'a>(&self, means: &'a mut [Window<f64>]) -> Result<Self::Law<'a>, Error> {
        self.with_means(&means[0].0)
    }

    fn cost(&self) -> usize {
        self.dim().div_ceil(8)
    }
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
        let alpha = [grid.column(&alpha, 1)?];
        if grid.varies()
            && let Some(answer) = in_blocks(&grid, DirichletRows(dim), &alpha, |source| reals(&request, source))?
        {
            return Ok(answer);
        }
        reals(&request, &grid.each(|draw| Ok(Fixed(Dirichlet::new(&Vec::from(alpha[0].row(draw)))?)))?)
    }

    /// How `n` trials fall among categories, along the last axis.
    ///
    /// As in NumPy, the last category takes whatever probability the others leave, but one of probability 0
    /// never takes a remainder below 1e-6.
    fn multinomial(request, n: Counts, pvals: Reals) {
        let n = n.named("n")?;
        let (own, dim) = split("pvals", &pvals)?;
        let mut request = request.rows(dim);
        // A grid would take longer to set up than a short row does to draw.
        if let (&Reals::One(n), [], ..=1024) = (&n, own, dim) {
            let law = Multinomial::new(count("n", n)?, &completed(pvals.values())).map_err(Refusal::from)?;
            return counts(&request, &Fixed(law));
        }
        let mut grid = Grid::new(&mut request, &[n.shape(), own])?;
        let columns = [grid.column(&n, 0)?, grid.column(&pvals, 1)?];
        let [n, pvals] = &columns;
        let quick_answer = match pvals.rhythm() {
            _ if !grid.varies() => None,
            Some(_) => in_blocks(&grid, MultinomialRows(dim), &columns, |source| counts(&request, source))?,
            None => in_blocks(&grid, Trials(completed(pvals.row(0))), &columns[..1], |source| counts(&request, source))?,
        };
        let law = |draw| Ok(Fixed(Multinomial::new(count("n", n.at(draw))?, &completed(pvals.row(draw)))?));
        quick_answer.map_or_else(|| counts(&request, &grid.each(law)?), Ok)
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
        colors: Counts,
        nsample: Counts,
        size: Given<'_, 'py>,
        method: &str,
        dtype: Given<'_, 'py>,
        out: Given<'_, 'py>,
        #[pyo3(from_py_with = guarded)] threads: Option<isize>,
    ) -> Answer<'py> {
        require_among("method", method, &["marginals", "count"])?;
        let colors = colors.named("colors")?;
        let nsample = nsample.named("nsample")?;
        if colors.shape() == [0] && nsample.values().iter().all(|n| n.to_bits() == 0) {
            let mut request = Request::new(py, &self.0, [size, dtype, out], threads)?.rows(0);
            request.broadcast(&[nsample.shape()])?;
            return counts(
                &request,
                &Fixed(MultivariateHypergeometric::new(&[0], 0).map_err(crate::error::exception)?),
            );
        }
        let (own, dim) = split("colors", &colors)?;
        let mut request = Request::new(py, &self.0, [size, dtype, out], threads)?.rows(dim);
        let mut grid = Grid::new(&mut request, &[own, nsample.shape()])?;
        let colors = grid.column(&colors, 1)?;
        let nsample = grid.column(&nsample, 0)?;
        let law = move |draw| {
            let colors =
                colors.row(draw).iter().map(|&n| count("colors", n)).collect::<Result<Vec<_>, _>>()?;
            Ok(Fixed(MultivariateHypergeometric::new(&colors, count("nsample", nsample.at(draw))?)?))
        };
        counts(&request, &grid.each(law)?)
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
        let mean = [grid.column(&mean, 1)?];
        let cov = grid.column(&cov, 2)?;
        let is_lenient = check_valid != "raise" && tol.is_none_or(|tol| tol >= 0.0);
        let first_fault = OnceLock::new();
        let law = |draw| {
            // No other thread can change these copies once they are checked.
            let mean = mean[0].row(draw).to_vec();
            let cov = cov.row(draw).to_vec();
            let rows: Vec<_> = cov.chunks(dim).collect();
            match numpy::multivariate_normal(&mean, &rows, tol) {
                Err(fault) if is_lenient => {
                    first_fault.get_or_init(|| fault.to_string());
                    MultivariateNormal::with_tolerance(&mean, &rows, f64::INFINITY)
                }
                law => law,
            }
        };
        let answer = if grid.varies()
            && cov.rhythm().is_none()
            && let Ok(first) = grid.set_up(|| law(0))?
            && let Some(answer) = in_blocks(&grid, first, &mean, |source| reals(&request, source))?
        {
            answer
        } else {
            reals(&request, &grid.each(|draw| Ok(Fixed(law(draw)?)))?)?
        };
        if let Some(fault) = first_fault.get().filter(|_| check_valid == "warn") {
            PyErr::warn(py, &py.get_type::<PyRuntimeWarning>(), &CString::new(fault.as_str())?, 1)?;
        }
        Ok(answer)
    }
}
