//! `Generator.integers`, for each of NumPy's integer types.
//!
//! The 64-bit and 32-bit types are the library's own. Narrower ones, and `bool`, keep the low bits of an `i32`.

use std::marker::PhantomData;

use lanefill::{Element, Error, Infallible, Integer, Integers, IntegersPerElement, Sample};
use numpy::prelude::*;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyInt};

use crate::broadcast::Grid;
use crate::column::{Column, Window};
use crate::error::Refusal;
use crate::exit::guard_thread;
use crate::generator::GeneratorBase;
use crate::long;
use crate::parameter::{Limit, Wholes};
use crate::per_element::{Family, in_blocks};
use crate::request::{Answer, Given, Request, Stored, guarded};
use crate::source::{Fixed, Sampler, converted};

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
            (Ok(min), Ok(max)) if least <= low && last <= greatest => Ok(Fixed(Integers::new(min, max)?)),
            _ => Err(Refusal(format!("the dtype only holds {least} to {greatest}"))),
        }
    }

    /// Answers with draws of type `W`.
    fn sample<'py, W>(self, mut request: Request<'_, 'py>, low: Wholes, high: Wholes) -> Answer<'py>
    where
        W: Integer + TryFrom<i128> + Element + Stored,
        Integers<W>: Sample<W, Failure = Infallible>,
        for<'a> IntegersPerElement<'a, W>: Sample<W>,
    {
        let build = |low: i128, high: i128| {
            let arguments = || [format!("low={low}"), format!("high={high}")].into_iter();
            self.law::<W>(low, high).map_err(|refusal| refusal.of(arguments()))
        };
        if let (&Wholes::One(low), &Wholes::One(high)) = (&low, &high) {
            return store(&request, &build(low, high)?);
        }
        let mut grid = Grid::new(&mut request, &[low.shape(), high.shape()])?;
        let work = low.values().len().max(high.values().len()) / 8;
        let low = grid.column(&low, 0)?;
        let high = grid.column(&high, 0)?;
        // Bounds less an excess, as `W`, if the element type holds them all.
        let held = |bounds: &Column<'_, i128>, excess: i128| {
            let least = self.least + excess;
            let span = (self.greatest - self.least) as u128;
            let wrapped = move |n: i128| {
                bytemuck::pod_read_unaligned(&n.wrapping_sub(excess).to_le_bytes()[..size_of::<W>()])
            };
            bounds.map_if(move |n| n.wrapping_sub(least) as u128 <= span, wrapped)
        };
        let both = || Some([held(&low, 0)?, held(&high, (!self.endpoint).into())?]);
        if let Some(bounds) = long::run_if_long(request.py, work, both)?
            && let Some(answer) =
                in_blocks(&grid, Bounds::<W>(PhantomData), &bounds, |source| store(&request, source))?
        {
            return Ok(answer);
        }
        store(&request, &grid.each(|draw| build(low.at(draw), high.at(draw)))?)
    }
}

/// Integers of type `W`, between bounds that are included.
struct Bounds<W>(PhantomData<W>);

impl<W: Integer + Default + 'static> Family for Bounds<W> {
    type Number = W;
    type Law<'a> = IntegersPerElement<'a, W>;

    fn law<'a>(&self, bounds: &'a mut [Window<W>]) -> Result<Self::Law<'a>, Error> {
        Integers::per_element(bounds[0].param(), bounds[1].param())
    }
}

/// `i64` between bounds as the caller gave them. It holds whether the upper one is included.
struct GivenBounds(bool);

impl Family for GivenBounds {
    type Number = i64;
    type Law<'a> = IntegersPerElement<'a, i64>;

    fn law<'a>(&self, bounds: &'a mut [Window<i64>]) -> Result<Self::Law<'a>, Error> {
        if !self.0 {
            let highs = &mut bounds[1].0;
            if highs.contains(&i64::MIN) {
                return Err(Refusal("low must be below high".into()).into());
            }
            highs.iter_mut().for_each(|high| *high -= 1);
        }
        Integers::per_element(bounds[0].param(), bounds[1].param())
    }
}

/// Answers a call for `i64` from arrays of signed bounds, without a copy of them. It declines any other, and bad bounds.
fn sample_in_place<'py>(
    request: &mut Request<'_, 'py>,
    bounds: &[Limit; 2],
    endpoint: bool,
) -> PyResult<Option<Bound<'py, PyAny>>> {
    let [Limit::Signed(low), Limit::Signed(high)] = bounds else { return Ok(None) };
    let are_numbers = low.shape().is_empty() && high.shape().is_empty();
    if are_numbers
        || request.dtype.as_ref().is_some_and(|dtype| !dtype.is_equiv_to(&numpy::dtype::<i64>(request.py)))
    {
        return Ok(None);
    }
    let mut grid = Grid::new(request, &[low.shape(), high.shape()])?;
    let columns = [grid.column(low, 0)?, grid.column(high, 0)?];
    in_blocks(&grid, GivenBounds(endpoint), &columns, |source| store::<i64>(request, source))
}

fn store<'py, W: Integer + Element + Stored>(
    request: &Request<'_, 'py>,
    source: &dyn Sampler<W>,
) -> Answer<'py> {
    let dtype = request.dtype.clone().unwrap_or_else(|| W::get_dtype(request.py));
    match dtype.itemsize() {
        1 => request.array(dtype, &converted(source, |n: W| n.into() as u8)),
        2 => request.array(dtype, &converted(source, |n: W| n.into() as u16)),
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
        low: Limit,
        high: Option<Limit>,
        size: Given<'_, 'py>,
        dtype: Given<'_, 'py>,
        #[pyo3(from_py_with = truth)] endpoint: bool,
        out: Given<'_, 'py>,
        #[pyo3(from_py_with = guarded)] threads: Option<isize>,
    ) -> Answer<'py> {
        let mut request = Request::new(py, &self.0, [size, dtype, out], threads)?;
        let (low, high) = match high {
            Some(high) => (low, high),
            None => (Limit::Other(Wholes::One(0)), low),
        };
        let bounds = [low.narrowed(), high.narrowed()];
        if let Some(answer) = sample_in_place(&mut request, &bounds, endpoint)? {
            return Ok(answer);
        }
        let [low, high] = bounds;
        let low = low.widened(py)?;
        let high = high.widened(py)?;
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
