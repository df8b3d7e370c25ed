//! Editions: which method a law gets when the call names none.
//!
//! Edition 1 builds an alias table wherever a law has one. That is very slow if each table serves few draws, so it
//! warns of that, once in a process. Edition 2 builds none.

use std::ffi::CString;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use pyo3::create_exception;
use pyo3::exceptions::{PyUserWarning, PyValueError};
use pyo3::prelude::*;

use crate::exit::guard_thread;

create_exception!(
    lanefill,
    PerformanceWarning,
    PyUserWarning,
    "A call of edition 1 has taken a route that is many times slower than that of edition 2."
);

/// A set of default methods.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Edition {
    First = 1,
    Second = 2,
}

impl Edition {
    pub fn numbered(number: i64) -> PyResult<Self> {
        match number {
            1 => Ok(Self::First),
            2 => Ok(Self::Second),
            _ => Err(PyValueError::new_err(format!("edition must be 1 or 2, got {number}"))),
        }
    }
}

/// A table that serves fewer draws than this costs more than all of them.
pub const FEW_DRAWS: usize = 64;
/// So many such tables, from calls with plain numbers, bring the warning.
const TOLERATED_TABLES: usize = 50;

/// Counts a table that a call with plain numbers has built for few draws.
pub fn note_wasted_table(py: Python<'_>, method: &str) -> PyResult<()> {
    static WASTED: AtomicUsize = AtomicUsize::new(0);
    if WASTED.fetch_add(1, Relaxed) < TOLERATED_TABLES { Ok(()) } else { warn_of_tables(py, method) }
}

/// Warns, unless that has been done.
pub fn warn_of_tables(py: Python<'_>, method: &str) -> PyResult<()> {
    static HAS_WARNED: AtomicBool = AtomicBool::new(false);
    if HAS_WARNED.swap(true, Relaxed) {
        return Ok(());
    }
    guard_thread();
    let message = format!(
        "{method} builds a table for each set of parameters, which is very slow when they keep changing. Make the \
         generator with edition=2, as in lanefill.default_rng(seed, edition=2), which builds none. The values will differ."
    );
    PyErr::warn(py, &py.get_type::<PerformanceWarning>(), &CString::new(message)?, 1)
}
