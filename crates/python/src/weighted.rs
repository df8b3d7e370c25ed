//! The generator's methods that draw indices by weights which change from call to call.

use lanefill::{Bits, Categorical, Error, Generator, Resampling};
use lanefill_core_scalar::law::Layout;
use lanefill_core_scalar::numeric::weights::{check_log_weights, check_weights, masses};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::broadcast::Grid;
use crate::column::Window;
use crate::error::{Refusal, exception, tuple};
use crate::generator::GeneratorBase;
use crate::long;
use crate::parameter::Reals;
use crate::per_element::{Family, in_blocks};
use crate::request::{Answer, Given, Request, counts, guarded};
use crate::rows::split;
use crate::source::{Fixed, Sampler};

/// Rows of weights.
#[derive(Clone, Copy)]
struct Rows {
    categories: usize,
    are_logs: bool,
}

impl Rows {
    fn of(self, weights: &[f64]) -> Result<Categorical<'_>, Error> {
        match self.are_logs {
            true => Categorical::from_logs(weights, self.categories),
            false => Categorical::new(weights, self.categories),
        }
    }
}

impl Family for Rows {
    type Number = f64;
    type Law<'a> = Categorical<'a>;

    fn law<'a>(&self, weights: &'a mut [Window<f64>]) -> Result<Self::Law<'a>, Error> {
        self.of(&weights[0].0)
    }

    fn cost(&self) -> usize {
        self.categories
    }
}

/// One row of `count` resampled indices.
struct Resampled {
    weights: Vec<f64>,
    are_logs: bool,
    method: Resampling,
    count: usize,
}

impl Sampler<i64> for Resampled {
    fn fill(&self, rng: &mut Generator, _: usize, out: &mut [i64]) -> Result<(), Refusal> {
        let resample = if self.are_logs { Generator::resample_logs } else { Generator::resample };
        if let Ok(indices) = bytemuck::try_cast_slice_mut::<_, usize>(out)
            && indices.len() == self.count
        {
            return Ok(resample(rng, &self.weights, self.method, indices)?);
        }
        // Here an index is narrower than an `i64`.
        let mut indices = vec![0; self.count];
        resample(rng, &self.weights, self.method, &mut indices)?;
        out.iter_mut().zip(indices).for_each(|(slot, index)| *slot = index as i64);
        Ok(())
    }

    fn layout(&self) -> Layout {
        Layout::Words(self.method.words(self.count))
    }

    fn cost(&self) -> usize {
        1 + self.weights.len() / self.count.max(1)
    }
}

/// The indices of [`lanefill::DiscreteMethod::Direct`], from the running sums of the [`masses`]. That law copies the
/// weights three times, which is most of the time of a few draws.
struct Bisection(Vec<u64>);

impl Bisection {
    fn new(weights: Vec<f64>) -> Result<Self, Error> {
        check_weights("weights", &weights)?;
        let mut sums = masses(weights);
        let mut sum = 0;
        for mass in &mut sums {
            sum += *mass;
            *mass = sum;
        }
        Ok(Self(sums))
    }
}

impl Sampler<i64> for Bisection {
    fn fill(&self, rng: &mut Generator, _: usize, out: &mut [i64]) -> Result<(), Refusal> {
        for index in out {
            let word: u64 = rng.draw(&Bits::new());
            *index = self.0.partition_point(|&sum| sum <= word >> 1) as i64;
        }
        Ok(())
    }

    fn layout(&self) -> Layout {
        Layout::WORD
    }
}

#[pymethods]
impl GeneratorBase {
    /// A few indices by weight, with replacement and without an alias table.
    fn _choose_few<'py>(&self, py: Python<'py>, weights: Reals, size: Given<'_, 'py>) -> Answer<'py> {
        let weights = weights.into_values(py)?;
        let source = long::run_if_long(py, weights.len(), || Bisection::new(weights))?.map_err(exception)?;
        Request::new(py, &self.0, [size, None, None], Some(1))?.values(&source)
    }

    /// An index along the last axis of `p` for each of its rows, in proportion to the weights there.
    ///
    /// The weights need not sum to 1. With `log`, `p` holds their logarithms.
    #[pyo3(signature = (p, size=None, *, log=false, dtype=None, out=None, threads=1))]
    #[allow(clippy::too_many_arguments)]
    fn categorical<'py>(
        &self,
        py: Python<'py>,
        p: Reals,
        size: Given<'_, 'py>,
        log: bool,
        dtype: Given<'_, 'py>,
        out: Given<'_, 'py>,
        #[pyo3(from_py_with = guarded)] threads: Option<isize>,
    ) -> Answer<'py> {
        let (own, categories) = split("p", &p)?;
        let rows = Rows { categories, are_logs: log };
        let mut request = Request::new(py, &self.0, [size, dtype, out], threads)?;
        if own.is_empty() && request.is_scalar() {
            return counts(&request, &Fixed(rows.of(p.values()).map_err(exception)?));
        }
        let mut grid = Grid::new(&mut request, &[own])?;
        let p = [grid.column(&p, 1)?];
        // A row that serves many draws in turn is summed once for them all.
        if grid.varies()
            && grid.run() < 32
            && let Some(answer) = in_blocks(&grid, rows, &p, |source| counts(&request, source))?
        {
            return Ok(answer);
        }
        counts(&request, &grid.each(|draw| Ok(Fixed(rows.of(p[0].row(draw))?)))?)
    }

    /// `n` indices into `weights`, as a particle filter needs them. By default there are as many as weights.
    ///
    /// `method` is "systematic", "stratified", "residual" or "multinomial". The weights need not sum to 1. With `log`,
    /// they are given as logarithms.
    #[pyo3(signature = (weights, n=None, method="systematic", *, log=false))]
    fn resample<'py>(
        &self,
        py: Python<'py>,
        weights: Reals,
        #[pyo3(from_py_with = guarded)] n: Option<isize>,
        method: &str,
        log: bool,
    ) -> Answer<'py> {
        let &[len] = weights.shape() else {
            let shape = tuple(weights.shape());
            return Err(PyValueError::new_err(format!("weights must have one axis, but have shape {shape}")));
        };
        let count = n
            .map_or(Ok(len), usize::try_from)
            .map_err(|_| PyValueError::new_err("n must not be negative"))?;
        let method = method.parse().map_err(exception)?;
        let weights = weights.into_values(py)?;
        if count == 0 {
            let check = if log { check_log_weights } else { check_weights };
            check("weights", &weights).map_err(exception)?;
        }
        let source = Resampled { weights, are_logs: log, method, count };
        Request::new(py, &self.0, [None; 3], Some(1))?.rows(count).values(&source)
    }
}
