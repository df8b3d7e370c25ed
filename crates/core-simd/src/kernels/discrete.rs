//! Kernels of tables of weights.

use lanefill_core_scalar::laws::discrete::{DiscretePlan, Table, ValuesPlan};
use lanefill_core_scalar::table::AliasTable;

use super::adapt::converted;
use super::prelude::*;

pub(super) fn alias(isa: Isa, table: &AliasTable, feed: Feed<'_>, out: &mut [u64]) {
    let table = table.view();
    simd!(
        isa,
        sweep::<S, _, 1, 1>(
            feed,
            out,
            #[inline(always)]
            move |[word], _, part| table.index(word).store(part)
        )
    );
}

impl Kernel<u64> for DiscretePlan {
    fn kernel(&self, isa: Isa, _: &Call, feed: Feed<'_>, out: &mut [u64]) -> Result<(), Error> {
        match &self.table {
            Table::Alias(table) => alias(isa, table, feed, out),
            Table::Guide(table) => {
                simd!(
                    isa,
                    sweep::<S, _, 1, 1>(
                        feed,
                        out,
                        #[inline(always)]
                        |[word], _, part| table.index(word).store(part)
                    )
                );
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

    fn kernel(&self, isa: Isa, call: &Call, feed: Feed<'_>, out: &mut [usize]) -> Result<(), Error> {
        if usize::BITS == 64 {
            Kernel::<u64>::kernel(self, isa, call, feed, cast_slice_mut(out))
        } else {
            converted::<u64, usize>(self, isa, call, feed, out)
        }
    }
}

counts!(DiscretePlan);
converted!(DiscretePlan: u64 => u32);

fn look_up(isa: Isa, values: &[u64], indices: &mut [u64]) {
    simd!(
        isa,
        map_in_place::<W>(
            indices,
            #[inline(always)]
            move |_, index| index.gather(values)
        )
    );
}

impl<T: bytemuck::Pod + Send + Sync> Kernel<T> for ValuesPlan<T> {
    fn kernel(&self, isa: Isa, call: &Call, feed: Feed<'_>, out: &mut [T]) -> Result<(), Error> {
        let indices: &mut [u64] = cast_slice_mut(out);
        self.indices.kernel(isa, call, feed, indices)?;
        look_up(isa, &self.bits, indices);
        Ok(())
    }
}

converted!(ValuesPlan<f64>: f64 => f32);
converted!(ValuesPlan<i64>: i64 => f64);
