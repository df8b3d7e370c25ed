//! Loads and stores of values that come in twos.

use lanefill_core_scalar::laws::normal::Affine;

use super::prelude::*;

/// The first and the second elements of some pairs.
#[inline(always)]
pub(super) fn load_pairs<V: Zip>(from: &[V::Elem]) -> [V; 2] {
    V::unzip(V::load(from), V::load(rest(from, V::LANES)))
}

/// The inverse of [`load_pairs`].
#[inline(always)]
pub(super) fn store_zipped<V: Zip>([firsts, seconds]: [V; 2], to: &mut [V::Elem]) {
    let [low, high] = V::zip(firsts, seconds);
    store_two(low, high, to);
}

/// Stores two vectors, as far as they fit.
#[inline(always)]
pub(super) fn store_two<V: Lanes>(first: V, second: V, to: &mut [V::Elem]) {
    first.store(to);
    second.store(rest_mut(to, V::LANES));
}

/// Maps the two values of each pair, and stores them side by side.
#[inline(always)]
pub(super) fn store_pairs<V: Real<Bits: Zip>>(affine: Affine, [x, y]: [V; 2], to: &mut [V::Elem]) {
    store_zipped([affine.apply(x).bits(), affine.apply(y).bits()], cast_slice_mut(to));
}
