//! A law that is built once and sampled many times: from text, from weights or from a density.

use std::sync::{Arc, OnceLock};

use lanefill::registry::LawSpec;
use lanefill::{
    AnyLaw, Discrete, DiscreteMethod, Function, InversionOptions, NumericalInversion, PointLaw,
    QuantileTable, Tabulate, Tail, ValueKind,
};
use numpy::{PyArray1, PyArrayDescr, PyArrayMethods};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyAttributeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::error::exception;
use crate::exit::guard_thread;
use crate::fill::Watch;
use crate::parameter::Reals;
use crate::request::guarded;

/// The native base of `lanefill.Law`.
#[pyclass(frozen, subclass, module = "lanefill._native")]
#[derive(Clone)]
pub struct LawBase {
    pub law: AnyLaw,
    spec: Option<LawSpec>,
    inversion: Option<NumericalInversion>,

    table: OnceLock<QuantileTable>,
    for_points: OnceLock<PointLaw>,
}

/// What a cell holds, once it has been made. Two threads may both make it, since waiting for another could last for
/// ever in a child of `fork`.
fn kept<'a, T: Send>(
    py: Python<'_>,
    cell: &'a OnceLock<T>,
    make: impl FnOnce() -> Result<T, lanefill::Error> + Send,
) -> PyResult<&'a T> {
    if let Some(value) = cell.get() {
        return Ok(value);
    }
    py.detach(make).map(|value| cell.get_or_init(|| value)).map_err(exception)
}

type OfTable = fn(&QuantileTable, &[f64], Tail, &mut [f64]) -> Result<(), lanefill::Error>;

/// Writes a Python function's value at each `x`.
fn evaluate(py: Python<'_>, function: &Py<PyAny>, x: &[f64], out: &mut [f64]) -> PyResult<()> {
    guard_thread();
    match function.bind(py).call1((PyArray1::from_slice(py, x),))?.extract()? {
        Reals::Many { shape, values } if shape == [out.len()] => out.copy_from_slice(&values),
        _ => return Err(PyValueError::new_err("the density must return one value for each x")),
    }
    Ok(())
}

#[pymethods]
impl LawBase {
    /// Takes over another's law, so that the subclass can wrap what the functions below return.
    #[new]
    fn new(other: &Self) -> Self {
        other.clone()
    }

    #[staticmethod]
    fn _parse(py: Python<'_>, text: &str) -> PyResult<Self> {
        let parse = || {
            LawSpec::parse_with_files(text)
                .and_then(|spec| spec.build().map(|law| Self { spec: Some(spec), ..Self::of(law) }))
        };
        py.detach(parse).map_err(exception)
    }

    #[staticmethod]
    fn _discrete(weights: Reals, direct: bool) -> PyResult<Self> {
        let method = if direct { DiscreteMethod::Direct } else { DiscreteMethod::Alias };
        Ok(Self::of(Discrete::with_method(weights.values(), method).map_err(exception)?.into()))
    }

    #[staticmethod]
    fn _invert(
        density: Py<PyAny>,
        low: f64,
        high: f64,
        u_error: f64,
        peaks: Vec<f64>,
        log: bool,
    ) -> PyResult<Self> {
        let raised = Arc::new(OnceLock::new());
        let first = raised.clone();
        // After an exception the density is NaN everywhere, which ends the set-up.
        let function = Function::per_slice(move |x, out| {
            out.fill(f64::NAN);
            if first.get().is_none()
                && !x.is_empty()
                && let Err(error) = Python::attach(|py| evaluate(py, &density, x, out))
            {
                first.get_or_init(|| error);
            }
        });
        let options = InversionOptions::default().u_error(u_error).peaks(&peaks).log_density(log);
        let law = NumericalInversion::with_options(function, low..=high, &options);
        match raised.get() {
            Some(error) => Err(Python::attach(|py| error.clone_ref(py))),
            None => law.map(Self::inverting).map_err(exception),
        }
    }

    #[staticmethod]
    fn _restore(table: &[u8]) -> PyResult<Self> {
        NumericalInversion::restore(table).map(Self::inverting).map_err(exception)
    }

    /// The least x with P(X <= x) >= p, or with `upper`, the least with P(X > x) <= p.
    ///
    /// It gives a float for a number, and a `float64` array for an array. The first call builds the law's table.
    #[pyo3(signature = (p, upper = false))]
    fn quantile<'py>(&self, py: Python<'py>, p: Reals, upper: bool) -> PyResult<Bound<'py, PyAny>> {
        self.apply(py, QuantileTable::quantile, p, upper)
    }

    /// P(X <= x), or with `upper`, P(X > x). Otherwise as `quantile`.
    #[pyo3(signature = (x, upper = false))]
    fn cdf<'py>(&self, py: Python<'py>, x: Reals, upper: bool) -> PyResult<Bound<'py, PyAny>> {
        self.apply(py, QuantileTable::cdf, x, upper)
    }

    /// The saved table, if the law came from a density.
    fn _table(&self) -> Option<Vec<u8>> {
        self.inversion.as_ref().map(NumericalInversion::save)
    }

    /// The least and the greatest value of a law from a density: where set-up found its mass.
    #[getter]
    fn support(&self) -> PyResult<(f64, f64)> {
        Ok(self.inverted()?.support().into_inner())
    }

    /// The probability of a value above `low` and at most `high`, for a law from a density.
    fn mass(
        &self,
        #[pyo3(from_py_with = guarded)] low: f64,
        #[pyo3(from_py_with = guarded)] high: f64,
    ) -> PyResult<f64> {
        self.inverted()?.mass(low, high).map_err(exception)
    }

    /// The text with every parameter written out, if the law came from one.
    fn _text(&self) -> Option<String> {
        self.spec.as_ref().map(LawSpec::to_string)
    }

    /// The shape of one draw: `()`, or `(dim,)` for a vector law.
    #[getter]
    fn shape<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, self.row().as_slice())
    }

    /// The bound on |F(x) - u| that a law from a density meets.
    #[getter]
    fn u_error(&self) -> PyResult<f64> {
        Ok(self.inverted()?.u_error())
    }

    /// The element type that it yields unless another is asked for.
    #[getter]
    fn dtype<'py>(&self, py: Python<'py>) -> Bound<'py, PyArrayDescr> {
        match self.law.kind() {
            ValueKind::Integer => numpy::dtype::<i64>(py),
            ValueKind::Bits => numpy::dtype::<u64>(py),
            _ => numpy::dtype::<f64>(py),
        }
    }
}

impl LawBase {
    fn inverting(law: NumericalInversion) -> Self {
        Self { inversion: Some(law.clone()), ..Self::of(law.into()) }
    }

    fn of(law: AnyLaw) -> Self {
        Self { law, spec: None, inversion: None, table: OnceLock::new(), for_points: OnceLock::new() }
    }

    /// The law's quantile table, which is built when it is first needed.
    fn table(&self, py: Python<'_>) -> PyResult<&QuantileTable> {
        kept(py, &self.table, || self.law.table())
    }

    /// Its form for points, likewise.
    pub fn for_points(&self, py: Python<'_>) -> PyResult<&PointLaw> {
        kept(py, &self.for_points, || PointLaw::new(&self.law))
    }

    fn apply<'py>(
        &self,
        py: Python<'py>,
        function: OfTable,
        arguments: Reals,
        upper: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        const PIECE: usize = 2048;
        let (table, tail) = (self.table(py)?, if upper { Tail::Upper } else { Tail::Lower });
        let (shape, mut values) = (arguments.shape().to_vec(), arguments.into_values());
        let is_short = values.len() <= PIECE;
        let mut work = || {
            let (mut watch, mut copy) = (Watch::start(), Vec::new());
            values.chunks_mut(PIECE).enumerate().try_for_each(|(i, part)| {
                watch.check()?;
                part.clone_into(&mut copy);
                function(table, &copy, tail, part).map_err(|error| exception(error.shifted(i * PIECE)))
            })
        };
        if is_short { work() } else { py.detach(work) }?;
        if shape.is_empty() {
            values[0].into_bound_py_any(py)
        } else {
            Ok(PyArray1::from_vec(py, values).reshape(shape)?.into_any())
        }
    }

    fn inverted(&self) -> PyResult<&NumericalInversion> {
        self.inversion.as_ref().ok_or_else(|| PyAttributeError::new_err("only a law from a density has this"))
    }

    /// The length of a draw, if it has an axis of its own.
    pub fn row(&self) -> Option<usize> {
        self.spec
            .as_ref()
            .filter(|spec| spec.info().is_vector() || self.law.dim() > 1)
            .map(|_| self.law.dim())
    }
}
