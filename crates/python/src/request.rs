//! The arguments that every law takes, `size`, `dtype`, `out` and `threads`, and the array that they ask for.

use std::ffi::c_int;
use std::iter::{RepeatN, repeat_n};
use std::num::NonZero;
use std::ops::Range;
use std::ptr::null_mut;

use bytemuck::Pod;
use lanefill_core_simd::backend::UsualFloatMode;
use numpy::npyffi::{NPY_ARRAY_WRITEABLE, NpyTypes, PY_ARRAY_API, get_type_object};
use numpy::prelude::*;
use numpy::{PyArrayDescr, PyUntypedArray};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyList, PyTuple};

use crate::edition::Edition;
use crate::error::tuple;
use crate::exit::guard_thread;
use crate::fill::Fill;
use crate::long::SHORT;
use crate::shared::Shared;
use crate::source::Sampler;

/// An argument that may be `None`.
pub type Given<'a, 'py> = Option<&'a Bound<'py, PyAny>>;
/// An array, or a number.
pub type Answer<'py> = PyResult<Bound<'py, PyAny>>;

/// A type of which every bit pattern is a value, so that any array's memory can be seen as it.
pub trait Stored: numpy::Element + Pod + Default + for<'py> IntoPyObject<'py> {}

impl<T: numpy::Element + Pod + Default + for<'py> IntoPyObject<'py>> Stored for T {}

/// The axes of one draw, which come after those of `size`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DrawShape {
    Single,
    /// A row of this length.
    Row(usize),
    /// A square matrix of this many rows.
    Matrix(usize),
}

impl DrawShape {
    pub fn axes(self) -> RepeatN<usize> {
        match self {
            Self::Single => repeat_n(1, 0),
            Self::Row(len) => repeat_n(len, 1),
            Self::Matrix(side) => repeat_n(side, 2),
        }
    }
}

/// What a call asks for, apart from the law.
pub struct Request<'a, 'py> {
    pub py: Python<'py>,
    shared: &'a Shared,
    /// The shape of the draws.
    size: Option<Vec<usize>>,
    draw: DrawShape,
    /// From `dtype`, or else from `out`.
    pub dtype: Option<Bound<'py, PyArrayDescr>>,
    out: Option<&'a Bound<'py, PyUntypedArray>>,
    threads: Option<NonZero<usize>>,
    /// The law is set up and sampled while its request lives.
    _mode: UsualFloatMode,
}

impl<'a, 'py> Request<'a, 'py> {
    pub fn new(
        py: Python<'py>,
        shared: &'a Shared,
        [size, dtype, out]: [Given<'a, 'py>; 3],
        threads: Option<isize>,
    ) -> PyResult<Self> {
        // The simplest calls run no Python, and are short enough to notice the guard.
        if dtype.or(out).is_some() || size.is_some_and(|size| !size.is_exact_instance_of::<PyInt>()) {
            guard_thread();
        }
        let threads = threads.map(|count| {
            let refusal =
                || PyValueError::new_err(format!("threads must be at least 1 or None, got {count}"));
            usize::try_from(count).ok().and_then(NonZero::new).ok_or_else(refusal)
        });
        let out = out.map(|out| out.cast().map_err(|_| PyTypeError::new_err("out must be a NumPy array")));
        let (threads, out): (_, Option<&Bound<'py, PyUntypedArray>>) =
            (threads.transpose()?, out.transpose()?);
        let dtype = dtype.map(|dtype| PyArrayDescr::new(py, dtype)).transpose()?;
        let dtype = dtype.or_else(|| out.map(|out| out.dtype()));
        let size = size.map(read_size).transpose()?;
        Ok(Self {
            py,
            shared,
            size,
            draw: DrawShape::Single,
            dtype,
            out,
            threads,
            _mode: UsualFloatMode::enter(),
        })
    }

    /// For a law whose draws are rows.
    pub fn rows(self, dim: usize) -> Self {
        self.shaped(DrawShape::Row(dim))
    }

    /// For a law whose draws have this shape.
    pub fn shaped(self, draw: DrawShape) -> Self {
        Self { draw, ..self }
    }

    pub fn edition(&self) -> Edition {
        self.shared.edition
    }

    /// The number of draws that `size` or `out` asks for.
    pub fn draws(&self) -> usize {
        self.size().map_or(1, |shape| shape.into_iter().fold(1, usize::saturating_mul))
    }

    /// The values in a draw.
    pub fn dim(&self) -> usize {
        self.draw.axes().product()
    }

    /// The shape of the draws, as far as `size` or `out` sets it.
    fn size(&self) -> Option<Vec<usize>> {
        self.size.clone().or_else(|| {
            let shape = self.out?.shape();
            Some(shape[..shape.len().saturating_sub(self.draw.axes().len())].to_vec())
        })
    }

    /// Settles the shape of the draws, which parameters of these shapes must broadcast to.
    pub fn broadcast(&mut self, parameters: &[&[usize]]) -> PyResult<Vec<usize>> {
        let shape = self.size().unwrap_or_else(|| {
            let mut joint = vec![1; parameters.iter().map(|own| own.len()).max().unwrap_or(0)];
            for own in parameters {
                let axes = joint.iter_mut().rev().zip(own.iter().rev());
                axes.filter(|(joint, _)| **joint == 1).for_each(|(joint, &len)| *joint = len);
            }
            joint
        });
        for own in parameters {
            let mut axes = own.iter().rev().zip(shape.iter().rev());
            if own.len() > shape.len() || axes.any(|(&own, &full)| own != 1 && own != full) {
                let (own, shape) = (tuple(own), tuple(&shape));
                return Err(PyValueError::new_err(format!(
                    "cannot broadcast a parameter of shape {own} to {shape}"
                )));
            }
        }
        let mut lengths = shape.iter().copied().chain(self.draw.axes());
        let values = lengths.try_fold(1_isize, |values, len| values.checked_mul(len.max(1).try_into().ok()?));
        values.ok_or_else(too_large)?;
        Ok(self.size.insert(shape).clone())
    }

    /// The addresses of the caller's own array, if the values go into one.
    pub fn out_addresses(&self) -> Option<Range<usize>> {
        self.out.map(|out| data(out).addr()..data(out).addr() + out.len() * out.dtype().itemsize())
    }

    /// Whether `size` asks for no draws.
    pub fn is_empty(&self) -> bool {
        self.size.as_ref().is_some_and(|size| size.contains(&0))
    }

    /// Whether the answer is one number.
    pub fn is_scalar(&self) -> bool {
        self.size.is_none() && self.out.is_none() && self.draw == DrawShape::Single
    }

    /// The values of a source as `T`, which must be the type asked for.
    pub fn values<T: Stored>(&self, source: &dyn Sampler<T>) -> Answer<'py> {
        if self.is_scalar() {
            let mut value = [T::default()];
            match source.cost() {
                ..=SHORT => self.shared.with(self.py, |rng| source.fill(rng, 0, &mut value))?,
                _ => Fill { out: &mut value, dim: 1, threads: self.threads }.run(
                    self.py,
                    self.shared,
                    source,
                )?,
            }
            return value[0].into_bound_py_any(self.py);
        }
        let dtype = T::get_dtype(self.py);
        self.array(dtype, source)
    }

    /// An array of `dtype`, which must be a type of numbers, whose elements have the bits of a source's.
    pub fn array<T: Stored>(&self, dtype: Bound<'py, PyArrayDescr>, source: &dyn Sampler<T>) -> Answer<'py> {
        let array = self.target(dtype, size_of::<T>())?;
        let values = match array.len() {
            0 => &mut [],
            // SAFETY: `target` gives a writable, aligned, contiguous array of `len` elements the size of `T`, and
            // `array` keeps it alive. A parameter that overlaps it has been copied. A source
            // writes each element before reading it. As with NumPy's own functions, the caller keeps other
            // threads away from `out`.
            len => unsafe { std::slice::from_raw_parts_mut(data(&array).cast::<T>(), len) },
        };
        Fill { out: values, dim: self.dim(), threads: self.threads }.run(self.py, self.shared, source)?;
        match self.out {
            Some(out) if !out.is(&array) => {
                self.py.import("numpy")?.call_method1("copyto", (out, array))?;
                Ok(out.clone().into_any())
            }
            _ => Ok(array.into_any()),
        }
    }

    /// The array to write: `out` if its memory is one aligned row-major block, and otherwise a new one.
    fn target(
        &self,
        dtype: Bound<'py, PyArrayDescr>,
        itemsize: usize,
    ) -> PyResult<Bound<'py, PyUntypedArray>> {
        assert_eq!(dtype.itemsize(), itemsize, "the source was chosen by the element type");
        let mut shape = self.size().unwrap_or_default();
        shape.extend(self.draw.axes());
        let Some(out) = self.out else { return empty(dtype, &mut shape) };
        check_out(out, &dtype, &shape)?;
        if out.is_c_contiguous() && data(out).addr().is_multiple_of(itemsize) {
            Ok(out.clone())
        } else {
            empty(dtype, &mut shape)
        }
    }

    /// The values of a source as `A`, unless `B` is asked for.
    #[inline]
    pub fn either<A: Stored, B: Stored>(&self, source: &(impl Sampler<A> + Sampler<B>)) -> Answer<'py> {
        if self.wants_second::<A, B>()? { self.values::<B>(source) } else { self.values::<A>(source) }
    }

    /// Whether the type asked for is `B`. If it is not, it must be `A` or left open.
    #[inline]
    fn wants_second<A: Stored, B: Stored>(&self) -> PyResult<bool> {
        let types = || [A::get_dtype(self.py), B::get_dtype(self.py)];
        match self.dtype.as_ref().map(|asked| types().map(|own| asked.is_equiv_to(&own))) {
            None | Some([true, _]) => Ok(false),
            Some([_, true]) => Ok(true),
            _ => Err(self.wrong_type(&types().map(|own| own.to_string()).join(" or "))),
        }
    }

    /// Refuses now what [`Self::either`] would refuse, for a source that takes long to set up.
    pub fn check<A: Stored, B: Stored>(&mut self) -> PyResult<()> {
        self.wants_second::<A, B>()?;
        let mut shape = self.broadcast(&[])?;
        shape.extend(self.draw.axes());
        match (self.out, &self.dtype) {
            (Some(out), Some(dtype)) => check_out(out, dtype, &shape),
            _ => Ok(()),
        }
    }

    /// The exception for a type other than those of the law.
    pub fn wrong_type(&self, types: &str) -> PyErr {
        let asked = self.dtype.as_ref().map(ToString::to_string).unwrap_or_default();
        PyTypeError::new_err(format!("this law yields {types}, not {asked}"))
    }
}

/// Answers from a law of real numbers.
#[inline]
pub fn reals<'py>(request: &Request<'_, 'py>, source: &(impl Sampler<f64> + Sampler<f32>)) -> Answer<'py> {
    request.either::<f64, f32>(source)
}

/// Answers from a law of whole numbers.
#[inline]
pub fn counts<'py>(request: &Request<'_, 'py>, source: &(impl Sampler<i64> + Sampler<f64>)) -> Answer<'py> {
    request.either::<i64, f64>(source)
}

/// Reads an argument whose conversion, such as `__index__`, may be written in Python.
pub fn guarded<'a, 'py, T: FromPyObject<'a, 'py>>(argument: &'a Bound<'py, PyAny>) -> PyResult<T> {
    guard_thread();
    argument.extract().map_err(Into::into)
}

/// Requires an `out` that can take the values.
fn check_out(
    out: &Bound<'_, PyUntypedArray>,
    dtype: &Bound<'_, PyArrayDescr>,
    shape: &[usize],
) -> PyResult<()> {
    if !out.dtype().is_equiv_to(dtype) {
        return Err(PyTypeError::new_err(format!("out must be an array of {dtype}, not {}", out.dtype())));
    }
    if out.shape() != shape {
        let (wanted, actual) = (tuple(shape), tuple(out.shape()));
        return Err(PyValueError::new_err(format!("out must have shape {wanted}, not {actual}")));
    }
    if !is_writable(out) {
        return Err(PyValueError::new_err("out is read-only"));
    }
    Ok(())
}

fn too_large() -> PyErr {
    PyValueError::new_err("the array would be too large")
}

fn read_size(size: &Bound<'_, PyAny>) -> PyResult<Vec<usize>> {
    let length = |len: &Bound<'_, PyAny>| match len.extract::<isize>() {
        Ok(len) => usize::try_from(len).map_err(|_| PyValueError::new_err("size must not be negative")),
        Err(error) if error.is_instance_of::<PyOverflowError>(len.py()) => Err(too_large()),
        Err(error) => Err(error),
    };
    let is_sequence = |size: &Bound<'_, PyAny>| {
        size.is_instance_of::<PyTuple>() || size.is_instance_of::<PyList>() || size.len().is_ok()
    };
    if size.is_instance_of::<PyInt>() || !is_sequence(size) {
        return Ok(vec![length(size)?]);
    }
    // NumPy refuses more than 64 axes, so there is no need to read on.
    size.try_iter()?.take(65).map(|len| length(&len?)).collect()
}

pub fn is_writable(array: &Bound<'_, PyUntypedArray>) -> bool {
    // SAFETY: the pointer is that of a live array.
    unsafe { (*array.as_array_ptr()).fields.flags & NPY_ARRAY_WRITEABLE != 0 }
}

pub fn data(array: &Bound<'_, PyUntypedArray>) -> *mut u8 {
    // SAFETY: the pointer is that of a live array.
    unsafe { (*array.as_array_ptr()).fields.data.cast() }
}

/// A new row-major array, not zeroed. Unlike rust-numpy's, this raises `MemoryError` where that panics.
fn empty<'py>(dtype: Bound<'py, PyArrayDescr>, shape: &mut [usize]) -> PyResult<Bound<'py, PyUntypedArray>> {
    let (py, axes, lengths) = (dtype.py(), shape.len() as c_int, shape.as_mut_ptr().cast());
    // SAFETY: `lengths` points to `axes` integers as wide as `npy_intp`, which NumPy checks. The call takes
    // over the reference to the type, and returns a new reference to an array, or null with an exception set.
    unsafe {
        let (class, dtype) = (get_type_object(py, NpyTypes::PyArray_Type), dtype.into_dtype_ptr());
        let array = PY_ARRAY_API.PyArray_NewFromDescr(
            py,
            class,
            dtype,
            axes,
            lengths,
            null_mut(),
            null_mut(),
            0,
            null_mut(),
        );
        Ok(Bound::from_owned_ptr_or_err(py, array)?.cast_into_unchecked())
    }
}
