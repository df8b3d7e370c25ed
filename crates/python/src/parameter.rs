//! Reading a law's parameter: a number, or anything that NumPy makes an array of.

use lanefill_core_scalar::base::interrupt;
use lanefill_core_simd::backend::UsualFloatMode;
use numpy::prelude::*;
use numpy::{PyArrayDyn, PyUntypedArray};
use pyo3::exceptions::{PyMemoryError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyFloat, PyInt};

use crate::exit::guard_thread;
use crate::long;
use crate::masks::has_masked;

/// A parameter's values.
///
/// An array is copied. So `out` may overlap it, and no other thread can change it once it is checked.
pub enum Parameter<P> {
    One(P),
    /// In row-major order, with at least one axis.
    Many {
        shape: Vec<usize>,
        values: Vec<P>,
    },
}

/// A parameter of real numbers.
pub type Reals = Parameter<f64>;
/// A parameter of whole numbers, wide enough for the bounds of every integer type.
pub type Wholes = Parameter<i128>;

impl<P: Copy> Parameter<P> {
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

    pub fn into_values(self) -> Vec<P> {
        match self {
            Self::One(value) => vec![value],
            Self::Many { values, .. } => values,
        }
    }

    fn of(array: &Bound<'_, PyUntypedArray>, values: Vec<P>) -> Self {
        match (array.shape(), &values[..]) {
            ([], &[value]) => Self::One(value),
            (shape, _) => Self::Many { shape: shape.to_vec(), values },
        }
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
            b'O' => items(&array, real)?,
            _ => copied(&array, |x: f64| x)?,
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
            b'b' | b'i' => copied(&array, |n: i64| n.into())?,
            b'u' => copied(&array, |n: u64| n.into())?,
            // NumPy rounds a list to floats if no one integer type holds it, so go back to the items.
            _ => items(&as_array(&object, Some("O"))?, whole)?,
        };
        Ok(Self::of(&array, values))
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
    let array = AS_ANY_ARRAY.import(py, "numpy", "asanyarray")?.call1((object, dtype))?;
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

/// The elements in row-major order, by way of NumPy's cast to `T`.
fn copied<T: numpy::Element + Copy, P: Send>(
    array: &Bound<'_, PyUntypedArray>,
    convert: impl Fn(T) -> P + Sync,
) -> PyResult<Vec<P>> {
    let _mode = UsualFloatMode::enter();
    let typed = match array.cast::<PyArrayDyn<T>>() {
        Ok(typed) if typed.is_c_contiguous() && typed.is_aligned() => typed.clone(),
        _ => array.call_method1("astype", (T::get_dtype(array.py()), "C"))?.cast_into()?,
    };
    let mut values = room(typed.len())?;
    let borrowed = typed.try_readonly()?;
    let elements = borrowed.as_slice()?;
    // A copy is much quicker than a draw.
    long::run_if_long(array.py(), elements.len() / 64, || {
        for part in elements.chunks(1 << 20) {
            interrupt::poll();
            values.extend(part.iter().map(|&x| convert(x)));
        }
    })?;
    Ok(values)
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
