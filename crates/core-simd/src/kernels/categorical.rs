//! The kernel of an index for each row of weights. Each lane has a row, so the sums of several rows run side by side.

use lanefill_core_scalar::base::interrupt::poll;
use lanefill_core_scalar::law::Reference;
use lanefill_core_scalar::laws::categorical::CategoricalPlan;

use super::adapt::{Counts, converted};
use super::prelude::*;
use crate::backend::MAX_LANES;

/// Longer rows go one at a time, since a vector of them would not fit the caches.
const MOST_CATEGORIES: usize = 1 << 16;

/// The indices of a vector of rows. `sums` has room for a vector for each category.
#[inline(always)]
fn indices<V: Double>(law: &CategoricalPlan<'_>, rows: &[f64], words: V::Bits, sums: &mut [f64]) -> V::Bits {
    let categories = law.categories;
    let last_row = rows.len() - categories;
    let mut greatest = V::of(f64::NEG_INFINITY);
    for (j, column) in sums.chunks_exact_mut(V::LANES).enumerate() {
        // Spare lanes repeat the last row.
        let mut lanes = [0.0; MAX_LANES];
        for (lane, weight) in lanes[..V::LANES].iter_mut().enumerate() {
            *weight = rows[(lane * categories).min(last_row) + j];
        }
        let weights = V::load(&lanes);
        greatest = greatest.greater(weights);
        weights.store(column);
    }
    let mut sum = V::of(0.0);
    for column in sums.chunks_exact_mut(V::LANES) {
        sum = sum + law.share(V::load(column), greatest);
        sum.store(column);
    }
    let target = V::unit(words) * sum;
    let mut index = V::of(0.0);
    for column in sums.chunks_exact(V::LANES).take(categories - 1) {
        index = index + V::select(V::load(column).at_most(target), V::of(1.0), V::of(0.0));
    }
    index.to_count()
}

impl Kernel<u64> for CategoricalPlan<'_> {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [u64]) -> Result<(), Error> {
        let mut word_scratch = Scratch::new();
        let words = feed.words(cpu, out.len(), &mut word_scratch);
        if self.only_row.is_some() || self.categories > MOST_CATEGORIES {
            return cpu.accelerate(
                #[inline(always)]
                || self.reference(&mut { *call }, words, out),
            );
        }
        let weights = &self.weights[call.element * self.categories..][..out.len() * self.categories];
        let mut scratch = Scratch::new();
        simd!(cpu, [F, W], {
            let sums = scratch.zeroed(self.categories * F::LANES);
            let inputs = weights.chunks(self.categories * F::LANES).zip(words.chunks(F::LANES));
            for ((rows, words), part) in inputs.zip(out.chunks_mut(F::LANES)) {
                if self.categories > 1024 {
                    poll();
                }
                indices::<F>(self, rows, W::load(words), sums).store(part);
            }
        });
        Ok(())
    }
}

impl Kernel<usize> for CategoricalPlan<'_> {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [usize]) -> Result<(), Error> {
        converted(self, cpu, call, feed, out, |index: u64| index as usize)
    }
}

impl Counts for CategoricalPlan<'_> {}
