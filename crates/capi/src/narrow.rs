//! Fills of 32-bit integers, which have the values of the 64-bit ones.

use lanefill::registry::{LawSpec, Value};
use lanefill::{QuantileTable, Tabulate, Tail};

use crate::status::{Failure, Status};

/// A tail this light is taken for empty.
const NEVER: f64 = 1e-30;

/// The greatest size of a count, with one to spare below zero, as 32 bits have.
pub fn reach(table: &QuantileTable) -> Option<f64> {
    let [mut low, mut high] = [[0.0]; 2];
    table
        .quantile(&[NEVER], Tail::Lower, &mut low)
        .and(table.quantile(&[NEVER], Tail::Upper, &mut high))
        .ok()?;
    Some(high[0].max(-1.0 - low[0]))
}

/// [`reach`], also for the laws that have no quantile.
pub fn reach_of(spec: &LawSpec) -> Option<f64> {
    let parts = || spec.parameters().flat_map(|(_, value)| value.laws()).map(reach_of);
    match (spec.info().name(), spec.get("n").or(spec.get("draws"))) {
        ("multinomial" | "multivariate-hypergeometric", Some(&Value::Integer(total))) => Some(total as f64),
        ("compound", _) => parts().map(|part| Some(part? + 1.0)).product(),
        ("mixture" | "copula", _) => parts().try_fold(0.0, |most: f64, part| Some(most.max(part?))),
        _ => reach(&spec.build().ok()?.table().ok()?),
    }
}

/// Requires a reach that fits.
pub fn check(reach: Option<f64>) -> Result<(), Failure> {
    let refusal = || {
        Failure(Status::LanefillErrorElementType, "the law's counts may not fit in 32 bits: fill i64".into())
    };
    reach.filter(|&reach| reach <= i32::MAX.into()).map(drop).ok_or_else(refusal)
}

/// Fills rows of `dim` by way of 64-bit integers, about `most` at a time.
pub fn fill(
    out: &mut [i32],
    dim: usize,
    most: usize,
    mut wide: impl FnMut(&mut [i64]) -> Result<(), Failure>,
) -> Result<(), Failure> {
    if out.is_empty() {
        return wide(&mut []);
    }
    let (len, mut counts) = (most.next_multiple_of(dim).min(out.len()), Vec::new());
    counts.try_reserve_exact(len).map_err(|cause| Failure(Status::LanefillErrorSystem, cause.to_string()))?;
    counts.resize(len, 0);
    for part in out.chunks_mut(len) {
        let counts = &mut counts[..part.len()];
        wide(counts)?;
        if let Some(count) = counts.iter().find(|&&count| i32::try_from(count).is_err()) {
            return Err(Failure(
                Status::LanefillErrorElementType,
                format!("a count of {count} does not fit in 32 bits"),
            ));
        }
        part.iter_mut().zip(counts).for_each(|(slot, count)| *slot = *count as i32);
    }
    Ok(())
}
