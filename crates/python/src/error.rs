//! From the library's errors to Python's exceptions.

use std::fmt;

use lanefill::{Error, ErrorKind};
use pyo3::PyErr;
use pyo3::exceptions::{PyOSError, PyTypeError, PyValueError};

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
    /// Adds the arguments under the caller's names for them, which may not be the library's.
    #[cold]
    pub fn of(self, arguments: &[(&str, &dyn fmt::Debug)]) -> Self {
        let arguments: Vec<_> = arguments.iter().map(|(name, value)| format!("{name}={value:?}")).collect();
        Self(format!("{} (from {})", self.0, arguments.join(", ")))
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
