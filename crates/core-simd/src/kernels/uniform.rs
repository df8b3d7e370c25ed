//! Kernels of the words themselves, uniform reals and uniform integers.

use lanefill_core_scalar::laws::bits::BitsPlan;
use lanefill_core_scalar::laws::integers::{IntegersPlan, Range};
use lanefill_core_scalar::laws::uniform::{UniformPlan, unit_32};

use super::adapt::{Wholes, widened};
use super::prelude::*;
use lanefill_core_scalar::law::BLOCK;
use lanefill_core_scalar::stream::half_key;

impl Kernel<u64> for BitsPlan {
    #[inline(always)]
    fn is_unfused(&self) -> bool {
        true
    }

    fn kernel(&self, cpu: Cpu, _: &Call, feed: Feed<'_>, out: &mut [u64]) -> Result<(), Error> {
        match feed {
            Feed::Words(words) => out.copy_from_slice(words),
            Feed::Lanes(lanes) => fill_rows(cpu, lanes, out),
        }
        Ok(())
    }

    fn block(&self) -> usize {
        LONG_BLOCK
    }
}

impl Kernel<f64> for UniformPlan {
    #[inline(always)]
    fn is_unfused(&self) -> bool {
        true
    }

    fn kernel(&self, cpu: Cpu, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let span = self.span;
        if span.is_unit() {
            sweep!(cpu, feed, out, 1, |[word], _, part| F::unit(word).store(part));
            return Ok(());
        }
        sweep!(cpu, feed, out, 1, |[word], _, part| span.at(F::unit(word)).store(part));
        if self.halved {
            map!(cpu, F, out, |_, x| x + x);
        }
        Ok(())
    }

    fn block(&self) -> usize {
        LONG_BLOCK
    }
}

impl Kernel<f32> for UniformPlan {
    #[inline(always)]
    fn is_unfused(&self) -> bool {
        true
    }

    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [f32]) -> Result<(), Error> {
        let Some(span) = self.span_32 else { return widened(self, cpu, call, feed, out) };
        sweep!(cpu, feed, out, 2, |[word], _, part| {
            span.at(unit_32::<H>(halves::<S>(word))).store(part);
        });
        Ok(())
    }

    fn block(&self) -> usize {
        if self.span_32.is_some() { LONG_BLOCK } else { BLOCK }
    }
}

/// Below this share of the words, rejections are rare enough to mend one by one.
const RARE: u64 = 512;

/// The counts of integers that fit half a word.
const NARROW: std::ops::Range<u64> = 1..1 << 32;

fn integers_64(cpu: Cpu, range: Range, feed: Feed<'_>, out: &mut [u64]) {
    if NARROW.contains(&range.count) {
        // Two partial products suffice, and only one whose middle bits are all 0 can be rejected.
        return sweep!(cpu, feed, out, 1, |[word], _, part| {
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
        return sweep!(cpu, feed, out, 2, |[word], first, part| {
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
    simd!(cpu, {
        let mut queue = Queue::new(&mut queue_scratch, out.len());
        sweep::<S, _, 1, 2>(
            Feed::Words(cast_slice(all_halves)),
            out,
            #[inline(always)]
            |[word], first, part| {
                let (value, rejected) = attempt_32::<S>(range, word);
                value.store(part);
                queue.push(first, rejected);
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

type Halves<S> = <<S as crate::backend::Vectors>::H as Real>::Bits;

/// The candidates for the halves of some words, and where they are rejected. The count must fit 32 bits.
#[inline(always)]
fn attempt_32<S: crate::backend::Vectors>(
    range: Range,
    word: <S::F as Real>::Bits,
) -> (Halves<S>, <S::H as Lanes>::Mask) {
    let (count, low32) = (Unsigned::of(range.count), <S::F as Real>::Bits::of(0xffff_ffff));
    let (even, odd) = (word.mul32(count), word.shr(32).mul32(count));
    let (high, low) = (even.shr(32) | (odd ^ (odd & low32)), (even & low32) | odd.shl(32));
    (halves::<S>(high).plus(Unsigned::of(range.min)), halves::<S>(low).below(Unsigned::of(range.floor_32)))
}

macro_rules! integers {
    ($wide:ty, $narrow:ty) => {
        impl Kernel<$wide> for IntegersPlan<$wide> {
            #[inline(always)]
            fn is_unfused(&self) -> bool {
                true
            }

            fn kernel(&self, cpu: Cpu, _: &Call, feed: Feed<'_>, out: &mut [$wide]) -> Result<(), Error> {
                integers_64(cpu, self.0, feed, cast_slice_mut(out));
                Ok(())
            }

            fn block(&self) -> usize {
                if NARROW.contains(&self.0.count) { LONG_BLOCK } else { BLOCK }
            }
        }

        impl Wholes for IntegersPlan<$wide> {}

        impl Kernel<$narrow> for IntegersPlan<$narrow> {
            #[inline(always)]
            fn is_unfused(&self) -> bool {
                true
            }

            fn kernel(
                &self,
                cpu: Cpu,
                call: &Call,
                feed: Feed<'_>,
                out: &mut [$narrow],
            ) -> Result<(), Error> {
                integers_32(cpu, self.0, call, feed, cast_slice_mut(out));
                Ok(())
            }
        }
    };
}

integers!(u64, u32);
integers!(i64, i32);
impl Wholes for BitsPlan {}
