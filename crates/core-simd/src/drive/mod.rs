//! The control flow that kernels share: sweeping over words, and retrying the misses.

mod misses;
mod retry;
mod sweep;

use lanefill_core_scalar::lanes::{Lanes, Mask};
pub(crate) use misses::{LONG_BLOCK, Misses};
pub(crate) use retry::{At, Queue, retry, until_accepted};
pub use sweep::Feed;
pub(crate) use sweep::{RUN, extra_words, fill_rows, halves, sweep};

use crate::backend::MAX_LANES;

/// The index of each vector's first lane in a slice of `len`.
#[inline(always)]
pub(crate) fn steps<V: Lanes>(len: usize) -> impl Iterator<Item = usize> {
    (0..len.div_ceil(V::LANES)).map(|step| step * V::LANES)
}

/// Replaces each element by a formula of it.
#[inline(always)]
pub(crate) fn map_in_place<V: Lanes>(values: &mut [V::Elem], formula: impl Fn(usize, V) -> V) {
    for (step, chunk) in values.chunks_mut(V::LANES).enumerate() {
        formula(step * V::LANES, V::load(chunk)).store(chunk);
    }
}

/// A vector's lanes, followed by zeros.
#[inline(always)]
pub(crate) fn to_array<V: Lanes>(vector: V) -> [V::Elem; 2 * MAX_LANES] {
    let mut lanes = [bytemuck::Zeroable::zeroed(); 2 * MAX_LANES];
    vector.store(&mut lanes);
    lanes
}

/// Recomputes the lanes of a rare mask in scalar code. `value` gets the lane, and that lane of `input`.
#[inline(always)]
pub(crate) fn mend<V: Lanes, I: Lanes>(
    vector: V,
    rare: impl Mask,
    input: I,
    value: impl Fn(usize, I::Elem) -> V::Elem,
) -> V {
    #[cold]
    #[inline(never)]
    fn each_lane<T, I: Copy>(lanes: &mut [T], mut mask: u32, input: &[I], value: &dyn Fn(usize, I) -> T) {
        while mask != 0 {
            let lane = mask.trailing_zeros() as usize;
            lanes[lane] = value(lane, input[lane]);
            mask &= mask - 1;
        }
    }
    if !rare.any() {
        return vector;
    }
    let mut lanes = to_array(vector);
    each_lane(&mut lanes, rare.bitmask(), &to_array(input), &value);
    V::load(&lanes)
}
