//! Leaving the vectors for a rare case.

use super::{Lanes, Mask};

/// The most 64-bit lanes in any backend's vector.
pub const MAX_LANES: usize = 16;

/// A vector's lanes, followed by zeros.
#[inline(always)]
pub fn to_array<V: Lanes>(vector: V) -> [V::Elem; 2 * MAX_LANES] {
    let mut lanes = [bytemuck::Zeroable::zeroed(); 2 * MAX_LANES];
    vector.store(&mut lanes);
    lanes
}

/// Recomputes the lanes of a rare mask in scalar code. `value` gets the lane, and that lane of `input`.
#[inline(always)]
pub fn mend<V: Lanes, I: Lanes>(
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
