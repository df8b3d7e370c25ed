//! Fills of 32-bit integers, which have the values of the 64-bit ones.

use crate::status::{Failure, Status};

/// The 64-bit counts that are made at a time: on the calling thread, and on several.
const PART_LEN: usize = 1 << 12;
const PARALLEL_PART_LEN: usize = 1 << 20;

/// Whether counts of a [reach](lanefill_core_scalar::quantile::Describe::count_reach) fit.
pub fn fits(reach: Option<f64>) -> bool {
    reach.is_some_and(|reach| reach <= i32::MAX.into())
}

/// The refusal of a law whose counts have another reach.
pub fn may_not_fit() -> Failure {
    Failure(Status::LanefillErrorElementType, "the law's counts may not fit in 32 bits: fill i64".into())
}

/// A buffer that is filled by way of 64-bit counts, a part at a time.
#[derive(Clone, Copy)]
pub struct Parts {
    /// The number of values in all: a whole number of rows.
    pub len: usize,
    /// The number of values in a row.
    pub dim: usize,
    pub has_threads: bool,
}

impl Parts {
    /// Has `make` fill each part, given the index of its first value. It stops at a count that does not fit. With no
    /// `out`, it only checks.
    pub fn run(
        self,
        mut out: Option<&mut [i32]>,
        mut make: impl FnMut(usize, &mut [i64]) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let part_len = if self.has_threads { PARALLEL_PART_LEN } else { PART_LEN }.next_multiple_of(self.dim);
        let mut buffer = vec![0; part_len.min(self.len)];
        for first in (0..self.len).step_by(part_len) {
            let counts = &mut buffer[..part_len.min(self.len - first)];
            make(first, counts)?;
            if let Some(count) = counts.iter().find(|&&count| i32::try_from(count).is_err()) {
                let message = format!("a count of {count} does not fit in 32 bits");
                return Err(Failure(Status::LanefillErrorElementType, message));
            }
            if let Some(out) = &mut out {
                out[first..].iter_mut().zip(counts).for_each(|(slot, count)| *slot = *count as i32);
            }
        }
        Ok(())
    }
}
