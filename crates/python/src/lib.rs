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
mod column;
mod continuous;
mod counts;
mod error;
mod exit;
mod fill;
mod generator;
mod integers;
mod law;
mod lend;
mod masks;
mod methods;
mod named;
mod parameter;
mod per_element;
mod points;
mod request;
mod shared;
mod shuffle;
mod source;
mod vectors;

use pyo3::prelude::*;

/// The native half of lanefill. Its names are private to the package.
// `shared` relies on the interpreter's lock to keep a fork away from its own.
#[pymodule(gil_used = true)]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    exit::guard_thread();
    lanefill::Backend::from_env().map_err(error::exception)?;
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(masks::has_masked, module)?)?;
    module.add_function(wrap_pyfunction!(lend::lend_methods, module)?)?;
    module.add_class::<generator::GeneratorBase>()?;
    module.add_class::<points::PointsBase>()?;
    module.add_class::<law::LawBase>()
}
