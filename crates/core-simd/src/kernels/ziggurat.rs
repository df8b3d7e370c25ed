//! The ziggurat in vectors.
//!
//! A miss leaves its word in its own slot and a note in a list, with no branch, and the misses are mended
//! together at the end.

use lanefill_core_scalar::laws::normal::Affine;
use lanefill_core_scalar::ziggurat::Ziggurat;

use super::prelude::*;

/// The vectors that had a miss: the index of each one's first value, and its mask.
struct Notes<'a> {
    entries: &'a mut [[u32; 2]],
    len: usize,
}

impl<'a> Notes<'a> {
    #[inline(always)]
    fn new<V: Lanes>(scratch: &'a mut Scratch<[u32; 2]>, values: usize) -> Self {
        Self { entries: scratch.zeroed(values / V::LANES + 1), len: 0 }
    }

    /// Stores the values, or the bits that they came from where they missed.
    #[inline(always)]
    fn store<V: Real>(&mut self, (x, miss): (V, V::Mask), bits: V::Bits, first: usize, part: &mut [V::Elem]) {
        V::select(miss, V::with_bits(bits), x).store(part);
        self.entries[self.len] = [first as u32, miss.bitmask()];
        self.len += usize::from(miss.bitmask() != 0);
    }

    #[inline(always)]
    fn each(&self, mut mend: impl FnMut(usize)) {
        for &[first, mut lanes] in &self.entries[..self.len] {
            while lanes != 0 {
                mend((first + lanes.trailing_zeros()) as usize);
                lanes &= lanes - 1;
            }
        }
    }
}

/// Fills at most [`LONG_BLOCK`] values, each a standard one under `map`.
#[inline(always)]
fn mapped<const SYMMETRIC: bool>(
    isa: Isa,
    ziggurat: &Ziggurat<SYMMETRIC>,
    map: impl Map,
    feed: Feed<'_>,
    out: &mut [f64],
) {
    simd!(isa, {
        let (map, mut scratch) = (map.local(), Scratch::new());
        let mut notes = Notes::new::<F>(&mut scratch, out.len());
        sweep::<S, _, 1, 1>(
            feed,
            out,
            #[inline(always)]
            |[word], first, part| {
                let (x, miss) = ziggurat.layer::<F>(word);
                notes.store((map.apply(x), miss), word, first, part);
            },
        );
        notes.each(
            #[inline(always)]
            |i| out[i] = map.apply(ziggurat.outside(&mut Tally::default(), out[i].to_bits())),
        );
    });
}

/// [`mapped`] in `f32`.
#[inline(always)]
fn mapped_32<const SYMMETRIC: bool>(
    isa: Isa,
    ziggurat: &Ziggurat<SYMMETRIC>,
    map: impl Map,
    call: &Call,
    feed: Feed<'_>,
    out: &mut [f32],
) {
    simd!(isa, {
        let (map, mut scratch) = (map.local(), Scratch::new());
        let mut notes = Notes::new::<H>(&mut scratch, out.len());
        sweep::<S, _, 1, 2>(
            feed,
            out,
            #[inline(always)]
            |[word], first, part| {
                let (x, miss) = ziggurat.layer_32::<H>(halves::<S>(word));
                notes.store((map.apply(x), miss), halves::<S>(word), first, part);
            },
        );
        notes.each(
            #[inline(always)]
            |i| {
                let index = (call.word << 1).wrapping_add(i as u64);
                out[i] = map.apply(ziggurat.outside_32(&mut Tally::default(), out[i].to_bits(), index));
            },
        );
    });
}

/// An [`Affine`] map, or `()` for none: the standard laws are common enough to skip two operations.
trait Map: Copy {
    fn apply<V: Real>(self, x: V) -> V;

    /// A copy that stores to the output cannot change, so it stays in registers.
    #[inline(always)]
    fn local(self) -> Self {
        self
    }
}

impl Map for () {
    #[inline(always)]
    fn apply<V: Real>(self, x: V) -> V {
        x
    }
}

impl Map for Affine {
    #[inline(always)]
    fn apply<V: Real>(self, x: V) -> V {
        Affine::apply(self, x)
    }
}

/// Fills at most [`LONG_BLOCK`] values.
pub(super) fn fill<const SYMMETRIC: bool>(
    isa: Isa,
    ziggurat: &Ziggurat<SYMMETRIC>,
    affine: Affine,
    feed: Feed<'_>,
    out: &mut [f64],
) {
    if affine == Affine::IDENTITY {
        mapped(isa, ziggurat, (), feed, out)
    } else {
        mapped(isa, ziggurat, affine, feed, out)
    }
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
        mapped_32(isa, ziggurat, (), call, feed, out);
    } else {
        mapped_32(isa, ziggurat, affine, call, feed, out);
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
