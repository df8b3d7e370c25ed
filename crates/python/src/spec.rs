//! The values of `Law(name, **parameters)`.

use lanefill::registry::{LawSpec, Value};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

use crate::error::exception;
use crate::long;
use crate::parameter::{Parameter, Reals, Wholes};

/// A parameter's value, as `_law.py` hands it over.
#[derive(FromPyObject)]
pub enum Given<'py> {
    /// A law's text.
    Law(String),
    /// Numbers, and whether their type is one of integers.
    Numbers(Bound<'py, PyAny>, bool),
    /// The texts of some laws.
    Laws(Vec<String>),
}

impl Given<'_> {
    /// The value of the parameter of this name.
    pub fn value(self, py: Python<'_>, name: &str) -> PyResult<Value> {
        let item = |(i, text): (usize, &String)| {
            LawSpec::parse_with_files(text).map_err(|error| error.in_item(name, i))
        };
        let value = match self {
            Self::Numbers(object, is_whole) => {
                return numbers(&object, is_whole).map_err(|error| named(py, name, error));
            }
            Self::Law(text) => {
                long::run(py, || LawSpec::parse_with_files(&text).map(Box::new).map(Value::Law))
            }
            Self::Laws(texts) => long::run(py, || {
                texts.iter().enumerate().map(item).collect::<Result<_, _>>().map(Value::Laws)
            }),
        };
        value?.map_err(exception)
    }
}

/// Puts a parameter's name before a refusal of its value.
fn named(py: Python<'_>, name: &str, error: PyErr) -> PyErr {
    let is_refusal = error.is_instance_of::<PyValueError>(py) || error.is_instance_of::<PyTypeError>(py);
    if is_refusal {
        PyErr::from_type(error.get_type(py), format!("{name}: {}", error.value(py)))
    } else {
        error
    }
}

fn numbers(object: &Bound<'_, PyAny>, is_whole: bool) -> PyResult<Value> {
    if is_whole && let Some(value) = integers(object.extract()?) {
        return Ok(value);
    }
    match object.extract()? {
        Reals::One(x) => Ok(Value::Real(x)),
        Reals::Many { shape, values } => match shape[..] {
            [_] => Ok(Value::Reals(values.to_vec())),
            [_, columns] => Ok(Value::Matrix(values.chunks(columns.max(1)).map(<[f64]>::to_vec).collect())),
            _ => {
                Err(PyValueError::new_err(format!("an array may have at most two axes, not {}", shape.len())))
            }
        },
    }
}

/// One integer or a list of them, if they fit 64 bits.
fn integers(given: Wholes) -> Option<Value> {
    match given {
        Parameter::One(n) => n.try_into().map(Value::Integer).or(n.try_into().map(Value::Unsigned)).ok(),
        Parameter::Many { shape, values } if shape.len() == 1 => {
            values.iter().map(|&n| n.try_into().ok()).collect::<Option<_>>().map(Value::Integers)
        }
        Parameter::Many { .. } => None,
    }
}
