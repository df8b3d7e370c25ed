//! The kernel of a compound law.
//!
//! The keys are sorted by falling count, so that those which have a term n are the first so many. Term by term, their
//! words are laid end to end until a block is full. One call of the law's kernel maps them, and each stretch is
//! added to the sums.

use lanefill_core_scalar::base::interrupt;
use lanefill_core_scalar::general::compound::{CompoundPlan, MAX_TERMS, Term, check_sum, check_terms};
use lanefill_core_scalar::law::{BLOCK, Reference};

use super::adapt::{Reals, Wholes};
use super::nested::inner_values;
use super::pairs::store_zipped;
use super::prelude::*;
use crate::backend::MAX_LANES;

/// Counts below this are sorted by counting them.
const FEW: usize = 64;

/// Writes each count over its index, in 16 bits, by falling count.
fn sort(counts: &[i64], order: &mut [u64]) {
    let (mut starts, bucket) = ([0_u16; FEW + 1], |count: i64| FEW - (count as usize).min(FEW));
    counts.iter().for_each(|&count| starts[bucket(count)] += 1);
    let (many, mut sum) = (usize::from(starts[0]), 0);
    starts.iter_mut().for_each(|start| (*start, sum) = (sum, sum + *start));
    for (&count, i) in counts.iter().zip(0..) {
        order[usize::from(starts[bucket(count)])] = (count as u64) << 16 | i;
        starts[bucket(count)] += 1;
    }
    order[..many].sort_unstable_by(|a, b| b.cmp(a));
}

/// Lays out the words of the terms from `first` on, as many as fit a block. Returns how many each of those has.
fn lay_out(
    cpu: Cpu,
    (order, keys): (&[u64], &[u64]),
    first: u32,
    group: usize,
    words: &mut [u64],
    lens: &mut [u16],
) -> usize {
    simd!(cpu, [W], {
        let (mut live, mut used) = (order.len(), 0);
        for (n, len) in (first..).zip(&mut *lens) {
            live = order[..live].partition_point(|&entry| entry >> 16 > n.into());
            if live == 0 || used + group * live > BLOCK {
                return (n - first) as usize;
            }
            // The last vector spills over into room that the next term takes.
            for i in steps::<W>(live) {
                let (key, to) = (W::load(&keys[i..][..W::LANES]), &mut words[used + group * i..]);
                match group {
                    1 => extra(key, Purpose::Term, n).store(&mut to[..W::LANES]),
                    _ => store_zipped(
                        [extra(key, Purpose::Term, 2 * n), extra(key, Purpose::Term, 2 * n + 1)],
                        to,
                    ),
                }
            }
            (*len, used) = (live as u16, used + group * live);
        }
        lens.len()
    })
}

impl<T: Term, C: Kernel<T> + Kernel<i64>> Kernel<T> for CompoundPlan<C, T> {
    fn kernel(&self, cpu: Cpu, _: &Call, feed: Feed<'_>, out: &mut [T]) -> Result<(), Error> {
        let (mut scratch, mut count_scratch) = ([(); 4].map(|()| Scratch::new()), Scratch::new());
        let ([a, b, c, d], [mut e, mut f]) = (&mut scratch, [Scratch::new(), Scratch::new()]);
        let (all_keys, group) = (feed.words(cpu, out.len(), a), Reference::<T>::layout(&self.law).group().0);
        let (words, values, mut lens) = (b.zeroed(BLOCK + MAX_LANES), e.zeroed(BLOCK), [0; 256]);
        for (keys, out) in all_keys.chunks(BLOCK / group).zip(out.chunks_mut(BLOCK / group)) {
            let (counts, order) = (count_scratch.zeroed(keys.len()), c.zeroed(keys.len()));
            inner_values::<i64>(&self.count, cpu, keys, counts)?;
            if counts.iter().fold(0, |all, &count| all | count as u64) > MAX_TERMS {
                counts.iter().try_for_each(|&count| check_terms(count).map(drop))?;
            }
            sort(counts, order);
            let (sorted, sums) = (d.zeroed(keys.len() + MAX_LANES), f.zeroed(keys.len()));
            sorted.iter_mut().zip(&*order).for_each(|(key, &entry)| *key = keys[usize::from(entry as u16)]);
            let mut first = 0;
            while let terms @ 1.. = lay_out(cpu, (order, sorted), first, group, words, &mut lens) {
                interrupt::poll();
                let len = group * lens[..terms].iter().map(|&len| usize::from(len)).sum::<usize>();
                self.law.kernel(cpu, &Call::default(), Feed::Words(&words[..len]), &mut values[..len])?;
                if group == 2 {
                    (0..len / 2).for_each(|i| values[i] = values[2 * i]);
                }
                cpu.accelerate_on(
                    &mut *sums,
                    #[inline(always)]
                    |sums: &mut [T]| {
                        let mut rest = &*values;
                        for &len in &lens[..terms] {
                            let own;
                            (own, rest) = rest.split_at(len.into());
                            sums.iter_mut().zip(own).for_each(
                                #[inline(always)]
                                |(sum, &term)| *sum = sum.add(term),
                            );
                        }
                    },
                );
                first += terms as u32;
            }
            for (&entry, &sum) in order.iter().zip(&*sums) {
                out[usize::from(entry as u16)] = check_sum(sum)?;
            }
        }
        Ok(())
    }
}

impl<C: Kernel<f64> + Kernel<i64>> Reals for CompoundPlan<C, f64> {}
impl<C: Kernel<i64>> Wholes for CompoundPlan<C, i64> {}
