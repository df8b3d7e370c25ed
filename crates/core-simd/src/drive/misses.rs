//! Rare misses, noted as bits during a sweep and mended in scalar code after it.

use std::marker::PhantomData;

use lanefill_core_scalar::numeric::lanes::{Mask, Real};

use super::sweep::{Feed, Words, sweep};
use crate::backend::Vectors;

/// The block of a kernel that needs no scratch space: long enough to hide the cost of a call.
pub(crate) const LONG_BLOCK: usize = 4096;

/// The masks of the vectors in at most [`LONG_BLOCK`] values, each in whole bytes.
pub(crate) struct Misses<V> {
    bytes: [u8; LONG_BLOCK / 4],
    vector: PhantomData<V>,
}

impl<V: Real> Misses<V> {
    /// Whether the map holds the hits instead. With masked arithmetic, their mask makes the selection free.
    const INVERTED: bool = V::PERMUTES;
    const MASK_BYTES: usize = V::LANES.div_ceil(8);
    const BYTE_LANES: usize = V::LANES / Self::MASK_BYTES;

    #[inline(always)]
    pub fn new() -> Self {
        Self { bytes: [if Self::INVERTED { u8::MAX } else { 0 }; _], vector: PhantomData }
    }

    /// Fills `out` by `formula`, which turns the index of a vector's first value and its words into the values,
    /// where they miss, and the bits to leave there instead.
    #[inline(always)]
    pub fn sweep<S: Vectors, const PER_WORD: usize>(
        &mut self,
        feed: Feed<'_>,
        out: &mut [V::Elem],
        formula: impl Fn(usize, Words<S>) -> (V, V::Mask, V::Bits),
    ) {
        // Only the backend that permutes has the registers for two vectors at a time.
        if V::PERMUTES {
            self.sweep_by::<S, 2, PER_WORD>(feed, out, formula);
        } else {
            self.sweep_by::<S, 1, PER_WORD>(feed, out, formula);
        }
    }

    #[inline(always)]
    fn sweep_by<S: Vectors, const K: usize, const PER_WORD: usize>(
        &mut self,
        feed: Feed<'_>,
        out: &mut [V::Elem],
        formula: impl Fn(usize, Words<S>) -> (V, V::Mask, V::Bits),
    ) {
        sweep::<S, _, K, PER_WORD>(
            feed,
            out,
            #[inline(always)]
            |words, first, part| {
                let low = formula(first, words[0]);
                if K == 2 && part.len() > V::LANES {
                    let high = formula(first + V::LANES, words[K - 1]);
                    self.store(low, first, part);
                    self.store(high, first + V::LANES, &mut part[V::LANES..]);
                } else {
                    self.store(low, first, part);
                }
            },
        );
    }

    #[inline(always)]
    fn store(&mut self, (x, miss, bits): (V, V::Mask, V::Bits), first: usize, part: &mut [V::Elem]) {
        V::select(miss, V::with_bits(bits), x).store(part);
        let at = first % LONG_BLOCK / V::LANES * Self::MASK_BYTES;
        if Self::INVERTED { !miss } else { miss }.store_bits(&mut self.bytes[at..][..Self::MASK_BYTES]);
    }

    /// Replaces each miss by a function of its index and its bits. Lanes past the end were padding.
    #[inline(always)]
    pub fn mend(&self, out: &mut [V::Elem], value: impl Fn(usize, V::Elem) -> V::Elem) {
        let groups = self.bytes.as_chunks::<8>().0;
        let misses = |group: &[u8; 8]| u64::from_le_bytes(*group) ^ if Self::INVERTED { u64::MAX } else { 0 };
        let used = &groups[..out.len().div_ceil(8 * Self::BYTE_LANES)];
        // Listing the groups that have a miss takes no branch, and leaves one that is seldom taken.
        let (mut marked, mut count) = ([0u8; LONG_BLOCK / 32], 0);
        for (index, group) in used.iter().enumerate() {
            marked[count % marked.len()] = index as u8;
            count += usize::from(misses(group) != 0);
        }
        for &index in &marked[..count] {
            let mut bits = misses(&groups[usize::from(index)]);
            while bits != 0 {
                let bit = 64 * usize::from(index) + bits.trailing_zeros() as usize;
                let i = bit / 8 * Self::BYTE_LANES + bit % 8;
                if let Some(slot) = out.get_mut(i) {
                    *slot = value(i, *slot);
                }
                bits &= bits - 1;
            }
        }
    }
}
