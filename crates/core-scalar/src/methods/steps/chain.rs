//! Rows of counts with a fixed total: each is a count of what the earlier ones leave.

use std::marker::PhantomData;
use std::sync::Arc;

use crate::Error;
use crate::base::interrupt::poll_at_step;
use crate::law::convert::Counts;
use crate::law::{Call, Layout, Reference};
use crate::methods::family::Param;
use crate::methods::family::{Family, Numbers, value_at};
use crate::quantile::Describe;

/// One category against all later ones.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    /// The parameters of its count, less what is left of the total. With none, the count is 0.
    pub parameters: Option<Numbers>,
    /// Whether that count is of the later categories instead.
    pub flipped: bool,
}

impl Link {
    /// The category's count, given the one that was drawn. It leaves the rest in `left`.
    #[inline(always)]
    pub fn take(self, left: &mut u64, drawn: u64) -> u64 {
        let count = if self.flipped { *left - drawn } else { drawn };
        *left -= count;
        count
    }
}

/// The plan of a row of counts by the law `L`, whose parameter number `LEFT` is what is left of the total.
#[derive(Clone, Debug)]
pub struct Chain<'a, L, const LEFT: usize> {
    /// The total of each row.
    pub totals: Param<'a, u64>,
    /// One for each category.
    pub links: Arc<[Link]>,
    law: PhantomData<L>,
}

impl<'a, L, const LEFT: usize> Chain<'a, L, LEFT> {
    pub(crate) fn new(totals: Param<'a, u64>, links: Vec<Link>) -> Self {
        Self { totals, links: links.into(), law: PhantomData }
    }
}

impl<L: Family, const LEFT: usize> Reference<u64> for Chain<'_, L, LEFT> {
    fn layout(&self) -> Layout {
        Layout::Words(self.links.len())
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [u64]) -> Result<(), Error> {
        let dim = self.links.len();
        for (i, (words, row)) in words.chunks_exact(dim).zip(out.chunks_exact_mut(dim)).enumerate() {
            let mut left = self.totals.at(call.element / dim + i);
            for (j, ((count, &word), link)) in row.iter_mut().zip(words).zip(self.links.iter()).enumerate() {
                poll_at_step(j);
                let drawn = link.parameters.map_or(0, |mut parameters| {
                    parameters[LEFT] = f64::from_bits(left);
                    if L::is_surely_zero(parameters, word) {
                        return 0;
                    }
                    value_at::<L>(parameters, &mut call.usage, word).to_bits()
                });
                *count = link.take(&mut left, drawn);
            }
        }
        Ok(())
    }

    fn cost(&self) -> usize {
        32
    }

    fn check_len(&self, len: usize) -> Result<(), Error> {
        let rows = if let Param::Each(totals) = self.totals { Some(totals.len()) } else { None };
        Reference::<u64>::layout(self).check_row_count(rows, len)
    }
}

impl<L: Family, const LEFT: usize> Counts for Chain<'_, L, LEFT> {}

impl<L, const LEFT: usize> Describe for Chain<'_, L, LEFT> {
    fn count_reach(&self) -> Option<f64> {
        Some(match self.totals {
            Param::Same(total) => total as f64,
            Param::Each(totals) => totals.iter().copied().fold(0, u64::max) as f64,
        })
    }
}
