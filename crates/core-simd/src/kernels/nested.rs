//! Kernels of the laws that hold other laws: mixtures, and vectors by conditionals.

use bytemuck::Pod;
use lanefill_core_scalar::general::conditionals::ConditionalsPlan;
use lanefill_core_scalar::general::mixture::{self, MixturePlan};
use lanefill_core_scalar::law::widen::narrow;
use lanefill_core_scalar::law::{BLOCK, Layout};

use super::adapt::{Reals, converted, widened_words};
use super::discrete::alias;
use super::pairs::store_zipped;
use super::prelude::*;

/// The inner law's value for each of at most a block of keys.
pub(super) fn inner_values<T: Copy + Default>(
    law: &dyn Kernel<T>,
    cpu: Cpu,
    keys: &[u64],
    out: &mut [T],
) -> Result<(), Error> {
    let mut word_scratch = Scratch::new();
    if matches!(law.layout(), Layout::Words(_)) {
        return law.kernel(
            cpu,
            &Call::default(),
            Feed::Words(extra_words(cpu, keys, (Purpose::Inner, 0), &mut word_scratch)),
            out,
        );
    }
    let mut pair_scratch = Scratch::new();
    for (keys, out) in keys.chunks(BLOCK / 2).zip(out.chunks_mut(BLOCK / 2)) {
        let (words, pairs) = (word_scratch.zeroed(2 * keys.len()), pair_scratch.zeroed(2 * keys.len()));
        word_pairs(cpu, keys, words);
        law.kernel(cpu, &Call::default(), Feed::Words(words), pairs)?;
        out.iter_mut().zip(pairs.iter().step_by(2)).for_each(|(slot, &first)| *slot = first);
    }
    Ok(())
}

fn word_pairs(cpu: Cpu, keys: &[u64], out: &mut [u64]) {
    simd!(cpu, [W], {
        for (keys, part) in keys.chunks(W::LANES).zip(out.chunks_mut(2 * W::LANES)) {
            store_zipped(
                [extra(W::load(keys), Purpose::Inner, 0), extra(W::load(keys), Purpose::Inner, 1)],
                part,
            );
        }
    });
}

/// Up to this many components, a vector pass for each finds its values faster than sorting does.
const FEW_PARTS: usize = 32;

type OnPart<'a> = dyn FnMut(usize, &[u16]) -> Result<(), Error> + 'a;

/// Calls `on_part` with each component that was chosen, and the indices at which it was.
fn group(cpu: Cpu, parts: usize, choices: &mut [u64], on_part: &mut OnPart<'_>) -> Result<(), Error> {
    let mut scratch = Scratch::new();
    if parts > FEW_PARTS {
        choices.iter_mut().zip(0..).for_each(|(choice, i)| *choice = *choice << 16 | i);
        choices.sort_unstable();
        return choices.chunk_by(|a, b| a >> 16 == b >> 16).try_for_each(|run| {
            let indices = scratch.zeroed(run.len());
            indices.iter_mut().zip(run).for_each(|(index, &entry)| *index = entry as u16);
            on_part((run[0] >> 16) as usize, indices)
        });
    }
    for part in 0..parts {
        let (mut queue, choices) = (Queue::new(&mut scratch, choices.len()), &*choices);
        let indices = simd!(cpu, [W], {
            for choices in choices.chunks(W::LANES) {
                queue.push((W::load(choices) ^ W::of(part as u64)).minus(W::of(1)).top_bit());
            }
            queue.below(choices.len())
        });
        if !indices.is_empty() {
            on_part(part, indices)?;
        }
    }
    Ok(())
}

/// Calls `visit` with the place of each value of some rows: among those rows alone, and among all.
#[inline(always)]
fn each_place(dim: usize, rows: &[u16], mut visit: impl FnMut(usize, usize)) {
    if dim == 1 {
        return rows.iter().enumerate().for_each(|(n, &row)| visit(n, row.into()));
    }
    for j in 0..dim {
        rows.iter().enumerate().for_each(|(n, &row)| visit(n * dim + j, usize::from(row) * dim + j));
    }
}

/// Each component samples all of its values densely. `finish` gives the map from those to the output.
fn mix<V: Copy + Default, T, C: Kernel<V>, M: Fn(V) -> T>(
    law: &MixturePlan<C>,
    cpu: Cpu,
    words: &[u64],
    out: &mut [T],
    finish: impl Fn(&C) -> M,
) -> Result<(), Error> {
    let (mut choice_scratch, mut key_scratch, mut value_scratch) =
        (Scratch::new(), Scratch::new(), Scratch::new());
    let (dim, choices) = (law.dim, choice_scratch.zeroed(words.len() / law.dim));
    let firsts = if dim == 1 {
        words
    } else {
        let firsts = key_scratch.zeroed(choices.len());
        firsts.iter_mut().zip(words.iter().step_by(dim)).for_each(|(first, &word)| *first = word);
        firsts
    };
    alias(cpu, &law.table, Feed::Words(firsts), choices);
    group(cpu, law.parts.len(), choices, &mut |part, indices| {
        let (keys, values) =
            (key_scratch.zeroed(dim * indices.len()), value_scratch.zeroed(dim * indices.len()));
        each_place(dim, indices, |dense, own| keys[dense] = words[own]);
        inner_values(&law.parts[part], cpu, keys, values)?;
        let finish = finish(&law.parts[part]);
        each_place(dim, indices, |dense, own| out[own] = finish(values[dense]));
        Ok(())
    })
}

/// Whether a mixture has so few and such cheap components that each should map every word.
fn is_light<T>(law: &MixturePlan<impl Kernel<T>>) -> bool {
    law.parts.len() <= 3 && law.parts.iter().all(|part| part.is_cheap() && part.layout() == Layout::WORD)
}

/// [`mix`] with no sorting: every component maps all the words, and each value keeps that of its own.
fn blend<T: Pod + Default>(
    law: &MixturePlan<impl Kernel<T>>,
    cpu: Cpu,
    feed: Feed<'_>,
    out: &mut [T],
) -> Result<(), Error> {
    let (mut scratch, mut value_scratch) = ([Scratch::new(), Scratch::new()], Scratch::new());
    let [choices, words] = scratch.each_mut().map(|scratch| scratch.zeroed(out.len()));
    feed.write(cpu, choices);
    let table = law.table.view();
    simd!(
        cpu,
        [W],
        each_part::<W>(
            choices,
            #[inline(always)]
            |i, part| {
                extra(W::load(part), Purpose::Inner, 0).store(&mut words[i..][..part.len()]);
                table.index(W::load(part)).store(part);
            }
        )
    );
    law.parts[0].kernel(cpu, &Call::default(), Feed::Words(words), out)?;
    let values: &mut [T] = value_scratch.zeroed(out.len());
    for (part, number) in law.parts.iter().zip(0..).skip(1) {
        part.kernel(cpu, &Call::default(), Feed::Words(words), values)?;
        let values: &[u64] = cast_slice(values);
        simd!(
            cpu,
            [W],
            each_part::<W>(
                cast_slice_mut(out),
                #[inline(always)]
                |i, slots| {
                    let is_other = (W::load(&choices[i..][..slots.len()]) ^ W::of(number))
                        .minus(W::of(1))
                        .shr(63)
                        .minus(W::of(1));
                    let own = W::load(&values[i..][..slots.len()]);
                    // A selection would become a masked store, which is slow on AMD's processors.
                    (own ^ ((own ^ W::load(slots)) & is_other)).store(slots);
                }
            )
        );
    }
    Ok(())
}

/// An element type whose values own a whole word each. As a trait of this crate, it keeps the kernel below apart from
/// the blanket ones.
pub trait WholeWord: mixture::WholeWord + Pod {}

impl WholeWord for f64 {}
impl WholeWord for i64 {}

impl<T: WholeWord, C: Kernel<T>> Kernel<T> for MixturePlan<C> {
    fn kernel(&self, cpu: Cpu, _: &Call, feed: Feed<'_>, out: &mut [T]) -> Result<(), Error> {
        if is_light::<T>(self) {
            return blend(self, cpu, feed, out);
        }
        mix(self, cpu, feed.words(cpu, out.len(), &mut Scratch::new()), out, |_| |value: T| value)
    }
}

impl<C: Kernel<f64>> Kernel<f32> for MixturePlan<C> {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [f32]) -> Result<(), Error> {
        if self.dim > 1 {
            return converted(self, cpu, call, feed, out, |x: f64| x as f32);
        }
        mix(self, cpu, widened_words(cpu, call, feed, out.len(), &mut Scratch::new()), out, |part| {
            let range = part.f32_range();
            move |value| narrow(value, range)
        })
    }
}

/// Coordinate by coordinate over all of a block's rows, so that laws and transforms work on slices.
impl Kernel<f64> for ConditionalsPlan<dyn Kernel<f64>> {
    fn kernel(&self, cpu: Cpu, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let (mut word_scratch, mut key_scratch, mut column_scratch) =
            (Scratch::new(), Scratch::new(), Scratch::new());
        let (dim, rows) = (self.steps.len(), out.len() / self.steps.len());
        let words = feed.words(cpu, out.len(), &mut word_scratch);
        let (keys, columns) = (key_scratch.zeroed(rows), column_scratch.zeroed(out.len()));
        for (j, step) in self.steps.iter().enumerate() {
            let so_far = &mut columns[..(j + 1) * rows];
            keys.iter_mut().zip(words[j..].iter().step_by(dim)).for_each(|(key, &word)| *key = word);
            inner_values(&*step.law, cpu, keys, &mut so_far[j * rows..])?;
            step.finish(so_far, rows)?;
            out[j..].iter_mut().step_by(dim).zip(&so_far[j * rows..]).for_each(|(slot, &x)| *slot = x);
        }
        Ok(())
    }
}

impl Reals for ConditionalsPlan<dyn Kernel<f64>> {}
