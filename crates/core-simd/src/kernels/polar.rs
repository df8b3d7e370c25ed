//! The polar method in vectors.
//!
//! One pass tests every point. The fifth that miss the disc are gathered and retried under masks, and short
//! passes then do the arithmetic, which no branch holds up.

use lanefill_core_scalar::law;
use lanefill_core_scalar::laws::normal::Affine;
use lanefill_core_scalar::laws::normal_methods::{
    halves_in_disc, in_disc, polar_32, polar_factor, polar_square,
};
use lanefill_core_scalar::stream::centred_unit;

use super::pairs::{load_pairs, store_pairs, store_two};
use super::prelude::*;
use crate::backend::MAX_LANES;

/// The most values in one call: as many points as a queue holds.
pub(super) const BLOCK: usize = 2 * law::BLOCK;

/// All lanes retry, and those that were waiting take the new point. Three rounds run without a branch, which
/// leaves one lane in 100 waiting.
#[inline(always)]
fn masked_rounds<W: Word, const K: usize>(keys: [W; K], accepts: impl Fn([W; K]) -> W::Mask) -> [W; K] {
    let (mut words, mut waiting, mut round) = (keys, W::of(0).below(W::of(1)), 1);
    while round <= 3 || waiting.any() {
        let mut fresh = keys;
        for k in 0..K {
            fresh[k] = extra(keys[k], Purpose::Retry, round);
            words[k] = W::select(waiting, fresh[k], words[k]);
        }
        waiting = waiting & !accepts(fresh);
        round += 1;
    }
    words
}

/// Replaces the `K` words of each point in the queue by those of an accepted one.
#[inline(always)]
fn replace<W: Word, const K: usize>(
    queue: Queue<'_>,
    words: &mut [u64],
    accepts: impl Fn([W; K]) -> W::Mask + Copy,
) {
    let points = words.as_chunks_mut::<K>().0;
    let misses = queue.below(points.len());
    let (padded, mut x, mut y) = (misses.len().next_multiple_of(W::LANES), Scratch::new(), Scratch::new());
    let columns = [x.zeroed(padded), y.zeroed(if K == 2 { padded } else { 0 })];
    for (n, &i) in misses.iter().enumerate() {
        for k in 0..K {
            columns[k][n] = points[usize::from(i)][k];
        }
    }
    for first in steps::<W>(padded) {
        let mut keys = [W::of(0); K];
        for k in 0..K {
            keys[k] = W::load(&columns[k][first..][..W::LANES]);
        }
        let accepted = masked_rounds(keys, accepts);
        for k in 0..K {
            accepted[k].store(&mut columns[k][first..][..W::LANES]);
        }
    }
    for (n, &i) in misses.iter().enumerate() {
        for k in 0..K {
            points[usize::from(i)][k] = columns[k][n];
        }
    }
}

#[inline(always)]
fn accepts<V: Double>(x: V::Bits, y: V::Bits) -> V::Mask {
    in_disc::<V>(centred_unit(x), centred_unit(y))
}

pub(super) fn fill(cpu: Cpu, affine: Affine, feed: Feed<'_>, out: &mut [f64]) {
    simd!(cpu, [S, F, Wide, W], {
        let (affine, mut scratch) = (affine, Scratch::new());
        let mut queue = Queue::new(&mut scratch, out.len() / 2);
        sweep::<S, _, 2, 1>(
            feed,
            cast_slice_mut(out),
            #[inline(always)]
            |[a, b], _, part| {
                store_two(a, b, part);
                let [x, y] = W::unzip(a, b);
                queue.push(!accepts::<F>(x, y));
            },
        );
        replace::<W, 2>(
            queue,
            cast_slice_mut(out),
            #[inline(always)]
            |[x, y]| accepts::<F>(x, y),
        );
        let mut factor_scratch = Scratch::new();
        let factors = factor_scratch.zeroed((out.len() / 2).next_multiple_of(MAX_LANES));
        for (part, square) in out.chunks(2 * F::LANES).zip(factors.chunks_exact_mut(F::LANES)) {
            let [x, y] = load_pairs::<W>(cast_slice(part));
            polar_square::<F>(centred_unit(x), centred_unit(y)).store(square);
        }
        for part in factors.chunks_exact_mut(Wide::LANES) {
            polar_factor(Wide::load(part)).store(part);
        }
        for (part, factor) in out.chunks_mut(2 * F::LANES).zip(factors.chunks_exact(F::LANES)) {
            let [first, second] = W::zip(F::load(factor).bits(), F::load(factor).bits());
            let low = centred_unit::<F>(F::load(part).bits()) * F::with_bits(first);
            let high = centred_unit::<F>(F::load(rest(part, F::LANES)).bits()) * F::with_bits(second);
            store_two(affine.apply(low), affine.apply(high), part);
        }
    });
}

/// [`fill`] in `f32`, where a point is one word.
pub(super) fn fill_32(cpu: Cpu, affine: Affine, feed: Feed<'_>, out: &mut [f32]) {
    let (mut word_scratch, mut scratch) = (Scratch::new(), Scratch::new());
    let words = word_scratch.zeroed(out.len() / 2);
    simd!(cpu, [S, F, H, W, U], {
        let (affine, mut queue) = (affine, Queue::new(&mut scratch, words.len()));
        sweep::<S, _, 1, 1>(
            feed,
            words,
            #[inline(always)]
            |[word], _, part| {
                word.store(part);
                queue.push(!halves_in_disc::<F>(word));
            },
        );
        replace::<W, 1>(
            queue,
            words,
            #[inline(always)]
            |[word]| halves_in_disc::<F>(word),
        );
        for (halves, part) in cast_slice(words).chunks(2 * H::LANES).zip(out.chunks_mut(2 * H::LANES)) {
            let [low, high] = load_pairs::<U>(halves);
            store_pairs(affine, polar_32::<H>(low, high), part);
        }
    });
}
