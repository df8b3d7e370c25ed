//! A law that is built once and sampled many times: from text, from weights or from a density.

use std::sync::{Arc, OnceLock};

use lanefill::registry::LawSpec;
use lanefill::{AnyLaw, Discrete, Function, InversionOptions, NumericalInversion, ValueKind};
use numpy::{PyArray1, PyArrayDescr};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::error::exception;
use crate::exit::guard_thread;
use crate::parameter::Reals;

/// The native base of `lanefill.Law`.
#[pyclass(frozen, subclass, module = "lanefill._native")]
pub struct LawBase {
    pub law: AnyLaw,
    spec: Option<LawSpec>,
    inversion: Option<NumericalInversion>,
}

/// Writes a Python function's value at each `x`. One number stands for all only if it is the same in every
/// call: otherwise the function has summed over its argument.
fn evaluate(
    py: Python<'_>,
    function: &Py<PyAny>,
    constant: &OnceLock<u64>,
    x: &[f64],
    out: &mut [f64],
) -> PyResult<()> {
    guard_thread();
    let values: Reals = function.bind(py).call1((PyArray1::from_slice(py, x),))?.extract()?;
    match values {
        Reals::One(value) if *constant.get_or_init(|| value.to_bits()) == value.to_bits() => out.fill(value),
        Reals::Many { shape, values } if shape == [out.len()] => out.copy_from_slice(&values),
        _ => {
            return Err(PyValueError::new_err("the density must return one value for each x"));
        }
    }
    Ok(())
}

#[pymethods]
impl LawBase {
    /// Takes over another's law, so that the subclass can wrap what the functions below return.
    #[new]
    fn new(other: &Self) -> Self {
        Self { law: other.law.clone(), spec: other.spec.clone(), inversion: other.inversion.clone() }
    }

    #[staticmethod]
    fn _parse(py: Python<'_>, text: &str) -> PyResult<Self> {
        let parse = || {
            LawSpec::parse_with_files(text)
                .and_then(|spec| Ok(Self { law: spec.build()?, spec: Some(spec), inversion: None }))
        };
        py.detach(parse).map_err(exception)
    }

    #[staticmethod]
    fn _discrete(weights: Reals) -> PyResult<Self> {
        Ok(Self {
            law: Discrete::new(&weights.into_values()).map_err(exception)?.into(),
            spec: None,
            inversion: None,
        })
    }

    #[staticmethod]
    fn _invert(density: Py<PyAny>, low: f64, high: f64, u_error: f64, peaks: Vec<f64>) -> PyResult<Self> {
        let raised = Arc::new(OnceLock::new());
        let (first, constant) = (raised.clone(), OnceLock::new());
        // After an exception the density is NaN everywhere, which ends the set-up.
        let function = Function::per_slice(move |x, out| {
            out.fill(f64::NAN);
            if first.get().is_none()
                && let Err(error) = Python::attach(|py| evaluate(py, &density, &constant, x, out))
            {
                first.get_or_init(|| error);
            }
        });
        let options = InversionOptions::default().u_error(u_error).peaks(&peaks);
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

    /// The saved table, if the law came from a density.
    fn _table(&self) -> Option<Vec<u8>> {
        self.inversion.as_ref().map(NumericalInversion::save)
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
        Self { law: law.clone().into(), spec: None, inversion: Some(law) }
    }

    /// The length of a draw, if it has an axis of its own.
    pub fn row(&self) -> Option<usize> {
        self.spec.as_ref().filter(|spec| spec.info().is_vector()).map(|_| self.law.dim())
    }
}
