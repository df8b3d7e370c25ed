//! Fills of the three commonest laws, with no law handle.

use lanefill::{Element, Error, Exponential, Normal, Sample, Uniform};

use crate::generator::GeneratorHandle;
use crate::pointer::{output, unique};
use crate::status::{Status, guard};

unsafe fn fill<T: Element, L: Sample<T> + Sync>(
    rng: *mut GeneratorHandle,
    law: impl FnOnce() -> Result<L, Error>,
    out: *mut T,
    len: usize,
) -> Status {
    // SAFETY: the header's contract.
    guard(|| unsafe { unique(rng, "rng")?.fill(&law()?, output(out, len, "out")?) })
}

/// Fills `out` with the next `len` values of the law "uniform(low, high)". None equals `high`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_uniform_f64(
    rng: *mut GeneratorHandle,
    low: f64,
    high: f64,
    out: *mut f64,
    len: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { fill(rng, || Uniform::new(low, high), out, len) }
}

/// As `lanefill_uniform_f64`, for f32 draws.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_uniform_f32(
    rng: *mut GeneratorHandle,
    low: f64,
    high: f64,
    out: *mut f32,
    len: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { fill(rng, || Uniform::new(low, high), out, len) }
}

/// Fills `out` with the next `len` values of the law "normal(mean, sd)".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_normal_f64(
    rng: *mut GeneratorHandle,
    mean: f64,
    sd: f64,
    out: *mut f64,
    len: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { fill(rng, || Normal::new(mean, sd), out, len) }
}

/// As `lanefill_normal_f64`, for f32 draws.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_normal_f32(
    rng: *mut GeneratorHandle,
    mean: f64,
    sd: f64,
    out: *mut f32,
    len: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { fill(rng, || Normal::new(mean, sd), out, len) }
}

/// Fills `out` with the next `len` values of the law "exponential(rate)". Their mean is 1/rate.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_exponential_f64(
    rng: *mut GeneratorHandle,
    rate: f64,
    out: *mut f64,
    len: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { fill(rng, || Exponential::new(rate), out, len) }
}

/// As `lanefill_exponential_f64`, for f32 draws.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_exponential_f32(
    rng: *mut GeneratorHandle,
    rate: f64,
    out: *mut f32,
    len: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { fill(rng, || Exponential::new(rate), out, len) }
}
