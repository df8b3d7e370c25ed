//! A law that is built once and sampled many times: from text, from weights or from a density.

use std::sync::{Arc, OnceLock};

use lanefill::model::Results;
use lanefill::registry::{self, LawSpec, Value};
use lanefill::{
    AnyLaw, Discrete, DiscreteMethod, Function, InversionOptions, NumericalInversion, PointLaw,
    QuantileTable, Tabulate, Tail, ValueKind,
};
use lanefill_core_scalar::base::interrupt;
use lanefill_core_scalar::base::kept::Kept;
use lanefill_core_scalar::base::limits::{Limits, NUMBER, PROBABILITY};
use lanefill_core_scalar::density::saved;
use lanefill_core_scalar::law::Reference;
use lanefill_core_scalar::law::public::Planned;
use lanefill_core_simd::backend::UsualFloatMode;
use lanefill_core_simd::kernel::Kernel;
use numpy::{PyArray1, PyArrayDescr, PyArrayMethods};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyAttributeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::error::exception;
use crate::exit::guard_thread;
use crate::parameter::Reals;
use crate::paths::results_in_python;
use crate::request::{DrawShape, guarded};
use crate::{long, spec};

/// The native base of `lanefill.Law`.
#[pyclass(frozen, subclass, module = "lanefill._native")]
#[derive(Clone)]
pub struct LawBase(Arc<Built>);

/// A law, where it came from, and the tables that it has needed so far.
struct Built {
    /// A model that still lacks a parameter has the error that says so.
    law: Result<AnyLaw, lanefill::Error>,
    /// The weights of a `choice` and the model of a Python function have none.
    spec: Option<LawSpec>,
    inversion: Option<NumericalInversion>,
    table: Kept<QuantileTable>,
    for_points: Kept<PointLaw>,
}

/// What a cell holds, once it has been made.
fn kept<'a, T: Send>(
    py: Python<'_>,
    cell: &'a Kept<T>,
    make: impl FnOnce() -> Result<T, lanefill::Error> + Send,
) -> PyResult<Result<&'a T, lanefill::Error>> {
    if let Some(value) = cell.get() {
        return Ok(Ok(value));
    }
    Ok(long::run(py, make)?.map(|value| cell.get_or_make(|| value)))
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
        long::run(py, || LawSpec::parse_with_files(text).and_then(Self::of_spec))?.map_err(exception)
    }

    /// The law of a name, with its parameters by theirs.
    #[staticmethod]
    fn _named(
        py: Python<'_>,
        name: &str,
        parameters: Vec<(String, spec::Given<'_>)>,
        method: Option<&str>,
    ) -> PyResult<Self> {
        let (names, given): (Vec<_>, Vec<_>) = parameters.into_iter().unzip();
        let values = names.iter().zip(given).map(|(name, given)| given.value(py, name));
        let values: Vec<Value> = values.collect::<PyResult<_>>()?;
        let build = || {
            let mut spec = LawSpec::new(name, names.iter().map(String::as_str).zip(values))?;
            method.map(|method| spec.set_method(method)).transpose()?;
            Self::of_spec(spec)
        };
        long::run(py, build)?.map_err(exception)
    }

    /// Whether a text names a law of single values. It reads the name alone, and so builds nothing.
    #[staticmethod]
    fn _is_single(text: &str) -> bool {
        let name = text.split('(').next().unwrap_or(text);
        registry::find(name).is_ok_and(|law| !law.is_vector())
    }

    /// The law of an index by weight. `serves_many` changes no value: it says that a guide to the sums will pay.
    #[staticmethod]
    fn _discrete(py: Python<'_>, weights: Reals, direct: bool, serves_many: bool) -> PyResult<Self> {
        let method = match (direct, serves_many) {
            (true, true) => DiscreteMethod::InverseCdf,
            (true, false) => DiscreteMethod::Direct,
            (false, _) => DiscreteMethod::Alias,
        };
        let weights = &weights.into_values(py)?;
        let law = long::run_if_long(py, weights.len(), || Discrete::with_method(weights, method))?;
        Ok(Self::of(law.map_err(exception)?.into(), None, None))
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
        let _mode = UsualFloatMode::enter();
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
            None => law.and_then(Self::inverting).map_err(exception),
        }
    }

    #[staticmethod]
    fn _restore(table: &[u8]) -> PyResult<Self> {
        let _mode = UsualFloatMode::enter();
        NumericalInversion::restore(table).and_then(Self::inverting).map_err(exception)
    }

    /// The least x with P(X <= x) >= p, or with `upper`, the least with P(X > x) <= p.
    ///
    /// It gives a float for a number, and a `float64` array for an array. The first call builds the law's table.
    #[pyo3(signature = (p, upper = false))]
    fn quantile<'py>(&self, py: Python<'py>, p: Reals, upper: bool) -> PyResult<Bound<'py, PyAny>> {
        self.apply(py, QuantileTable::quantile, ("p", PROBABILITY), p, upper)
    }

    /// P(X <= x), or with `upper`, P(X > x). Otherwise as `quantile`.
    #[pyo3(signature = (x, upper = false))]
    fn cdf<'py>(&self, py: Python<'py>, x: Reals, upper: bool) -> PyResult<Bound<'py, PyAny>> {
        self.apply(py, QuantileTable::cdf, ("x", NUMBER), x, upper)
    }

    /// The saved table, if the law came from a density.
    fn _table(&self) -> Option<Vec<u8>> {
        self.0.inversion.as_ref().map(NumericalInversion::save)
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
        let _mode = UsualFloatMode::enter();
        self.inverted()?.mass(low, high).map_err(exception)
    }

    /// The text, with every parameter written out.
    fn _text(&self, py: Python<'_>) -> PyResult<String> {
        long::run(py, || self.0.spec.as_ref().map(LawSpec::to_string).unwrap_or_default())
    }

    /// The shape of one draw: `()`, `(dim,)` for a law of rows, or `(d, d)` for a law of matrices.
    #[getter]
    fn shape<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, self.axes()?)
    }

    /// For a model, the name of each value in its row of results, such as `size` or `path[3]`.
    #[getter]
    fn columns(&self) -> PyResult<Vec<String>> {
        self.law()?.columns().ok_or_else(only_of_models)
    }

    /// For a model, the number of a point's coordinates that it can use.
    #[getter]
    fn dim(&self, py: Python<'_>) -> PyResult<usize> {
        let model = Kernel::<f64>::point_model(self.law()?.plan()).ok_or_else(only_of_models)?;
        long::run(py, || model?.coordinates())?.map_err(exception)
    }

    /// For a model, how its results are grouped.
    fn _results<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.results()?.map(|results| results_in_python(py, results)).transpose()
    }

    /// The bound on |F(x) - u| that a law from a density meets.
    #[getter]
    fn u_error(&self) -> PyResult<f64> {
        Ok(self.inverted()?.u_error())
    }

    /// The element type that it yields unless another is asked for.
    #[getter]
    fn dtype<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArrayDescr>> {
        Ok(match self.law()?.kind() {
            ValueKind::Integer => numpy::dtype::<i64>(py),
            ValueKind::Bits => numpy::dtype::<u64>(py),
            _ => numpy::dtype::<f64>(py),
        })
    }
}

fn only_of_models() -> PyErr {
    PyAttributeError::new_err("only a model has this")
}

impl LawBase {
    fn of(law: AnyLaw, spec: Option<LawSpec>, inversion: Option<NumericalInversion>) -> Self {
        Self(Arc::new(Built { law: Ok(law), spec, inversion, table: Kept::new(), for_points: Kept::new() }))
    }

    pub fn of_model(law: Result<AnyLaw, lanefill::Error>) -> Self {
        Self(Arc::new(Built {
            law,
            spec: None,
            inversion: None,
            table: Kept::new(),
            for_points: Kept::new(),
        }))
    }

    fn of_spec(spec: LawSpec) -> Result<Self, lanefill::Error> {
        let law = spec.build()?;
        let inversion = match spec.get("table") {
            Some(Value::Bytes(table)) if spec.method().is_none() => Some(NumericalInversion::restore(table)?),
            _ => None,
        };
        Ok(Self::of(law, Some(spec), inversion))
    }

    fn inverting(law: NumericalInversion) -> Result<Self, lanefill::Error> {
        let spec = LawSpec::new(saved::ENTRY.name(), [("table", Value::Bytes(law.save()))])?;
        Ok(Self::of(law.clone().into(), Some(spec), Some(law)))
    }

    pub fn law(&self) -> PyResult<&AnyLaw> {
        self.0.law.as_ref().map_err(|error| exception(error.clone()))
    }

    /// How the results are grouped, if the law is a model.
    pub fn results(&self) -> PyResult<Option<&Results>> {
        Ok(self.law()?.model_plan().map(|plan| &plan.program().results))
    }

    /// The shape of one draw. For a model that returns a tuple or a dict, it is that of a row.
    pub fn axes(&self) -> PyResult<Vec<usize>> {
        match self.results()? {
            Some(Results::Array(shape)) => Ok(shape.clone()),
            _ => Ok(self.draw_shape()?.axes().collect()),
        }
    }

    /// The law's form for points, which is built when it is first needed. The outer error is a signal's.
    pub fn for_points(&self, py: Python<'_>) -> PyResult<Result<&PointLaw, lanefill::Error>> {
        let law = self.law()?;
        kept(py, &self.0.for_points, || PointLaw::new(law))
    }

    pub fn is_ready_for_points(&self) -> bool {
        self.0.for_points.get().is_some()
    }

    fn apply<'py>(
        &self,
        py: Python<'py>,
        function: OfTable,
        (name, limits): (&str, Limits),
        arguments: Reals,
        upper: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        const PIECE: usize = 2048;
        if self.0.table.get().is_none() {
            limits.check_all(name, arguments.values()).map_err(exception)?;
        }
        let law = self.law()?;
        let table = kept(py, &self.0.table, || law.table())?.map_err(exception)?;
        let tail = if upper { Tail::Upper } else { Tail::Lower };
        let shape = arguments.shape().to_vec();
        let mut values = arguments.into_values(py)?;
        let work = 4 * values.len().saturating_mul(Reference::<f64>::cost(table.plan()));
        let replace_all = || {
            let mut copy = Vec::new();
            values.chunks_mut(PIECE).enumerate().try_for_each(|(i, part)| {
                interrupt::poll();
                part.clone_into(&mut copy);
                function(table, &copy, tail, part).map_err(|error| error.shifted(i * PIECE))
            })
        };
        long::run_if_long(py, work, replace_all)?.map_err(exception)?;
        if shape.is_empty() {
            values[0].into_bound_py_any(py)
        } else {
            Ok(PyArray1::from_vec(py, values).reshape(shape)?.into_any())
        }
    }

    fn inverted(&self) -> PyResult<&NumericalInversion> {
        self.0
            .inversion
            .as_ref()
            .ok_or_else(|| PyAttributeError::new_err("only a law from a density has this"))
    }

    pub fn draw_shape(&self) -> PyResult<DrawShape> {
        let dim = self.law()?.dim();
        if let Some(results) = self.results()? {
            let is_number = matches!(results, Results::Array(shape) if shape.is_empty());
            return Ok(if is_number { DrawShape::Single } else { DrawShape::Row(dim) });
        }
        Ok(match self.0.spec.as_ref().map(LawSpec::info) {
            Some(info) if info.is_matrix() => DrawShape::Matrix(dim.isqrt()),
            Some(info) if info.is_vector() => DrawShape::Row(dim),
            _ if dim > 1 => DrawShape::Row(dim),
            _ => DrawShape::Single,
        })
    }
}
