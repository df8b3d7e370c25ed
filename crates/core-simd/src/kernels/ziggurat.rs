//! The ziggurat in vectors.
//!
//! A miss leaves its word in its own slot and a bit in a map, with no branch, and the misses are mended
//! together at the end.

use lanefill_core_scalar::laws::normal::Affine;
use lanefill_core_scalar::methods::ziggurat::Ziggurat;

use super::prelude::*;

/// Up to this many words, a branch for each vector costs less than setting up [`Misses`].
const SHORT: usize = 64;

/// Fills at most [`LONG_BLOCK`] values. The `STANDARD` laws are common enough to skip the map's two operations.
#[inline(always)]
fn mapped<const SYMMETRIC: bool, const STANDARD: bool>(
    cpu: Cpu,
    ziggurat: &Ziggurat<SYMMETRIC>,
    affine: Affine,
    feed: Feed<'_>,
    out: &mut [f64],
) {
    simd!(cpu, [S, F], {
        // Stores to the output cannot change a copy of the map, so it stays in registers.
        let (affine, mut misses) = (affine, Misses::<F>::new());
        misses.sweep::<S, 1>(
            feed,
            out,
            #[inline(always)]
            |_, word| {
                let (x, miss) = ziggurat.layer::<F>(word);
                (if STANDARD { x } else { affine.apply(x) }, miss, word)
            },
        );
        misses.mend(
            out,
            #[inline(always)]
            |_, word| affine.apply(ziggurat.outside(&mut Usage::default(), word.to_bits())),
        );
    });
}

/// Fills at most [`LONG_BLOCK`] values.
#[inline]
pub(super) fn fill<const SYMMETRIC: bool>(
    cpu: Cpu,
    ziggurat: &Ziggurat<SYMMETRIC>,
    affine: Affine,
    feed: Feed<'_>,
    out: &mut [f64],
) {
    match feed {
        Feed::Words(words) if words.len() <= SHORT => simd!(cpu, [F, W], {
            for (words, part) in words.chunks(F::LANES).zip(out.chunks_mut(F::LANES)) {
                affine.apply(ziggurat.sample_lanes::<F>(W::load(words))).store(part);
            }
        }),
        _ if affine == Affine::IDENTITY => mapped::<_, true>(cpu, ziggurat, affine, feed, out),
        _ => mapped::<_, false>(cpu, ziggurat, affine, feed, out),
    }
}

/// [`mapped`] in `f32`.
#[inline(always)]
fn mapped_32<const SYMMETRIC: bool, const STANDARD: bool>(
    cpu: Cpu,
    ziggurat: &Ziggurat<SYMMETRIC>,
    affine: Affine,
    call: &Call,
    feed: Feed<'_>,
    out: &mut [f32],
) {
    simd!(cpu, [S, H], {
        let (affine, mut misses) = (affine, Misses::<H>::new());
        misses.sweep::<S, 2>(
            feed,
            out,
            #[inline(always)]
            |_, word| {
                let (x, miss) = ziggurat.layer_32::<H>(halves::<S>(word));
                (if STANDARD { x } else { affine.apply(x) }, miss, halves::<S>(word))
            },
        );
        misses.mend(
            out,
            #[inline(always)]
            |i, half| {
                let index = (call.word << 1).wrapping_add(i as u64);
                affine.apply(ziggurat.outside_32(&mut Usage::default(), half.to_bits(), index))
            },
        );
    });
}

/// [`fill`] in `f32`.
pub(super) fn fill_32<const SYMMETRIC: bool>(
    cpu: Cpu,
    ziggurat: &Ziggurat<SYMMETRIC>,
    affine: Affine,
    call: &Call,
    feed: Feed<'_>,
    out: &mut [f32],
) {
    if affine == Affine::IDENTITY {
        mapped_32::<_, true>(cpu, ziggurat, affine, call, feed, out);
    } else {
        mapped_32::<_, false>(cpu, ziggurat, affine, call, feed, out);
    }
}

/// Standard values, for a block or for rows of a law of rows, however long.
pub(crate) fn standard<const SYMMETRIC: bool>(
    cpu: Cpu,
    ziggurat: &Ziggurat<SYMMETRIC>,
    mut feed: Feed<'_>,
    out: &mut [f64],
) {
    for (first, out) in (0..).step_by(LONG_BLOCK).zip(out.chunks_mut(LONG_BLOCK)) {
        let part = match &mut feed {
            Feed::Words(words) => Feed::Words(&words[first..][..out.len()]),
            Feed::Lanes(lanes) => Feed::Lanes(lanes),
        };
        fill(cpu, ziggurat, Affine::IDENTITY, part, out);
    }
}
