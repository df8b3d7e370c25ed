//! The ziggurat in vectors.

use lanefill_core_scalar::laws::normal::Affine;
use lanefill_core_scalar::ziggurat::Ziggurat;

use super::prelude::*;

/// Fills at most [`LONG_BLOCK`] values. A miss leaves its word in its own slot and a note in a list, with
/// no branch, and the misses are mended together at the end.
pub(super) fn fill(isa: Isa, ziggurat: &Ziggurat, affine: Affine, feed: Feed<'_>, out: &mut [f64]) {
    let mut scratch = Scratch::<u32>::new();
    simd!(isa, {
        let affine = Affine { ..affine };
        let notes = scratch.zeroed(out.len() / F::LANES + 1);
        let mut count = 0;
        sweep::<S, _, 1, 1>(
            feed,
            out,
            #[inline(always)]
            |[word], first, part| {
                let (x, miss) = ziggurat.layer::<F>(word);
                F::select(miss, F::with_bits(word), affine.apply(x)).store(part);
                notes[count] = (first as u32) << 16 | miss.bitmask();
                count += usize::from(miss.bitmask() != 0);
            },
        );
        for &note in &notes[..count] {
            let (first, mut lanes) = (note >> 16, note as u16);
            while lanes != 0 {
                let slot = &mut out[(first + lanes.trailing_zeros()) as usize];
                *slot = affine.apply(ziggurat.outside(&mut Tally::default(), slot.to_bits()));
                lanes &= lanes - 1;
            }
        }
    });
}

/// Standard values, for a block or for one row of a vector law, however long.
pub(super) fn standard(isa: Isa, ziggurat: &Ziggurat, feed: Feed<'_>, out: &mut [f64]) {
    let Feed::Words(words) = feed else { return fill(isa, ziggurat, Affine::IDENTITY, feed, out) };
    for (words, out) in words.chunks(LONG_BLOCK).zip(out.chunks_mut(LONG_BLOCK)) {
        fill(isa, ziggurat, Affine::IDENTITY, Feed::Words(words), out);
    }
}

/// The values of one vector of words.
#[inline(always)]
pub(super) fn sample<V: Double>(ziggurat: &Ziggurat, word: V::Bits) -> V {
    let (x, miss) = ziggurat.layer::<V>(word);
    mend(x, miss, word, |_, word| ziggurat.outside(&mut Tally::default(), word))
}
