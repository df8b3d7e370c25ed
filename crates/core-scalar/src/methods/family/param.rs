//! A parameter that is a number or a slice.

use bytemuck::Pod;

use crate::law::Call;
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

/// A type of number that a parameter can have.
pub trait Number {}

impl Number for f64 {}
impl Number for u64 {}
impl Number for i64 {}
impl Number for u32 {}
impl Number for i32 {}

impl<T: Number> From<T> for Param<'_, T> {
    fn from(value: T) -> Self {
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

#[doc(hidden)]
impl<'a, T: Pod> Param<'a, T> {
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

    /// The same bits as another type.
    #[inline(always)]
    pub fn cast<U: Pod>(self) -> Param<'a, U> {
        match self {
            Self::Same(value) => Param::Same(bytemuck::cast(value)),
            Self::Each(values) => Param::Each(bytemuck::cast_slice(values)),
        }
    }
}

/// Calls `visit` with each item and its element's parameters, in loops that the compiler can vectorise.
#[inline(always)]
pub fn zip_elements<P: Pod, T, const N: usize>(
    parameters: [Param<'_, P>; N],
    items: &mut [T],
    mut visit: impl FnMut(&mut T, [P; N]),
) {
    const RUN: usize = 64;
    let Some(_) = items.first() else { return };
    let copies = parameters.map(
        #[inline(always)]
        |parameter| [parameter.at(0); RUN],
    );
    for (run, items) in items.chunks_mut(RUN).enumerate() {
        let mut columns: [&[P]; N] = [&[]; N];
        for k in 0..N {
            columns[k] = match parameters[k] {
                Param::Same(_) => &copies[k][..items.len()],
                Param::Each(values) => &values[run * RUN..][..items.len()],
            };
        }
        for i in 0..items.len() {
            visit(
                &mut items[i],
                std::array::from_fn(
                    #[inline(always)]
                    |k| columns[k][i],
                ),
            );
        }
    }
}

/// The length that a per-element law's slices share, if it has any.
#[derive(Clone, Copy, Debug, Default)]
pub struct SharedLen(pub Option<usize>);

impl SharedLen {
    /// Admits one more parameter, whatever its values.
    pub fn admit<T>(&mut self, name: &str, param: &Param<'_, T>) -> Result<(), Error> {
        let Param::Each(values) = param else { return Ok(()) };
        let len = *self.0.get_or_insert(values.len());
        if len == values.len() {
            return Ok(());
        }
        let message =
            format!("{name} has {} elements, but the parameters before it have {len}", values.len());
        Err(Error::new(ErrorKind::Length, message))
    }

    /// Requires that a rule `holds` for every element. `check` gives the refusal of the first that breaks it.
    #[inline(always)]
    pub fn check_each<P: Pod, const N: usize>(
        self,
        parameters: [Param<'_, P>; N],
        holds: impl Fn([P; N]) -> bool,
        check: impl Fn([P; N]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let at = |i| check(parameters.map(|parameter| parameter.at(i)));
        let Some(len) = self.0 else { return at(0) };
        let mut all = true;
        zip_elements(parameters, &mut vec![(); len], |(), element| all &= holds(element));
        if all { Ok(()) } else { (0..len).try_for_each(|i| at(i).map_err(|error| error.at_index(i))) }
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
