//! Fills and skips of any law. Each element type is spelled out, since cbindgen does not expand macros.

use lanefill::{AnyLaw, Element, Sample};

use crate::generator::GeneratorHandle;
use crate::law::LawHandle;
use crate::pointer::{output, shared, unique};
use crate::status::{Status, guard};

unsafe fn fill<T: Element>(
    rng: *mut GeneratorHandle,
    law: *const LawHandle,
    out: *mut T,
    len: usize,
) -> Status
where
    AnyLaw: Sample<T>,
{
    // SAFETY: the header's contract.
    guard(|| unsafe { unique(rng, "rng")?.fill(&shared(law, "law")?.law, output(out, len, "out")?) })
}

unsafe fn skip<T: Element>(rng: *mut GeneratorHandle, law: *const LawHandle, draws: u64) -> Status
where
    AnyLaw: Sample<T>,
{
    guard(|| {
        // SAFETY: the header's contract.
        let (rng, law) = unsafe { (&mut unique(rng, "rng")?.rng, &shared(law, "law")?.law) };
        // A skip does not check the element type, and an empty fill does nothing else.
        rng.try_fill::<T, _>(law, &mut [])?;
        rng.skip_as::<T>(law, draws);
        Ok(())
    })
}

/// Fills `out` with the next `len` values of any law. A law of rows fills it row by row, and `len` must be a
/// multiple of its dimension. If this or any other fill refuses its arguments, nothing has changed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_fill_f64(
    rng: *mut GeneratorHandle,
    law: *const LawHandle,
    out: *mut f64,
    len: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { fill(rng, law, out, len) }
}

/// As `lanefill_fill_f64`, for a real law. These are draws of their own, not the f64 values rounded,
/// except for a model's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_fill_f32(
    rng: *mut GeneratorHandle,
    law: *const LawHandle,
    out: *mut f32,
    len: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { fill(rng, law, out, len) }
}

/// As `lanefill_fill_f64`, for an integer law.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_fill_i64(
    rng: *mut GeneratorHandle,
    law: *const LawHandle,
    out: *mut i64,
    len: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { fill(rng, law, out, len) }
}

/// The values of `lanefill_fill_i64`, which `lanefill_skip_i64` skips. It refuses a law whose counts may not fit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_fill_i32(
    rng: *mut GeneratorHandle,
    law: *const LawHandle,
    out: *mut i32,
    len: usize,
) -> Status {
    guard(|| {
        // SAFETY: the header's contract.
        let (rng, handle, out) =
            unsafe { (unique(rng, "rng")?, shared(law, "law")?, output(out, len, "out")?) };
        handle.check_narrow()?;
        rng.fill_narrow(&handle.law, true, out)
    })
}

/// As `lanefill_fill_f64`, for the law "bits".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_fill_u64(
    rng: *mut GeneratorHandle,
    law: *const LawHandle,
    out: *mut u64,
    len: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { fill(rng, law, out, len) }
}

/// Moves on as if `lanefill_fill_f64` had made this many draws, in logarithmic time. A draw of a law of rows
/// is a row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_skip_f64(
    rng: *mut GeneratorHandle,
    law: *const LawHandle,
    draws: u64,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { skip::<f64>(rng, law, draws) }
}

/// As `lanefill_skip_f64`, for f32 draws, which mostly use less of the stream.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_skip_f32(
    rng: *mut GeneratorHandle,
    law: *const LawHandle,
    draws: u64,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { skip::<f32>(rng, law, draws) }
}

/// As `lanefill_skip_f64`, for i64 draws.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_skip_i64(
    rng: *mut GeneratorHandle,
    law: *const LawHandle,
    draws: u64,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { skip::<i64>(rng, law, draws) }
}

/// As `lanefill_skip_f64`, for u64 draws.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_skip_u64(
    rng: *mut GeneratorHandle,
    law: *const LawHandle,
    draws: u64,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { skip::<u64>(rng, law, draws) }
}
