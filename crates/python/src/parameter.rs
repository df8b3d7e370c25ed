//! Reading a law's parameter: a number, or anything that NumPy makes an array of.

use std::ops::Deref;

use lanefill_core_scalar::base::interrupt;
use lanefill_core_simd::backend::UsualFloatMode;
use numpy::prelude::*;
use numpy::{PyArrayDyn, PyUntypedArray};
use pyo3::exceptions::{PyMemoryError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyFloat, PyInt};

use crate::error::Refusal;
use crate::exit::guard_thread;
use crate::long;
use crate::masks::has_masked;

/// A parameter's values.
pub enum Parameter<P> {
    One(P),
    /// In row-major order, with at least one axis.
    Many {
        shape: Vec<usize>,
        values: Elements<P>,
    },
}

/// The elements of an array.
pub enum Elements<P> {
    Copied(Vec<P>),
    /// Those of an aligned, contiguous array of the caller's, which this keeps alive.
    ///
    /// As with NumPy's own functions, the caller should keep other threads from writing to it. Should one do so, no harm
    /// comes of it: a value is always copied before it is checked and used.
    Borrowed {
        _array: Py<PyUntypedArray>,
        start: *const P,
        len: usize,
    },
}

// SAFETY: the pointer stands for a shared slice.
unsafe impl<P: Sync + Send> Send for Elements<P> {}
// SAFETY: as above.
unsafe impl<P: Sync> Sync for Elements<P> {}

impl<P> Deref for Elements<P> {
    type Target = [P];

    fn deref(&self) -> &[P] {
        match self {
            Self::Copied(values) => values,
            // SAFETY: see `Borrowed`. NumPy does not resize an array to which there is another reference.
            Self::Borrowed { start, len, .. } => unsafe { std::slice::from_raw_parts(*start, *len) },
        }
    }
}

/// A parameter of real numbers.
pub type Reals = Parameter<f64>;
/// A parameter of whole numbers, wide enough for the bounds of every integer type.
pub type Wholes = Parameter<i128>;

/// A parameter of whole numbers as the library's laws take them: the bits of an `i64` in each `f64`.
/// If one does not fit, it holds that number.
pub struct Counts(Result<Reals, i128>);

impl Counts {
    /// The values, for the parameter of this name.
    pub fn named(self, name: &str) -> Result<Reals, Refusal> {
        self.0.map_err(|n| out_of_range(name, n))
    }
}

fn out_of_range(name: &str, value: i128) -> Refusal {
    Refusal(format!("{name} must be at least 0 and below 2**63, got {value}"))
}

/// One of the values of [`Counts`], as a number of trials or of items.
#[inline]
pub fn count(name: &str, bits: f64) -> Result<u64, Refusal> {
    let value = bits.to_bits() as i64;
    value.try_into().map_err(|_| out_of_range(name, value.into()))
}

impl<P: Copy + Send + Sync> Parameter<P> {
    pub fn shape(&self) -> &[usize] {
        match self {
            Self::One(_) => &[],
            Self::Many { shape, .. } => shape,
        }
    }

    pub fn values(&self) -> &[P] {
        match self {
            Self::One(value) => std::slice::from_ref(value),
            Self::Many { values, .. } => values,
        }
    }

    /// The values, in memory that no other thread can change.
    pub fn into_values(self, py: Python<'_>) -> PyResult<Vec<P>> {
        match self {
            Self::Many { values: Elements::Copied(values), .. } => Ok(values),
            _ => copy_of(py, self.values(), |x| x),
        }
    }

    fn of(array: &Bound<'_, PyUntypedArray>, values: Elements<P>) -> Self {
        match (array.shape(), &values[..]) {
            ([], &[value]) => Self::One(value),
            (shape, _) => Self::Many { shape: shape.to_vec(), values },
        }
    }
}

impl FromPyObject<'_, '_> for Counts {
    type Error = PyErr;

    #[inline]
    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if !object.is_exact_instance_of::<PyInt>() {
            guard_thread();
            let array = as_array(&object, None)?;
            if matches!(array.dtype().kind(), b'b' | b'i') {
                return Ok(Self(Ok(Reals::of(&array, borrowed::<i64, _>(&array)?))));
            }
        }
        let bits = |&n: &i128| i64::try_from(n).map(|n| f64::from_bits(n as u64)).map_err(|_| n);
        Ok(Self(match object.extract()? {
            Wholes::One(n) => bits(&n).map(Reals::One),
            Wholes::Many { shape, values } => {
                let all: Result<_, _> = values.iter().map(bits).collect();
                all.map(|values| Reals::Many { shape, values: Elements::Copied(values) })
            }
        }))
    }
}

impl FromPyObject<'_, '_> for Reals {
    type Error = PyErr;

    #[inline]
    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if object.is_exact_instance_of::<PyFloat>() || object.is_exact_instance_of::<PyInt>() {
            return real(&object).map(Self::One);
        }
        guard_thread();
        if object.is_instance_of::<PyFloat>() || object.is_instance_of::<PyInt>() {
            return real(&object).map(Self::One);
        }
        let array = as_array(&object, None)?;
        let values = match array.dtype().kind() {
            b'O' => Elements::Copied(items(&array, real)?),
            _ => borrowed::<f64, _>(&array)?,
        };
        Ok(Self::of(&array, values))
    }
}

impl FromPyObject<'_, '_> for Wholes {
    type Error = PyErr;

    #[inline]
    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if object.is_exact_instance_of::<PyInt>() {
            return whole(&object).map(Self::One);
        }
        guard_thread();
        if object.is_instance_of::<PyInt>() {
            return whole(&object).map(Self::One);
        }
        let array = as_array(&object, None)?;
        let values = match array.dtype().kind() {
            b'b' | b'i' => copy_of(object.py(), &borrowed::<i64, i64>(&array)?, i128::from)?,
            b'u' => copy_of(object.py(), &borrowed::<u64, u64>(&array)?, i128::from)?,
            // NumPy rounds a list to floats if no one integer type holds it, so go back to the items.
            _ => items(&as_array(&object, Some("O"))?, whole)?,
        };
        Ok(Self::of(&array, Elements::Copied(values)))
    }
}

/// A bound of `integers`. An array of signed integers is read where it lies, since widening it takes longer than the draws.
pub enum Limit {
    Signed(Parameter<i64>),
    Other(Wholes),
}

impl Limit {
    /// The same values as [`Self::Signed`], if this is one number that fits.
    pub fn narrowed(self) -> Self {
        match self {
            Self::Other(Wholes::One(n)) => n.try_into().map_or(self, |n| Self::Signed(Parameter::One(n))),
            _ => self,
        }
    }

    pub fn widened(self, py: Python<'_>) -> PyResult<Wholes> {
        Ok(match self {
            Self::Signed(Parameter::One(n)) => Wholes::One(n.into()),
            Self::Signed(Parameter::Many { shape, values }) => {
                Wholes::Many { shape, values: Elements::Copied(copy_of(py, &values, i128::from)?) }
            }
            Self::Other(wholes) => wholes,
        })
    }
}

impl FromPyObject<'_, '_> for Limit {
    type Error = PyErr;

    #[inline]
    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        match object.cast_exact::<PyUntypedArray>() {
            Ok(array) if array.dtype().kind() == b'i' => {
                guard_thread();
                Ok(Self::Signed(Parameter::of(&array, borrowed::<i64, i64>(&array)?)))
            }
            _ => object.extract().map(Self::Other),
        }
    }
}

fn real(object: &Bound<'_, PyAny>) -> PyResult<f64> {
    object.extract().map_err(|error: PyErr| match object.is_instance_of::<PyInt>() {
        true => PyValueError::new_err("an integer is too large for a float"),
        false => error,
    })
}

/// An integer, or as in NumPy, a float's whole part.
fn whole(object: &Bound<'_, PyAny>) -> PyResult<i128> {
    object.extract::<i64>().map(i128::from).or_else(|_| object.extract()).or_else(|_| match real(object)? {
        x if x.abs() < 1e38 => Ok(x as i128),
        x => Err(PyValueError::new_err(format!("expected a whole number of at most 64 bits, got {x:?}"))),
    })
}

fn as_array<'py>(object: &Bound<'py, PyAny>, dtype: Option<&str>) -> PyResult<Bound<'py, PyUntypedArray>> {
    static AS_ARRAY: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    static AS_ANY_ARRAY: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let py = object.py();
    // An object's `__array__` may give a masked array, as a netCDF variable's does.
    let array = match dtype {
        None if object.is_exact_instance_of::<PyUntypedArray>() => object.clone(),
        _ => AS_ANY_ARRAY.import(py, "numpy", "asanyarray")?.call1((object, dtype))?,
    };
    let mut array = array.cast_into::<PyUntypedArray>()?;
    if array.is_exact_instance_of::<PyUntypedArray>() {
        require_unmasked(object, array.ndim())?;
    } else {
        require_unmasked(&array, 0)?;
        array = AS_ARRAY.import(py, "numpy", "asarray")?.call1((array,))?.cast_into()?;
    }
    if b"biufO".contains(&array.dtype().kind()) {
        return Ok(array);
    }
    Err(PyTypeError::new_err(format!("expected real numbers, got an array of {}", array.dtype())))
}

fn require_unmasked(object: &Bound<'_, PyAny>, depth: usize) -> PyResult<()> {
    if has_masked(object, depth)? {
        return Err(PyValueError::new_err("a masked entry has no value: fill it in, or leave it out"));
    }
    Ok(())
}

fn room<P>(len: usize) -> PyResult<Vec<P>> {
    let mut values = Vec::new();
    values.try_reserve_exact(len).map_err(|_| PyMemoryError::new_err("no memory for a parameter"))?;
    Ok(values)
}

/// The elements in row-major order, as NumPy casts them to `T`, with their bits read as `P`.
fn borrowed<T: numpy::Element, P: bytemuck::Pod>(array: &Bound<'_, PyUntypedArray>) -> PyResult<Elements<P>> {
    const { assert!(size_of::<T>() == size_of::<P>() && align_of::<T>() == align_of::<P>()) };
    let typed = match array.cast::<PyArrayDyn<T>>() {
        Ok(typed) if typed.is_c_contiguous() && typed.is_aligned() => typed.clone(),
        _ => {
            let _mode = UsualFloatMode::enter();
            array.call_method1("astype", (T::get_dtype(array.py()), "C"))?.cast_into()?
        }
    };
    Ok(match typed.len() {
        0 => Elements::Copied(Vec::new()),
        len => Elements::Borrowed {
            start: typed.data().cast(),
            len,
            _array: typed.as_untyped().clone().unbind(),
        },
    })
}

/// A function of each value.
pub fn copy_of<T: Copy + Sync, P: Send>(
    py: Python<'_>,
    values: &[T],
    convert: impl Fn(T) -> P + Sync,
) -> PyResult<Vec<P>> {
    let mut copy = room(values.len())?;
    // A copy is much quicker than a draw.
    long::run_if_long(py, values.len() / 64, || {
        for part in values.chunks(1 << 20) {
            interrupt::poll();
            copy.extend(part.iter().map(|&x| convert(x)));
        }
    })?;
    Ok(copy)
}

/// The elements in row-major order, as Python's objects.
fn items<P>(
    array: &Bound<'_, PyUntypedArray>,
    convert: fn(&Bound<'_, PyAny>) -> PyResult<P>,
) -> PyResult<Vec<P>> {
    let mut values = room(array.len())?;
    for item in array.call_method0("flatten")?.try_iter()? {
        let item = item?;
        array.py().check_signals()?;
        require_unmasked(&item, 0)?;
        values.push(convert(&item)?);
    }
    Ok(values)
}
