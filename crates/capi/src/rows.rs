//! Fills with an array of parameters for each row, and resampling. Like the per-element fills, they have no handle.

use std::borrow::Cow;
use std::ffi::{c_char, c_int};

use lanefill::{Categorical, Dirichlet, DirichletPerRow, Element, Multinomial, Param, Resampling, Sample};
use lanefill_core_scalar::law::public::Planned;
use lanefill_core_scalar::quantile::Describe;

use crate::generator::GeneratorHandle;
use crate::narrow;
use crate::pointer::{addresses, apart, input, output, string, unique};
use crate::status::{Failure, Status, guard};

/// An array of the caller's, in memory that a fill of `out` does not write.
unsafe fn read<'a, T: Copy, U>(
    (values, count): (*const T, usize),
    name: &str,
    (out, len): (*mut U, usize),
) -> Result<Cow<'a, [T]>, Failure> {
    // SAFETY: the header's contract. `apart` keeps no reference into the output.
    apart(unsafe { input(values, count, name)? }, &addresses(out, len))
}

/// A type that holds counts and indices.
trait Integer: Sized {
    /// Fills from a law whose counts have this [reach](Describe::count_reach).
    fn fill(
        rng: &mut GeneratorHandle,
        law: &(impl Sample<i64> + Sync),
        reach: Option<f64>,
        out: &mut [Self],
    ) -> Result<(), Failure>;

    /// An index into a table of weights, which is below 2^31.
    fn from_index(index: usize) -> Self;
}

impl Integer for i64 {
    fn fill(
        rng: &mut GeneratorHandle,
        law: &(impl Sample<i64> + Sync),
        _: Option<f64>,
        out: &mut [Self],
    ) -> Result<(), Failure> {
        rng.fill(law, out)
    }

    fn from_index(index: usize) -> Self {
        index as Self
    }
}

impl Integer for i32 {
    fn fill(
        rng: &mut GeneratorHandle,
        law: &(impl Sample<i64> + Sync),
        reach: Option<f64>,
        out: &mut [Self],
    ) -> Result<(), Failure> {
        rng.fill_narrow(law, narrow::fits(reach), out)
    }

    fn from_index(index: usize) -> Self {
        index as Self
    }
}

/// The numbers of trials, which C gives as signed integers and which were read as unsigned.
fn trials(n: &[u64]) -> Result<Param<'_, u64>, Failure> {
    if let Some(index) = n.iter().position(|total| total.cast_signed() < 0) {
        let message = format!("n must be at least 0, got {} at index {index}", n[index].cast_signed());
        return Err(Failure(Status::LanefillErrorParameter, message));
    }
    Ok(if let [total] = n { Param::Same(*total) } else { Param::Each(n) })
}

unsafe fn multinomial<T: Integer>(
    rng: *mut GeneratorHandle,
    (n, n_len): (*const i64, usize),
    p: (*const f64, usize),
    dim: usize,
    (out, len): (*mut T, usize),
) -> Status {
    // SAFETY: the header's contract. The output is borrowed last, when nothing that overlaps it is still in use.
    guard(|| unsafe {
        let rng = unique(rng, "rng")?;
        let n = read((n.cast::<u64>(), n_len), "n", (out, len))?;
        let p = read(p, "p", (out, len))?;
        let law = Multinomial::per_row(trials(&n)?, &p, dim)?;
        T::fill(rng, &law, law.plan().count_reach(), output(out, len, "out")?)
    })
}

unsafe fn dirichlet<T: Element>(
    rng: *mut GeneratorHandle,
    alpha: (*const f64, usize),
    dim: usize,
    (out, len): (*mut T, usize),
) -> Status
where
    for<'a> DirichletPerRow<'a>: Sample<T>,
{
    // SAFETY: as in `multinomial`.
    guard(|| unsafe {
        let rng = unique(rng, "rng")?;
        let alpha = read(alpha, "alpha", (out, len))?;
        rng.fill(&Dirichlet::per_row(&alpha, dim)?, output(out, len, "out")?)
    })
}

unsafe fn categorical<T: Integer>(
    rng: *mut GeneratorHandle,
    weights: (*const f64, usize),
    categories: usize,
    logs: c_int,
    (out, len): (*mut T, usize),
) -> Status {
    // SAFETY: as in `multinomial`.
    guard(|| unsafe {
        let rng = unique(rng, "rng")?;
        let weights = read(weights, "weights", (out, len))?;
        let make = if logs == 0 { Categorical::new } else { Categorical::from_logs };
        let law = make(&weights, categories)?;
        T::fill(rng, &law, law.plan().count_reach(), output(out, len, "out")?)
    })
}

/// Room for the indices as Rust gives them.
fn index_buffer(len: usize) -> Result<Vec<usize>, Failure> {
    let mut indices = Vec::new();
    indices.try_reserve_exact(len).map_err(|cause| {
        Failure(Status::LanefillErrorSystem, format!("there is no room for {len} indices: {cause}"))
    })?;
    indices.resize(len, 0);
    Ok(indices)
}

unsafe fn resample<T: Integer>(
    rng: *mut GeneratorHandle,
    weights: (*const f64, usize),
    logs: c_int,
    method: *const c_char,
    (out, len): (*mut T, usize),
) -> Status {
    // SAFETY: as in `multinomial`.
    guard(|| unsafe {
        let rng = &mut unique(rng, "rng")?.rng;
        let method: Resampling = string(method, "method", Status::LanefillErrorText)?.parse()?;
        let weights = read(weights, "weights", (out, len))?;
        let out = output(out, len, "out")?;
        let mut indices = index_buffer(len)?;
        if logs == 0 {
            rng.resample(&weights, method, &mut indices)?;
        } else {
            rng.resample_logs(&weights, method, &mut indices)?;
        }
        for (slot, index) in out.iter_mut().zip(indices) {
            *slot = T::from_index(index);
        }
        Ok(())
    })
}

/// Fills `out` with rows of `dim` multinomial counts, each row with probabilities of its own. `p` has those end to
/// end, so `p_len` equals `len`. `n` has the trials of each row, or one number for all.
///
/// A bad row is an error, whose message has its index from 0. An array that overlaps `out` is copied first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_multinomial_per_row_i64(
    rng: *mut GeneratorHandle,
    n: *const i64,
    n_len: usize,
    p: *const f64,
    p_len: usize,
    dim: usize,
    out: *mut i64,
    len: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { multinomial(rng, (n, n_len), (p, p_len), dim, (out, len)) }
}

/// The values of `lanefill_multinomial_per_row_i64`. If one does not fit, the call fails and nothing has changed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_multinomial_per_row_i32(
    rng: *mut GeneratorHandle,
    n: *const i64,
    n_len: usize,
    p: *const f64,
    p_len: usize,
    dim: usize,
    out: *mut i32,
    len: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { multinomial(rng, (n, n_len), (p, p_len), dim, (out, len)) }
}

/// Fills `out` with rows of `dim` Dirichlet shares, each row with shapes of its own. `alpha` has those end to end,
/// so `alpha_len` equals `len`. Errors and overlaps are as in `lanefill_multinomial_per_row_i64`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_dirichlet_per_row_f64(
    rng: *mut GeneratorHandle,
    alpha: *const f64,
    alpha_len: usize,
    dim: usize,
    out: *mut f64,
    len: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { dirichlet(rng, (alpha, alpha_len), dim, (out, len)) }
}

/// The values of `lanefill_dirichlet_per_row_f64`, rounded to f32.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_dirichlet_per_row_f32(
    rng: *mut GeneratorHandle,
    alpha: *const f64,
    alpha_len: usize,
    dim: usize,
    out: *mut f32,
    len: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { dirichlet(rng, (alpha, alpha_len), dim, (out, len)) }
}

/// Fills `out` with an index from 0 for each row of `categories` weights, which need not sum to 1. `weights` has
/// `len` rows end to end, or one row for all. Unless `logs` is 0, it has the weights' logarithms. Errors and
/// overlaps are as in `lanefill_multinomial_per_row_i64`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_categorical_i64(
    rng: *mut GeneratorHandle,
    weights: *const f64,
    weights_len: usize,
    categories: usize,
    logs: c_int,
    out: *mut i64,
    len: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { categorical(rng, (weights, weights_len), categories, logs, (out, len)) }
}

/// The values of `lanefill_categorical_i64`. If one does not fit, the call fails and nothing has changed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_categorical_i32(
    rng: *mut GeneratorHandle,
    weights: *const f64,
    weights_len: usize,
    categories: usize,
    logs: c_int,
    out: *mut i32,
    len: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { categorical(rng, (weights, weights_len), categories, logs, (out, len)) }
}

/// Fills `out` with a particle filter's indices, from 0, into `weights`, which need not sum to 1 and may overlap
/// `out`. Unless `logs` is 0, they are the weights' logarithms. `method` is "systematic", "stratified", "residual"
/// or "multinomial". It runs on the calling thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_resample_i64(
    rng: *mut GeneratorHandle,
    weights: *const f64,
    weights_len: usize,
    logs: c_int,
    method: *const c_char,
    out: *mut i64,
    len: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { resample(rng, (weights, weights_len), logs, method, (out, len)) }
}

/// The values of `lanefill_resample_i64`, which always fit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_resample_i32(
    rng: *mut GeneratorHandle,
    weights: *const f64,
    weights_len: usize,
    logs: c_int,
    method: *const c_char,
    out: *mut i32,
    len: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { resample(rng, (weights, weights_len), logs, method, (out, len)) }
}
