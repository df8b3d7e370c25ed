//! From the library's errors to Python's exceptions.

use lanefill::{Error, ErrorKind};
use pyo3::exceptions::{PyOSError, PyTypeError, PyValueError};
use pyo3::prelude::*;

/// The exception that suits an error's kind.
pub fn exception(error: Error) -> PyErr {
    match error.kind() {
        ErrorKind::ElementType => PyTypeError::new_err(error.to_string()),
        ErrorKind::File | ErrorKind::Entropy => PyOSError::new_err(error.to_string()),
        _ => PyValueError::new_err(error.to_string()),
    }
}

/// Why some parameters make no law. Unlike an exception, it needs no interpreter.
pub struct Refusal(pub String);

impl Refusal {
    /// Adds the arguments, each as `name=value` under the caller's name for it, which may not be the library's.
    #[cold]
    pub fn of(self, arguments: impl Iterator<Item = String>) -> Self {
        Self(format!("{} (from {})", self.0, arguments.collect::<Vec<_>>().join(", ")))
    }

    /// Whether an exception is of the type that a refusal raises, and so not one of a signal.
    pub fn is_kind_of(py: Python<'_>, error: &PyErr) -> bool {
        error.is_instance_of::<PyValueError>(py)
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self(error.to_string())
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        Self::new(ErrorKind::Parameter, refusal.0)
    }
}

impl From<Refusal> for PyErr {
    fn from(refusal: Refusal) -> Self {
        PyValueError::new_err(refusal.0)
    }
}

/// A shape or an index, as Python prints a tuple.
pub fn tuple(items: &[usize]) -> String {
    match items {
        [only] => format!("({only},)"),
        _ => format!("({})", items.iter().map(usize::to_string).collect::<Vec<_>>().join(", ")),
    }
}
