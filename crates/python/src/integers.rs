//! `Generator.integers`, for each of NumPy's integer types.
//!
//! The 64-bit and 32-bit types are the library's own. Narrower ones, and `bool`, keep the low bits of an `i32`.

use std::marker::PhantomData;

use lanefill::{Infallible, Integer, Integers, IntegersPerElement, Sample};
use numpy::prelude::*;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyInt};

use crate::broadcast::sample;
use crate::column::Column;
use crate::error::Refusal;
use crate::exit::guard_thread;
use crate::generator::GeneratorBase;
use crate::parameter::Wholes;
use crate::per_element::{Bounds, in_blocks};
use crate::request::{Answer, Given, Request, Stored, guarded};
use crate::source::{Fixed, Source, Value, converted, plain};

/// What the bounds mean, and where they may lie.
#[derive(Clone, Copy)]
struct Range {
    endpoint: bool,
    least: i128,
    greatest: i128,
}

impl Range {
    fn law<W: Integer + TryFrom<i128>>(self, low: i128, high: i128) -> Result<Fixed<Integers<W>>, Refusal> {
        let Self { endpoint, least, greatest } = self;
        let last = high.saturating_sub((!endpoint).into());
        if low > last {
            return Err(Refusal(format!("low must be {} high", if endpoint { "at most" } else { "below" })));
        }
        match (W::try_from(low), W::try_from(last)) {
            (Ok(min), Ok(max)) if least <= low && last <= greatest => Ok(plain(Integers::new(min, max)?)),
            _ => Err(Refusal(format!("the dtype only holds {least} to {greatest}"))),
        }
    }

    /// Answers with draws of type `W`.
    fn sample<'py, W>(self, request: Request<'_, 'py>, low: Wholes, high: Wholes) -> Answer<'py>
    where
        W: Integer + TryFrom<i128> + Value + Stored,
        Integers<W>: Sample<W, Failure = Infallible>,
        for<'a> IntegersPerElement<'a, W>: Sample<W>,
    {
        let held = |bounds: &Column<i128>, excess: i128| {
            let (least, span) = (self.least + excess, (self.greatest - self.least) as u128);
            let wrapped = move |n: i128| {
                bytemuck::pod_read_unaligned(&n.wrapping_sub(excess).to_le_bytes()[..size_of::<W>()])
            };
            bounds.map_if(move |n| n.wrapping_sub(least) as u128 <= span, wrapped)
        };
        sample!(request, store::<W>, (low, high) => self.law::<W>(low, high)?, |grid| {
            in_blocks(grid, Bounds::<W>(PhantomData), [held(&low, 0), held(&high, (!self.endpoint).into())])?
        })
    }
}

fn store<'py, W: Integer + Value + Stored>(request: Request<'_, 'py>, source: impl Source<W>) -> Answer<'py> {
    let dtype = request.dtype.clone().unwrap_or_else(|| W::get_dtype(request.py));
    match dtype.itemsize() {
        1 => request.array(dtype, converted(source, |n: W| n.into() as u8)),
        2 => request.array(dtype, converted(source, |n: W| n.into() as u16)),
        _ => request.array(dtype, source),
    }
}

fn truth(value: &Bound<'_, PyAny>) -> PyResult<bool> {
    guard_thread();
    value.is_truthy()
}

#[pymethods]
impl GeneratorBase {
    /// Uniform on the integers from `low` to below `high`, or from 0 to below `low` if `high` is left out.
    /// With `endpoint`, the upper bound is included.
    #[pyo3(signature = (low, high=None, size=None, dtype=None, endpoint=false, *, out=None, threads=1))]
    #[allow(clippy::too_many_arguments)]
    fn integers<'py>(
        &self,
        py: Python<'py>,
        low: Wholes,
        high: Option<Wholes>,
        size: Given<'_, 'py>,
        dtype: Given<'_, 'py>,
        #[pyo3(from_py_with = truth)] endpoint: bool,
        out: Given<'_, 'py>,
        #[pyo3(from_py_with = guarded)] threads: Option<isize>,
    ) -> Answer<'py> {
        let request = Request::new(py, &self.0, [size, dtype, out], threads)?;
        let (low, high) = match high {
            Some(high) => (low, high),
            None => (Wholes::One(0), low),
        };
        // NumPy lets no values come from no integers, as in `integers(n, size=n)` with n = 0.
        let (low, high) = match (&low, &high) {
            (Wholes::One(_), Wholes::One(_)) if request.is_empty() => (Wholes::One(0), Wholes::One(1)),
            _ => (low, high),
        };
        let is_scalar = request.is_scalar() && low.shape().is_empty() && high.shape().is_empty();
        let native = |dtype: &Bound<'_, numpy::PyArrayDescr>| dtype.is_native_byteorder() != Some(false);
        let (kind, bits) = match &request.dtype {
            Some(dtype) if native(dtype) => (dtype.kind(), dtype.itemsize().saturating_mul(8)),
            Some(_) => (0, 0),
            None => (b'i', 64),
        };
        let range = |least, greatest| Range { endpoint, least, greatest };
        let signed = || range(-(1 << (bits - 1)), (1 << (bits - 1)) - 1);
        let unsigned = || range(0, (1 << bits) - 1);
        let array = match (kind, bits) {
            (b'i', 64) => signed().sample::<i64>(request, low, high),
            (b'u', 64) => unsigned().sample::<u64>(request, low, high),
            (b'i', 8 | 16 | 32) => signed().sample::<i32>(request, low, high),
            (b'u', 32) => unsigned().sample::<u32>(request, low, high),
            (b'u', 8 | 16) => unsigned().sample::<i32>(request, low, high),
            (b'b', 8) => range(0, 1).sample::<i32>(request, low, high),
            _ => Err(request.wrong_type("integers or bool in the machine's byte order")),
        }?;
        // As in NumPy, one value is a NumPy scalar unless `dtype` is one of Python's own types.
        match dtype {
            _ if !is_scalar => Ok(array),
            Some(class) if class.is(py.get_type::<PyInt>()) || class.is(py.get_type::<PyBool>()) => {
                array.call_method0("item")
            }
            _ => array.get_item(()),
        }
    }
}
