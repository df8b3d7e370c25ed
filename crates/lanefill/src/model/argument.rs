//! The values that a model's parameters may be given.

use lanefill_model::source::{Kind, Outside};

use super::library::site_law;
use crate::{AnyLaw, Error, ErrorKind};

/// The value of a model's parameter. [`Model::given`](super::Model::given) makes one by `into`.
///
/// | From | The function sees |
/// |---|---|
/// | `f64`; `i32`, `i64` or `usize`; `bool`; `&str` | A `float`; an `int`; a `bool`; a `str` |
/// | A slice, array or `Vec` of `f64` or `i64` | A NumPy array of one axis |
/// | A `Vec` of rows | A NumPy array of two axes |
/// | [`AnyLaw`] | A law for `rng.sample` |
#[derive(Clone)]
pub struct Argument(Result<Outside, &'static str>);

impl Argument {
    /// The value, if a model can hold it. `name` is its parameter's.
    pub(super) fn checked(self, name: &str) -> Result<Outside, Error> {
        self.0.map_err(|need| Error::new(ErrorKind::Parameter, format!("{name} must {need}")))
    }

    /// A law. A draw is one number, unless it has several values or is said to be a row or a square matrix.
    pub(crate) fn of_law(law: AnyLaw, is_row: bool, is_matrix: bool) -> Self {
        let shape = match law.dim() {
            dim if is_matrix => vec![dim.isqrt(); 2],
            1 if !is_row => Vec::new(),
            dim => vec![dim],
        };
        Outside::Law(site_law(law), shape).into()
    }

    /// Gives the array of all the rows' numbers its two axes.
    fn shaped_like<T>(mut self, rows: &[Vec<T>]) -> Self {
        let width = rows.first().map_or(0, Vec::len);
        if rows.iter().any(|row| row.len() != width) {
            return Self(Err("have rows of one length"));
        }
        if let Ok(Outside::Array { shape, .. }) = &mut self.0 {
            *shape = vec![rows.len(), width];
        }
        self
    }
}

/// A whole number as a model holds it.
fn exactly(number: i64) -> Result<f64, &'static str> {
    if number.unsigned_abs() <= 1 << 53 {
        return Ok(number as f64);
    }
    Err("hold no whole number beyond 2^53, since a model's numbers are all f64")
}

#[doc(hidden)]
impl From<Outside> for Argument {
    fn from(value: Outside) -> Self {
        Self(Ok(value))
    }
}

impl From<f64> for Argument {
    fn from(number: f64) -> Self {
        Outside::Number(number, Kind::Float).into()
    }
}

impl From<i64> for Argument {
    fn from(number: i64) -> Self {
        Self(exactly(number).map(|number| Outside::Number(number, Kind::Integer)))
    }
}

impl From<i32> for Argument {
    fn from(number: i32) -> Self {
        i64::from(number).into()
    }
}

impl From<usize> for Argument {
    fn from(number: usize) -> Self {
        i64::try_from(number).unwrap_or(i64::MAX).into()
    }
}

impl From<bool> for Argument {
    fn from(truth: bool) -> Self {
        Outside::Number(f64::from(truth), Kind::Bool).into()
    }
}

impl From<&str> for Argument {
    fn from(text: &str) -> Self {
        Outside::Text(text.to_owned()).into()
    }
}

impl From<&[f64]> for Argument {
    fn from(list: &[f64]) -> Self {
        Outside::Array { shape: vec![list.len()], values: list.into(), kind: Kind::Float }.into()
    }
}

impl From<&[i64]> for Argument {
    fn from(list: &[i64]) -> Self {
        let values: Result<_, _> = list.iter().copied().map(exactly).collect();
        Self(values.map(|values| Outside::Array { shape: vec![list.len()], values, kind: Kind::Integer }))
    }
}

impl From<&[Vec<f64>]> for Argument {
    fn from(rows: &[Vec<f64>]) -> Self {
        Self::from(rows.concat().as_slice()).shaped_like(rows)
    }
}

impl From<&[Vec<i64>]> for Argument {
    fn from(rows: &[Vec<i64>]) -> Self {
        Self::from(rows.concat().as_slice()).shaped_like(rows)
    }
}

impl<T> From<Vec<T>> for Argument
where
    Self: for<'a> From<&'a [T]>,
{
    fn from(list: Vec<T>) -> Self {
        list.as_slice().into()
    }
}

impl<T, const N: usize> From<[T; N]> for Argument
where
    Self: for<'a> From<&'a [T]>,
{
    fn from(list: [T; N]) -> Self {
        list.as_slice().into()
    }
}

impl From<AnyLaw> for Argument {
    fn from(law: AnyLaw) -> Self {
        Self::of_law(law, false, false)
    }
}
