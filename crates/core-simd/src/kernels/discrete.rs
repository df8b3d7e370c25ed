//! Kernels of tables of weights.

use lanefill_core_scalar::laws::discrete::{DiscretePlan, Lookup, ValuesPlan};
use lanefill_core_scalar::numeric::weights::AliasTable;

use super::adapt::{Counts, Reals, Wholes, converted};
use super::prelude::*;

pub(super) fn alias(cpu: Cpu, table: &AliasTable, feed: Feed<'_>, out: &mut [u64]) {
    let table = table.view();
    sweep!(cpu, [S], feed, out, 1, |[word], _, part| table.index(word).store(part));
}

impl Kernel<u64> for DiscretePlan {
    fn kernel(&self, cpu: Cpu, _: &Call, feed: Feed<'_>, out: &mut [u64]) -> Result<(), Error> {
        match &self.table {
            Lookup::Alias(table) => alias(cpu, table, feed, out),
            Lookup::Guide(table) => {
                sweep!(cpu, [S], feed, out, 1, |[word], _, part| table.index(word).store(part));
            }
        }
        Ok(())
    }

    fn block(&self) -> usize {
        LONG_BLOCK
    }
}

impl Kernel<usize> for DiscretePlan {
    #[inline(always)]
    fn is_unfused(&self) -> bool {
        true
    }

    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [usize]) -> Result<(), Error> {
        if usize::BITS == 64 {
            Kernel::<u64>::kernel(self, cpu, call, feed, cast_slice_mut(out))
        } else {
            converted(self, cpu, call, feed, out, |index: u64| index as usize)
        }
    }
}

impl Counts for DiscretePlan {}

impl Kernel<u32> for DiscretePlan {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [u32]) -> Result<(), Error> {
        converted(self, cpu, call, feed, out, |index: u64| index as u32)
    }
}

fn look_up(cpu: Cpu, values: &[u64], indices: &mut [u64]) {
    map!(cpu, [W], indices, |_, index| index.gather(values));
}

impl<T: bytemuck::Pod + Send + Sync> Kernel<T> for ValuesPlan<T> {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [T]) -> Result<(), Error> {
        let indices: &mut [u64] = cast_slice_mut(out);
        self.indices.kernel(cpu, call, feed, indices)?;
        look_up(cpu, &self.bits, indices);
        Ok(())
    }
}

impl Reals for ValuesPlan<f64> {}
impl Wholes for ValuesPlan<i64> {}
