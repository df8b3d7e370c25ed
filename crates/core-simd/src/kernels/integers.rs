//! Kernels of uniform integers.

use lanefill_core_scalar::law::BLOCK;
use lanefill_core_scalar::laws::integers::{EachRange, Integer, IntegersPlan, Range};
use lanefill_core_scalar::stream::half_key;

use super::adapt::Wholes;
use super::prelude::*;
use crate::backend::Vectors;

/// Below this share of the words, rejections are rare enough to mend one by one.
const RARE: u64 = 512;

/// The counts of integers that fit half a word.
const NARROW: std::ops::Range<u64> = 1..1 << 32;

fn integers_64(cpu: Cpu, range: Range, feed: Feed<'_>, out: &mut [u64]) {
    if NARROW.contains(&range.count) {
        // Two partial products suffice, and only one whose middle bits are all 0 can be rejected.
        return sweep!(cpu, [S, W], feed, out, 1, |[word], _, part| {
            let count = W::of(range.count);
            let upper = word.shr(32).mul32(count).plus(word.mul32(count).shr(32));
            let doubtful = (upper & W::of(0xffff_ffff)).minus(W::of(1)).top_bit();
            let value = upper.shr(32).plus(W::of(range.min));
            mend(value, doubtful, word, move |_, word| range.value(&mut Usage::default(), word)).store(part);
        });
    }
    let mut scratch = Scratch::new();
    let words = feed.words(cpu, out.len(), &mut scratch);
    simd!(
        cpu,
        [W],
        retry::<W>(
            words,
            out,
            #[inline(always)]
            move |_, key| range.attempt(key),
            1,
            #[inline(always)]
            move |_, word, _| range.attempt(word)
        )
    );
}

fn integers_32(cpu: Cpu, range: Range, call: &Call, feed: Feed<'_>, out: &mut [u32]) {
    let first_index = call.word << 1;
    let mut scratch = Scratch::new();
    if range.count < 1 << 32 && range.floor_32 < (1 << 32) / RARE {
        return sweep!(cpu, [S], feed, out, 2, |[word], first, part| {
            let (value, rejected) = attempt_32::<S>(range, word);
            let redo = move |lane, half| {
                range.value_32(&mut Usage::default(), half, first_index.wrapping_add((first + lane) as u64))
            };
            mend(value, rejected, halves::<S>(word), redo).store(part);
        });
    }
    let all_halves: &[u32] = cast_slice(feed.words(cpu, out.len() / 2, &mut scratch));
    if range.count == 1 << 32 {
        return super::adapt::convert(cpu, all_halves, out, move |half| half.wrapping_add(range.min as u32));
    }
    let (mut queue_scratch, mut key_scratch, mut value_scratch) =
        (Scratch::new(), Scratch::new(), Scratch::new());
    simd!(cpu, [S, W], {
        let mut queue = Queue::new(&mut queue_scratch, out.len());
        sweep::<S, _, 1, 2>(
            Feed::Words(cast_slice(all_halves)),
            out,
            #[inline(always)]
            |[word], _, part| {
                let (value, rejected) = attempt_32::<S>(range, word);
                value.store(part);
                queue.push(rejected);
            },
        );
        let misses = queue.below(out.len());
        let (keys, values) = (key_scratch.zeroed(misses.len()), value_scratch.zeroed(misses.len()));
        for (key, &i) in keys.iter_mut().zip(misses) {
            *key = u64::from(all_halves[usize::from(i)]) ^ half_key(first_index.wrapping_add(i.into()));
        }
        retry::<W>(
            keys,
            values,
            #[inline(always)]
            |_, key| range.attempt(extra(key, Purpose::Retry, 1)),
            2,
            #[inline(always)]
            |_, word, _| range.attempt(word),
        );
        misses.iter().zip(&*values).for_each(|(&i, &value)| out[usize::from(i)] = value as u32);
    });
}

type Halves<S> = <<S as Vectors>::H as Real>::Bits;

/// The high and the low halves of the products of two vectors' halves.
#[inline(always)]
fn products<S: Vectors>(a: <S::F as Real>::Bits, b: <S::F as Real>::Bits) -> (Halves<S>, Halves<S>) {
    let (even, odd, low32) = (a.mul32(b), a.shr(32).mul32(b.shr(32)), Unsigned::of(0xffff_ffff));
    (halves::<S>(even.shr(32) | (odd ^ (odd & low32))), halves::<S>((even & low32) | odd.shl(32)))
}

/// The candidates for the halves of some words, and where they are rejected. The count must fit 32 bits.
#[inline(always)]
fn attempt_32<S: Vectors>(range: Range, word: <S::F as Real>::Bits) -> (Halves<S>, <S::H as Lanes>::Mask) {
    let (high, low) = products::<S>(word, Unsigned::of(range.count << 32 | range.count));
    (high.plus(Unsigned::of(range.min)), low.below(Unsigned::of(range.floor_32)))
}

impl<T: Integer> Kernel<T> for IntegersPlan<T> {
    #[inline(always)]
    fn is_unfused(&self) -> bool {
        true
    }

    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [T]) -> Result<(), Error> {
        match size_of::<T>() {
            4 => integers_32(cpu, self.0, call, feed, cast_slice_mut(out)),
            _ => integers_64(cpu, self.0, feed, cast_slice_mut(out)),
        }
        Ok(())
    }

    fn block(&self) -> usize {
        if size_of::<T>() == 8 && NARROW.contains(&self.0.count) { LONG_BLOCK } else { BLOCK }
    }
}

/// Only a product whose low half is below the count can be rejected, so only such a one needs a division.
impl<T: Integer> Kernel<T> for EachRange<'_, T> {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [T]) -> Result<(), Error> {
        let (bounds, range) = (self.bounds.map(|bound| bound.window(call)), |i| self.at(call, i));
        match size_of::<T>() {
            4 => each_32(cpu, bounds.map(Param::cast), &range, call.word << 1, feed, cast_slice_mut(out)),
            _ => each_64(cpu, bounds.map(Param::cast), &range, feed, cast_slice_mut(out)),
        }
        Ok(())
    }

    fn block(&self) -> usize {
        LONG_BLOCK
    }
}

fn each_64(
    cpu: Cpu,
    [min, max]: [Param<'_, u64>; 2],
    range: &dyn Fn(usize) -> Range,
    feed: Feed<'_>,
    out: &mut [u64],
) {
    sweep!(cpu, [S, W], feed, out, 1, |[word], first, part| {
        let min: W = At::Run(first).param(min);
        let span = At::Run(first).param::<W>(max).minus(min);
        let (high, low) = word.mul_wide(span.plus(W::of(1)));
        let redo = move |lane, word| range(first + lane).value(&mut Usage::default(), word);
        mend(high.plus(min), !span.below(low), word, redo).store(part);
    });
}

fn each_32(
    cpu: Cpu,
    [min, max]: [Param<'_, u32>; 2],
    range: &dyn Fn(usize) -> Range,
    first_index: u64,
    feed: Feed<'_>,
    out: &mut [u32],
) {
    sweep!(cpu, [S, W, U], feed, out, 2, |[word], first, part| {
        let min: U = At::Run(first).param(min);
        let span = At::Run(first).param::<U>(max).minus(min);
        let (high, low) =
            products::<S>(word, W::load(&bytemuck::cast::<_, [u64; 16]>(to_array(span.plus(U::of(1))))));
        let redo = move |lane, half| {
            range(first + lane).value_32(
                &mut Usage::default(),
                half,
                first_index.wrapping_add((first + lane) as u64),
            )
        };
        mend(high.plus(min), !span.below(low), halves::<S>(word), redo).store(part);
    });
}

impl Wholes for IntegersPlan<u64> {}
impl Wholes for IntegersPlan<i64> {}
impl Wholes for EachRange<'_, u64> {}
impl Wholes for EachRange<'_, i64> {}
