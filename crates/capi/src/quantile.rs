//! Quantiles and CDFs.

use std::ffi::c_int;

use lanefill::{Error, QuantileTable, Tail};
use lanefill_core_scalar::base::limits::{Limits, NUMBER, PROBABILITY};

use crate::law::LawHandle;
use crate::pointer::{input, output, shared};
use crate::status::{Status, guard};

type Function = fn(&QuantileTable, &[f64], Tail, &mut [f64]) -> Result<(), Error>;

unsafe fn apply(
    function: Function,
    law: *const LawHandle,
    (name, limits, from): (&str, Limits, *const f64),
    upper: c_int,
    out: *mut f64,
    len: usize,
) -> Status {
    // SAFETY: the header's contract. Arguments that share memory with `out` are copied before that is borrowed.
    guard(|| unsafe {
        let law = shared(law, "law")?;
        let from = input(from, len, name)?;
        if !law.has_table() {
            limits.check_all(name, from)?;
        }
        let table = law.table()?;
        let overlaps = from.as_ptr().addr().abs_diff(out.addr()) < size_of_val(from);
        let from = if overlaps { &from.to_vec() } else { from };
        Ok(function(
            table,
            from,
            if upper != 0 { Tail::Upper } else { Tail::Lower },
            output(out, len, "out")?,
        )?)
    })
}

/// Writes the quantile of each of `len` probabilities: the least x with P(X <= x) >= p, or if `upper` is not 0, with
/// P(X > x) <= p. `out` may be `p`. A law's first call builds its table. If a probability is NaN or outside [0, 1],
/// the message has its index, and nothing is written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_law_quantile(
    law: *const LawHandle,
    p: *const f64,
    upper: c_int,
    out: *mut f64,
    len: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { apply(QuantileTable::quantile, law, ("p", PROBABILITY, p), upper, out, len) }
}

/// Writes P(X <= x) for each of `len` numbers, or if `upper` is not 0, P(X > x). Otherwise as `lanefill_law_quantile`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_law_cdf(
    law: *const LawHandle,
    x: *const f64,
    upper: c_int,
    out: *mut f64,
    len: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { apply(QuantileTable::cdf, law, ("x", NUMBER, x), upper, out, len) }
}
