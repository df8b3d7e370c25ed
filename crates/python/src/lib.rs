//! `lanefill._native`: the part of the Python package that turns arguments into laws and fills arrays.
//!
//! A method reads its [`parameter`]s and its [`request`], and makes a [`source`] of values, through
//! [`broadcast`] if any parameter is an array. [`fill`] then runs the source on the [`shared`] generator.

#![allow(
    unexpected_cfgs,
    reason = "`#[pymethods]` expands to code that names systems newer than the compiler"
)]

mod broadcast;
mod capsule;
mod carried;
mod column;
mod constants;
mod continuous;
mod counts;
mod edition;
mod error;
mod exit;
mod fill;
mod generator;
mod integers;
mod law;
mod lend;
mod long;
mod masks;
mod methods;
mod model;
mod named;
mod parameter;
mod paths;
mod per_element;
mod place;
mod points;
mod request;
mod rows;
mod sample;
mod shared;
mod shuffle;
mod source;
mod spec;
mod weighted;

use numpy::{PyArray1, PyArrayMethods};
use pyo3::prelude::*;

/// Has rust-numpy find NumPy's functions now. It would otherwise run Python to do so within some later call, and panic
/// if a Ctrl-C was waiting.
fn connect_numpy(py: Python<'_>) -> PyResult<()> {
    py.import("numpy")?;
    PyArray1::from_vec(py, vec![0.0]).try_readonly()?;
    Ok(())
}

/// The native half of lanefill. Its names are private to the package.
// `shared` relies on the interpreter's lock to keep a fork away from its own.
#[pymodule(gil_used = true)]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    exit::guard_thread();
    lanefill::Backend::from_env().map_err(error::exception)?;
    connect_numpy(module.py())?;
    module.add("PerformanceWarning", module.py().get_type::<edition::PerformanceWarning>())?;
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(masks::has_masked, module)?)?;
    module.add_function(wrap_pyfunction!(lend::lend_methods, module)?)?;
    module.add_class::<generator::GeneratorBase>()?;
    module.add_class::<points::PointsBase>()?;
    module.add_class::<model::ModelBase>()?;
    module.add_class::<law::LawBase>()
}
