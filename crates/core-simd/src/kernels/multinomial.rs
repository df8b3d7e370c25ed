//! The kernel of multinomials with probabilities for each row. It goes category by category, with a row in each lane.

use lanefill_core_scalar::base::interrupt::poll_at_step;
use lanefill_core_scalar::law::{BLOCK, Reference};
use lanefill_core_scalar::laws::binomial::Binomial;
use lanefill_core_scalar::laws::multinomial::{MultinomialRows, rarer_side};

use super::adapt::Counts;
use super::family::Fill;
use super::prelude::*;

/// Writes, category by category, each row's [`rarer_side`]. It has a minus sign where that side is the later categories.
fn chances(cpu: Cpu, p: &[f64], dim: usize, out: &mut [f64]) {
    let rows = p.len() / dim;
    for (row, p) in p.chunks_exact(dim).enumerate() {
        out[row..].iter_mut().step_by(rows).zip(p).for_each(|(slot, &own)| *slot = own);
    }
    simd!(cpu, [F], {
        for first in steps::<F>(rows) {
            // The sum of the later categories, with Neumaier's compensation, as in the reference.
            let mut sum = F::of(0.0);
            let mut lost = F::of(0.0);
            for column in out.chunks_exact_mut(rows).rev() {
                let own = F::load(&column[first..]);
                let later = sum + lost;
                let rarer = rarer_side(own, later);
                F::select(later.less(own), -rarer, rarer).store(&mut column[first..]);
                let next = sum + own;
                lost = lost + ((sum.greater(own) - next) + sum.lesser(own));
                sum = next;
            }
        }
    });
}

impl Kernel<u64> for MultinomialRows<'_> {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [u64]) -> Result<(), Error> {
        let dim = self.dim;
        let rows = out.len() / dim;
        let mut word_scratch = Scratch::new();
        let words = feed.words(cpu, out.len(), &mut word_scratch);
        if rows <= 2 {
            return Reference::<u64>::reference(self, &mut { *call }, words, out);
        }
        let mut chance_scratch = Scratch::new();
        let all_chances = chance_scratch.zeroed(out.len());
        chances(cpu, &self.p[call.element..][..out.len()], dim, all_chances);
        let [mut left_scratch, mut key_scratch] = [Scratch::new(), Scratch::new()];
        let [mut rarer_scratch, mut drawn_scratch] = [Scratch::new(), Scratch::new()];
        let left = left_scratch.collect((0..rows).map(|row| self.totals.at(call.element / dim + row)));
        let drawn = drawn_scratch.zeroed(rows);
        for (j, chances) in all_chances.chunks_exact(rows).enumerate() {
            poll_at_step(j);
            let keys = key_scratch.collect(words[j..].iter().step_by(dim).copied());
            let rarer = rarer_scratch.collect(chances.iter().map(|chance| chance.abs()));
            let parameters =
                [Param::Each(cast_slice(left)), Param::Each(rarer), Param::Same(0.0), Param::Same(0.0)];
            <<Binomial as Family>::Steps as Fill<Binomial>>::fill::<true>(
                cpu,
                parameters,
                Feed::Words(keys),
                drawn,
            );
            let inputs = left.iter_mut().zip(drawn.iter().zip(chances));
            for (count, (left, (drawn, chance))) in out[j..].iter_mut().step_by(dim).zip(inputs) {
                let rest = *left - drawn.to_bits();
                *count = std::hint::select_unpredictable(chance.is_sign_negative(), rest, drawn.to_bits());
                *left -= *count;
            }
        }
        Ok(())
    }

    fn block(&self) -> usize {
        // Enough rows to fill the binomial's queues, and at most a block of them.
        (256 * self.dim).clamp(BLOCK, 1 << 18)
    }
}

impl Counts for MultinomialRows<'_> {}
