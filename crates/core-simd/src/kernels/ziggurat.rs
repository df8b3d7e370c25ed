//! The ziggurat in vectors.
//!
//! A miss leaves its word in its own slot and a bit in a map, with no branch, and the misses are mended
//! together at the end.

use lanefill_core_scalar::laws::normal::Affine;
use lanefill_core_scalar::ziggurat::Ziggurat;

use super::prelude::*;

/// Up to this many words, a branch for each vector costs less than setting up [`Misses`].
const SHORT: usize = 64;

/// What a law does to the standard values from an index on. `()` does nothing: the standard laws are common
/// enough to skip two operations.
pub(super) trait Map: Copy {
    fn apply<V: Double>(self, first: usize, x: V) -> V;
}

impl Map for () {
    #[inline(always)]
    fn apply<V: Double>(self, _: usize, x: V) -> V {
        x
    }
}

impl Map for Affine {
    #[inline(always)]
    fn apply<V: Double>(self, _: usize, x: V) -> V {
        Affine::apply(self, x)
    }
}

/// Fills at most [`LONG_BLOCK`] values, each a standard one under `map`.
#[inline(always)]
pub(super) fn mapped<const SYMMETRIC: bool>(
    isa: Isa,
    ziggurat: &Ziggurat<SYMMETRIC>,
    map: impl Map,
    feed: Feed<'_>,
    out: &mut [f64],
) {
    simd!(isa, {
        // Stores to the output cannot change a copy of the map, so it stays in registers.
        let (map, mut misses) = (map, Misses::<F>::new());
        misses.sweep::<S, 1>(
            feed,
            out,
            #[inline(always)]
            |first, word| {
                let (x, miss) = ziggurat.layer::<F>(word);
                (map.apply(first, x), miss, word)
            },
        );
        misses.mend(
            out,
            #[inline(always)]
            |i, word| map.apply(i, ziggurat.outside(&mut Tally::default(), word.to_bits())),
        );
    });
}

/// Fills at most [`LONG_BLOCK`] values.
#[inline]
pub(super) fn fill<const SYMMETRIC: bool>(
    isa: Isa,
    ziggurat: &Ziggurat<SYMMETRIC>,
    affine: Affine,
    feed: Feed<'_>,
    out: &mut [f64],
) {
    match feed {
        Feed::Words(words) if words.len() <= SHORT => simd!(isa, {
            for (words, part) in words.chunks(F::LANES).zip(out.chunks_mut(F::LANES)) {
                affine.apply(sample::<F, _>(ziggurat, W::load(words))).store(part);
            }
        }),
        _ if affine == Affine::IDENTITY => mapped(isa, ziggurat, (), feed, out),
        _ => mapped(isa, ziggurat, affine, feed, out),
    }
}

/// [`mapped`] in `f32`, with no map if `STANDARD`.
#[inline(always)]
fn mapped_32<const SYMMETRIC: bool, const STANDARD: bool>(
    isa: Isa,
    ziggurat: &Ziggurat<SYMMETRIC>,
    affine: Affine,
    call: &Call,
    feed: Feed<'_>,
    out: &mut [f32],
) {
    simd!(isa, {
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
                affine.apply(ziggurat.outside_32(&mut Tally::default(), half.to_bits(), index))
            },
        );
    });
}

/// [`fill`] in `f32`.
pub(super) fn fill_32<const SYMMETRIC: bool>(
    isa: Isa,
    ziggurat: &Ziggurat<SYMMETRIC>,
    affine: Affine,
    call: &Call,
    feed: Feed<'_>,
    out: &mut [f32],
) {
    if affine == Affine::IDENTITY {
        mapped_32::<_, true>(isa, ziggurat, affine, call, feed, out);
    } else {
        mapped_32::<_, false>(isa, ziggurat, affine, call, feed, out);
    }
}

/// Standard values, for a block or for one row of a vector law, however long.
pub(super) fn standard<const SYMMETRIC: bool>(
    isa: Isa,
    ziggurat: &Ziggurat<SYMMETRIC>,
    feed: Feed<'_>,
    out: &mut [f64],
) {
    let Feed::Words(words) = feed else { return fill(isa, ziggurat, Affine::IDENTITY, feed, out) };
    for (words, out) in words.chunks(LONG_BLOCK).zip(out.chunks_mut(LONG_BLOCK)) {
        fill(isa, ziggurat, Affine::IDENTITY, Feed::Words(words), out);
    }
}

/// The values of one vector of words.
#[inline(always)]
pub(super) fn sample<V: Double, const SYMMETRIC: bool>(ziggurat: &Ziggurat<SYMMETRIC>, word: V::Bits) -> V {
    mended(ziggurat, ziggurat.layer::<V>(word), word)
}

/// [`sample`], given what the layers make of the words.
#[inline(always)]
pub(super) fn mended<V: Double, const SYMMETRIC: bool>(
    ziggurat: &Ziggurat<SYMMETRIC>,
    (x, miss): (V, V::Mask),
    word: V::Bits,
) -> V {
    mend(x, miss, word, |_, word| ziggurat.outside(&mut Tally::default(), word))
}
