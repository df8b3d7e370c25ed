//! Point sets.

use std::ffi::c_int;

use lanefill::points::{Outline, PointElement};
use lanefill::{Backend, Error, PointLaw, Points};
use lanefill_core_scalar::law::Layout;
use lanefill_parallel::Threads;

use crate::law::LawHandle;
use crate::narrow::Parts;
use crate::pointer::{create, destroy, input, output, shared, unique};
use crate::status::{Failure, Status, guard};
use crate::threads;

/// A place in a set of Sobol points, in a Latin hypercube or among antithetic pairs.
pub struct PointsHandle {
    points: Points,
    threads: Option<Threads>,
}

impl PointsHandle {
    fn fill<T: PointElement>(&mut self, law: &PointLaw, out: &mut [T]) -> Result<(), Failure> {
        Ok(match threads::for_fill(&mut self.threads, out.len(), || law.is_model()) {
            Some(threads) => threads.run(|| self.points.par_fill(law, out))?,
            None => self.points.fill(law, out),
        }?)
    }
}

unsafe fn new(
    out: *mut *mut PointsHandle,
    stream: u64,
    make: impl FnOnce() -> Result<Points, Error>,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        create(out, || {
            Ok(PointsHandle {
                points: Backend::from_env().and_then(|_| make())?.with_stream(stream),
                threads: None,
            })
        })
    }
}

/// Makes Sobol's 2^52 points in 1 to 21,201 dimensions, with Owen's scrambling unless `scramble` is 0. Each stream is
/// an independent replicate. They are best balanced in runs of a power of two.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_points_sobol(
    dim: usize,
    seed: u64,
    stream: u64,
    scramble: c_int,
    out: *mut *mut PointsHandle,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        new(out, stream, || {
            if scramble == 0 { Points::unscrambled_sobol(dim) } else { Points::sobol(dim, seed) }
        })
    }
}

/// Makes a Latin hypercube of `count` points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_points_latin_hypercube(
    dim: usize,
    count: u64,
    seed: u64,
    stream: u64,
    out: *mut *mut PointsHandle,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { new(out, stream, || Points::latin_hypercube(dim, count, seed)) }
}

/// Makes antithetic pairs: point 2i comes from uniforms u, and point 2i + 1 from 1 - u.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_points_antithetic(
    dim: usize,
    seed: u64,
    stream: u64,
    out: *mut *mut PointsHandle,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { new(out, stream, || Points::antithetic(dim, seed)) }
}

/// Frees a point set and ends its threads. NULL is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_points_free(points: *mut PointsHandle) {
    // SAFETY: the header's contract.
    unsafe { destroy(points) }
}

/// Moves past some points, in constant time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_points_skip(points: *mut PointsHandle, count: u64) -> Status {
    // SAFETY: the header's contract.
    guard(|| Ok(unsafe { unique(points, "points")? }.points.skip(count)?))
}

/// As `lanefill_generator_set_threads`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_points_set_threads(points: *mut PointsHandle, threads: usize) -> Status {
    guard(|| {
        // SAFETY: the header's contract.
        let handle = unsafe { unique(points, "points")? };
        threads::start(threads).map(|own| handle.threads = own)
    })
}

/// What to make of each point, given one law or a list. No table is built unless the laws suit the points and `out`.
unsafe fn joined<T: PointElement>(
    points: &Points,
    laws: *const *mut LawHandle,
    count: usize,
    out: &mut [T],
) -> Result<PointLaw, Failure> {
    // SAFETY: the header's contract.
    let handles = unsafe { input(laws, count, "laws")?.iter().map(|&law| shared(law, "laws")) };
    let handles: Vec<&LawHandle> = handles.collect::<Result<_, _>>()?;
    if !handles.iter().all(|handle| handle.is_ready_for_points()) {
        let laws: Vec<_> = handles.iter().map(|handle| &handle.law).collect();
        Outline::of(&laws, count != 1)?.check_buffer(points.dim(), out)?;
    }
    if let [only] = handles[..] {
        return Ok(only.for_points()?.clone());
    }
    let each =
        handles.iter().enumerate().map(|(i, law)| law.for_points().map_err(|error| error.in_item("laws", i)));
    Ok(PointLaw::each(each.collect::<Result<Vec<_>, _>>()?)?)
}

unsafe fn fill<T: PointElement>(
    points: *mut PointsHandle,
    laws: *const *mut LawHandle,
    count: usize,
    out: *mut T,
    len: usize,
) -> Status {
    // SAFETY: the header's contract.
    guard(|| unsafe {
        let handle = unique(points, "points")?;
        let out = output(out, len, "out")?;
        handle.fill(&joined(&handle.points, laws, count, out)?, out)
    })
}

/// Fills `out` with the next points, a row each, through the quantiles of `count` laws: one for every coordinate, one
/// law of rows (a multivariate normal or t, a copula or a Brownian path), or a list of either kind that shares the
/// coordinates. One model gives a row of its results for each point. `len` counts values. If too few points are left,
/// nothing changes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_points_fill_f64(
    points: *mut PointsHandle,
    laws: *const *mut LawHandle,
    count: usize,
    out: *mut f64,
    len: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { fill(points, laws, count, out, len) }
}

/// As `lanefill_points_fill_f64`, for real laws.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_points_fill_f32(
    points: *mut PointsHandle,
    laws: *const *mut LawHandle,
    count: usize,
    out: *mut f32,
    len: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { fill(points, laws, count, out, len) }
}

/// As `lanefill_points_fill_f64`, for integer laws.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_points_fill_i64(
    points: *mut PointsHandle,
    laws: *const *mut LawHandle,
    count: usize,
    out: *mut i64,
    len: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { fill(points, laws, count, out, len) }
}

/// The values of `lanefill_points_fill_i64`. It refuses a law whose counts may not fit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_points_fill_i32(
    points: *mut PointsHandle,
    laws: *const *mut LawHandle,
    count: usize,
    out: *mut i32,
    len: usize,
) -> Status {
    // SAFETY: the header's contract.
    guard(|| unsafe {
        let handle = unique(points, "points")?;
        let law = joined::<i64>(&handle.points, laws, count, &mut [])?;
        input(laws, count, "laws")?.iter().try_for_each(|&law| shared(law, "laws")?.check_narrow())?;
        let out = output(out, len, "out")?;
        let dim = handle.points.row_len(&law)?;
        Layout::Words(dim).check_rows(len)?;
        handle.points.clone().skip((len / dim) as u64)?;
        let parts = Parts { len, dim, has_threads: handle.threads.is_some() };
        handle.fill::<i64>(&law, &mut [])?;
        parts.run(Some(out), |_, counts| handle.fill(&law, counts))
    })
}
