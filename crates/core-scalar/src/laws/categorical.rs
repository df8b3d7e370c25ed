//! An index for each row of weights.
//!
//! Each weight is divided by the greatest of its row, and those shares are summed in order. The index is that of the
//! first sum above a uniform times the total. A weight of 0 leaves the sum as it was, so it is never the first.

use std::sync::Arc;

use super::prelude::*;
use crate::ErrorKind;
use crate::base::interrupt::poll_at_step;
use crate::law::count_rows;
use crate::numeric::weights::{check_log_weights, check_weights};

law! {
    /// An index from 0 for each row of weights, with P(i) in proportion to weight i. Fills `usize`, `u64`, `i64` and
    /// `f64`, with the same indices, one for each row. The weights of a single row serve a fill of any length.
    ///
    /// The method is inversion, with one word a row and no table, so a small change of the weights changes few indices.
    /// A probability is right to about 1e-16 times the number of categories. For many draws from one row,
    /// [`Discrete`](super::discrete::Discrete) is faster.
    ///
    /// ```
    /// use lanefill::prelude::*;
    ///
    /// let mut next_states = [0_usize; 2];
    /// Generator::new(1).fill(&Categorical::new(&[0.9, 0.1, 0.0, 0.0, 0.5, 0.5], 3)?, &mut next_states)?;
    /// # Ok::<(), lanefill::Error>(())
    /// ```
    Categorical<'a>(CategoricalPlan<'a>) -> usize, Fallible
}

impl<'a> Categorical<'a> {
    /// The law for rows of `categories` weights, given end to end. They need not sum to 1.
    ///
    /// # Errors
    /// Unless `weights` is whole rows, and each row is finite, not negative and not all 0. The error has the row's index.
    pub fn new(weights: &'a [f64], categories: usize) -> Result<Self, Error> {
        Self::checked(weights, categories, false)
    }

    /// [`Self::new`] for the weights' logarithms, which may be minus infinity.
    ///
    /// # Errors
    /// Unless `logs` is whole rows, none has a NaN or plus infinity, and each has a finite entry.
    pub fn from_logs(logs: &'a [f64], categories: usize) -> Result<Self, Error> {
        Self::checked(logs, categories, true)
    }

    /// The law of one row, which no longer needs its weights.
    #[doc(hidden)]
    pub fn of_only_row(self) -> Categorical<'static> {
        let CategoricalPlan { categories, are_logs, only_row, .. } = self.0;
        Categorical(CategoricalPlan { weights: &[], categories, are_logs, only_row })
    }

    fn checked(weights: &'a [f64], categories: usize, are_logs: bool) -> Result<Self, Error> {
        let rows = count_rows("weights", weights, categories)?;
        let nil = if are_logs { f64::NEG_INFINITY } else { 0.0 };
        let is_valid = Limits(nil, f64::MAX).check_all("weights", weights).is_ok()
            && weights.chunks(categories).all(|row| row.iter().any(|&weight| weight > nil));
        for (i, row) in weights.chunks(categories).enumerate().filter(|_| !is_valid) {
            let check = if are_logs { check_log_weights } else { check_weights };
            check("weights", row).map_err(|error| if rows == 1 { error } else { error.in_row(i) })?;
        }
        let mut plan = CategoricalPlan { weights, categories, are_logs, only_row: None };
        if rows == 1 {
            let mut sums = vec![0.0; categories];
            plan.accumulate(0, &mut sums);
            plan.only_row = Some(sums.into());
        }
        Ok(Self(plan))
    }
}

/// The plan of [`Categorical`].
#[derive(Clone, Debug)]
pub struct CategoricalPlan<'a> {
    /// The rows, end to end.
    pub weights: &'a [f64],
    /// The number of weights in a row.
    pub categories: usize,
    /// Whether the weights are given as logarithms.
    pub are_logs: bool,
    /// If there is one row, its running sums.
    pub only_row: Option<Arc<[f64]>>,
}

impl CategoricalPlan<'_> {
    /// A weight as a share of the greatest in its row.
    #[inline(always)]
    pub fn share<V: Double>(&self, weight: V, greatest: V) -> V {
        if self.are_logs { exp(weight - greatest) } else { weight / greatest }
    }

    /// Writes the running sums of a row's shares.
    #[inline(always)]
    fn accumulate(&self, row: usize, sums: &mut [f64]) {
        let weights = &self.weights[row * self.categories..][..self.categories];
        let greatest = weights.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let mut sum = 0.0;
        for (i, (slot, &weight)) in sums.iter_mut().zip(weights).enumerate() {
            poll_at_step(i);
            sum += self.share(weight, greatest);
            *slot = sum;
        }
    }
}

/// The index of the first sum above a word's share of the total. That share is below the total, even when rounded.
#[inline(always)]
fn index(sums: &[f64], word: u64) -> u64 {
    let last = sums.len() - 1;
    let target = f64::unit(word) * sums[last];
    sums[..last].partition_point(|&sum| sum <= target) as u64
}

impl Reference<u64> for CategoricalPlan<'_> {
    #[inline(always)]
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [u64]) -> Result<(), Error> {
        if let Some(sums) = &self.only_row {
            return each(call, words, out, |_, word| index(sums, word));
        }
        let mut space = RowSpace::default();
        let sums = space.get(self.categories);
        for (row, (slot, &word)) in (call.element..).zip(out.iter_mut().zip(words)) {
            self.accumulate(row, sums);
            *slot = index(sums, word);
        }
        Ok(())
    }

    fn check_len(&self, len: usize) -> Result<(), Error> {
        let rows = self.weights.len() / self.categories;
        let message = || format!("the weights have {rows} rows, but the buffer has {len} values");
        if self.only_row.is_some() || rows == len {
            Ok(())
        } else {
            Err(Error::new(ErrorKind::Length, message()))
        }
    }

    fn cost(&self) -> usize {
        if self.only_row.is_some() { 16 } else { self.categories }
    }
}

impl Reference<usize> for CategoricalPlan<'_> {
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [usize]) -> Result<(), Error> {
        crate::law::convert::reference(self, call, words, out, |index: u64| index as usize)
    }

    fn check_len(&self, len: usize) -> Result<(), Error> {
        Reference::<u64>::check_len(self, len)
    }

    fn cost(&self) -> usize {
        Reference::<u64>::cost(self)
    }
}

impl Counts for CategoricalPlan<'_> {}

impl Describe for CategoricalPlan<'_> {
    fn count_reach(&self) -> Option<f64> {
        Some((self.categories - 1) as f64)
    }
}
