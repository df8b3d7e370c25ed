//! Parameters that may differ from one element of a fill to the next.

use crate::law::Call;
use crate::limits::Limits;
use crate::{Error, ErrorKind};

/// One parameter of a per-element law: a number for all elements, or a slice with one for each.
///
/// You rarely name it: numbers, slices, and references to arrays and `Vec`s convert to it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Param<'a, T = f64> {
    /// The same value for every element.
    Same(T),
    /// A value for each element.
    Each(&'a [T]),
}

impl From<f64> for Param<'_> {
    fn from(value: f64) -> Self {
        Self::Same(value)
    }
}

impl From<u64> for Param<'_, u64> {
    fn from(value: u64) -> Self {
        Self::Same(value)
    }
}

impl<'a, T> From<&'a [T]> for Param<'a, T> {
    fn from(values: &'a [T]) -> Self {
        Self::Each(values)
    }
}

impl<'a, T> From<&'a Vec<T>> for Param<'a, T> {
    fn from(values: &'a Vec<T>) -> Self {
        Self::Each(values)
    }
}

impl<'a, T, const N: usize> From<&'a [T; N]> for Param<'a, T> {
    fn from(values: &'a [T; N]) -> Self {
        Self::Each(values)
    }
}

/// A [`Param`] as the engine sees it.
#[derive(Clone, Copy, Debug)]
pub enum Column<'a, T = f64> {
    /// One value for all.
    Same(T),
    /// One for each.
    Each(&'a [T]),
}

impl<'a, T: Copy> Column<'a, T> {
    /// The part that one call of a kernel uses.
    #[inline(always)]
    pub fn window(self, call: &Call) -> Self {
        match self {
            Self::Each(values) if call.pinned => Self::Same(values[call.element]),
            Self::Each(values) => Self::Each(&values[call.element..]),
            same => same,
        }
    }

    /// The value for one element.
    #[inline(always)]
    pub fn at(self, index: usize) -> T {
        match self {
            Self::Same(value) => value,
            Self::Each(values) => values[index],
        }
    }
}

/// The length that a per-element law's slices share, if it has any.
#[derive(Clone, Copy, Debug, Default)]
pub struct SharedLen(pub Option<usize>);

impl SharedLen {
    /// Admits one more parameter, whatever its values.
    pub fn admit<'a, T>(&mut self, name: &str, param: Param<'a, T>) -> Result<Column<'a, T>, Error> {
        let values = match param {
            Param::Same(value) => return Ok(Column::Same(value)),
            Param::Each(values) => values,
        };
        let len = *self.0.get_or_insert(values.len());
        if len == values.len() {
            return Ok(Column::Each(values));
        }
        let message =
            format!("{name} has {} elements, but the parameters before it have {len}", values.len());
        Err(Error::new(ErrorKind::Length, message))
    }

    /// Admits one more parameter, if its values are in range.
    pub fn checked<'a>(&mut self, name: &str, param: Param<'a>, limits: Limits) -> Result<Column<'a>, Error> {
        match self.admit(name, param)? {
            Column::Same(value) => limits.check(name, value).map(Column::Same),
            Column::Each(values) => limits.check_all(name, values).map(|()| Column::Each(values)),
        }
    }

    /// Runs a check that spans parameters on every element, and reports the index of a failure.
    #[inline(always)]
    pub fn check_each(self, check: impl Fn(usize) -> Result<(), Error>) -> Result<(), Error> {
        match self.0 {
            None => check(0),
            Some(len) => (0..len).try_for_each(|i| check(i).map_err(|error| error.at_index(i))),
        }
    }

    /// Requires a buffer with one value for each element.
    pub fn check_len(self, len: usize) -> Result<(), Error> {
        match self.0 {
            Some(elements) if elements != len => {
                let message = format!("the parameters have {elements} elements, but the buffer has {len}");
                Err(Error::new(ErrorKind::Length, message))
            }
            _ => Ok(()),
        }
    }
}
