//! Kernels of the laws of counts: by a table, and in a chain.

use lanefill_core_scalar::law::{BLOCK, Reference};
use lanefill_core_scalar::laws::poisson::Poisson;
use lanefill_core_scalar::methods::steps::chain::Chain;
use lanefill_core_scalar::methods::steps::counting::Mirror;
use lanefill_core_scalar::methods::steps::tabled::{CountTable, Tabled};

use super::adapt::Counts;
use super::family::{Fill, Filled};
use super::prelude::*;

pub(super) fn from_table(cpu: Cpu, table: &CountTable, feed: Feed<'_>, out: &mut [u64]) {
    let (Mirror { base, falling }, table) = (table.mirror, table.table.view());
    sweep!(cpu, [S, W], feed, out, 1, |[word], _, part| {
        Mirror { base: W::of(base), falling: W::of(falling) }.apply(table.index(word)).store(part);
    });
}

impl<L: Filled> Kernel<u64> for Tabled<L> {
    #[inline(always)]
    fn is_unfused(&self) -> bool {
        self.table.is_some()
    }

    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [u64]) -> Result<(), Error> {
        let Some(table) = &self.table else { return self.direct.kernel(cpu, call, feed, out) };
        from_table(cpu, table, feed, out);
        Ok(())
    }

    fn block(&self) -> usize {
        if self.table.is_some() { LONG_BLOCK } else { BLOCK }
    }
}

impl<L: Filled> Counts for Tabled<L> {}

/// The bits of the Poisson count, without a table, of each key's second variate.
pub(super) fn second_poisson(cpu: Cpu, mean: Param<'_>, keys: &[u64], out: &mut [f64]) {
    let mut scratch = Scratch::new();
    let feed = Feed::Words(extra_words(cpu, keys, (Purpose::Second, 0), &mut scratch));
    <<Poisson as Family>::Steps as Fill<Poisson>>::fill::<true>(cpu, [mean; 4], feed, out);
}

impl<L: Filled, const LEFT: usize> Kernel<u64> for Chain<'_, L, LEFT> {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [u64]) -> Result<(), Error> {
        let (mut word_scratch, mut scratch) =
            (Scratch::new(), [Scratch::new(), Scratch::new(), Scratch::new()]);
        let (dim, words) = (self.links.len(), feed.words(cpu, out.len(), &mut word_scratch));
        if out.len() <= 2 * dim {
            return Reference::<u64>::reference(self, &mut { *call }, words, out);
        }
        let [left, keys, drawn] = scratch.each_mut().map(|scratch| scratch.zeroed(out.len() / dim));
        left.iter_mut().zip(call.element / dim..).for_each(|(left, row)| *left = self.totals.at(row));
        for (j, link) in self.links.iter().enumerate() {
            if let Some(numbers) = link.parameters {
                keys.iter_mut().zip(words[j..].iter().step_by(dim)).for_each(|(key, &word)| *key = word);
                let mut parameters = numbers.map(Param::Same);
                parameters[LEFT] = Param::Each(cast_slice(left));
                L::Steps::fill::<true>(cpu, parameters, Feed::Words(keys), cast_slice_mut(drawn));
            } else {
                drawn.fill(0);
            }
            for ((count, left), &drawn) in out[j..].iter_mut().step_by(dim).zip(&mut *left).zip(&*drawn) {
                *count = link.take(left, drawn);
            }
        }
        Ok(())
    }
}

impl<L: Filled, const LEFT: usize> Counts for Chain<'_, L, LEFT> {}
