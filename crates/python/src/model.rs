//! The native half of a model: its parsed source with the parameters so far.

use std::collections::HashMap;
use std::sync::Arc;

use lanefill::AnyLaw;
use lanefill::model::source::Source;
use lanefill::model::{Model, Replay};
use numpy::PyArray1;
use pyo3::prelude::*;

use crate::carried::{Reader, tag_of};
use crate::error::exception;
use crate::exit::guard_thread;
use crate::generator::GeneratorBase;
use crate::law::LawBase;
use crate::long;

/// What `lanefill.Model` holds beside its law.
#[pyclass(frozen, module = "lanefill._native")]
pub struct ModelBase {
    model: Model,
    /// The parameters that have neither a default nor a value.
    missing: Vec<String>,
}

/// The fields of `Record` in `_models/replay.py`.
type Recorded<'py> = (
    Vec<(String, Vec<usize>, &'static str)>,
    Bound<'py, PyArray1<u32>>,
    Bound<'py, PyArray1<f64>>,
    Option<String>,
);

#[pymethods]
impl ModelBase {
    /// Parses some units. Each comes with the index from which the functions that it names are numbered.
    #[new]
    fn new(
        py: Python<'_>,
        units: Vec<(Bound<'_, PyAny>, usize)>,
        function: Option<String>,
        max_steps: u64,
    ) -> PyResult<Self> {
        guard_thread();
        let units = units.iter().map(|(unit, first_unit)| Reader { first_unit: *first_unit }.unit(unit));
        let source = Source { units: units.collect::<PyResult<_>>()?, function };
        let model = long::run(py, || Model::of_source(source)?.max_steps(max_steps))?.map_err(exception)?;
        let required = model.parsed().parameters().iter().filter(|parameter| !parameter.has_default);
        Ok(Self { missing: required.map(|parameter| parameter.name.clone()).collect(), model })
    }

    /// The function's name.
    #[getter]
    fn name(&self) -> &str {
        self.model.name()
    }

    /// Requires names that are all those of parameters.
    fn check_names(&self, names: Vec<String>) -> PyResult<()> {
        self.model.parsed().check_names(names.iter().map(String::as_str)).map_err(exception)
    }

    /// The model with one more parameter set.
    fn given(&self, name: &str, value: &Bound<'_, PyAny>, first_unit: usize) -> PyResult<Self> {
        guard_thread();
        let model = self.model.given(name, Reader { first_unit }.value(value)?).map_err(exception)?;
        Ok(Self { model, missing: self.missing.iter().filter(|&own| own != name).cloned().collect() })
    }

    /// The law. While a parameter is missing, it holds the error, and raises that whenever it is used.
    fn law(&self, py: Python<'_>) -> PyResult<LawBase> {
        match long::run(py, || AnyLaw::try_from(self.model.clone()))? {
            Err(error) if self.missing.is_empty() => Err(exception(error)),
            law => Ok(LawBase::of_model(law)),
        }
    }

    /// What the calls of `rng` return in the path at an index, counted from where a generator is.
    fn record<'py>(&self, py: Python<'py>, rng: &GeneratorBase, index: u64) -> PyResult<Recorded<'py>> {
        let start = rng.0.with(py, |rng| Box::new(rng.clone()));
        let Replay { record, row } =
            long::run(py, || self.model.replay(&start, index))?.map_err(exception)?;
        let mut calls = Vec::new();
        let mut indices = HashMap::new();
        let order = record.calls.iter().map(|call| {
            *indices.entry(Arc::as_ptr(call)).or_insert_with(|| {
                calls.push((call.method.clone(), call.shape.clone(), tag_of(call.kind)));
                calls.len() as u32 - 1
            })
        });
        let order = PyArray1::from_iter(py, order);
        Ok((calls, order, PyArray1::from_vec(py, record.values), row.err().map(|error| error.to_string())))
    }
}
