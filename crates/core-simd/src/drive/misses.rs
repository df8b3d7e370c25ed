//! Rare misses, noted as bits during a sweep and mended in scalar code after it.

use std::marker::PhantomData;

use lanefill_core_scalar::lanes::{Mask, Real};

/// The block of a kernel that needs no scratch space: long enough to hide the cost of a call.
pub(crate) const LONG_BLOCK: usize = 4096;

/// The masks of the vectors in at most [`LONG_BLOCK`] values, each in whole bytes.
pub(crate) struct Misses<V> {
    bytes: [u8; LONG_BLOCK / 4],
    vector: PhantomData<V>,
}

impl<V: Real> Misses<V> {
    const MASK_BYTES: usize = V::LANES.div_ceil(8);
    const BYTE_LANES: usize = V::LANES / Self::MASK_BYTES;

    #[inline(always)]
    pub fn new() -> Self {
        Self { bytes: [0; _], vector: PhantomData }
    }

    /// Stores the values from index `first` on, or the bits that they came from where they missed.
    #[inline(always)]
    pub fn store(&mut self, (x, miss): (V, V::Mask), bits: V::Bits, first: usize, part: &mut [V::Elem]) {
        V::select(miss, V::with_bits(bits), x).store(part);
        let at = first % LONG_BLOCK / V::LANES * Self::MASK_BYTES;
        miss.store_bits(&mut self.bytes[at..][..Self::MASK_BYTES]);
    }

    /// Replaces each miss by a function of its index and its bits. Lanes past the end were padding.
    #[inline(always)]
    pub fn mend(&self, out: &mut [V::Elem], value: impl Fn(usize, V::Elem) -> V::Elem) {
        let groups = self.bytes.as_chunks::<8>().0;
        let used = &groups[..out.len().div_ceil(8 * Self::BYTE_LANES)];
        // Listing the groups that have a miss takes no branch, and leaves one that is seldom taken.
        let (mut marked, mut count) = ([0u8; LONG_BLOCK / 32], 0);
        for (index, group) in used.iter().enumerate() {
            marked[count % marked.len()] = index as u8;
            count += usize::from(*group != [0; 8]);
        }
        for &index in &marked[..count] {
            let mut bits = u64::from_le_bytes(groups[usize::from(index)]);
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
