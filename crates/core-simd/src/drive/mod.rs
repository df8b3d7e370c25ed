//! The control flow that kernels share: sweeping over words, and retrying the misses.

mod misses;
mod retry;
mod sweep;

use lanefill_core_scalar::numeric::lanes::Lanes;
pub(crate) use lanefill_core_scalar::numeric::lanes::{mend, to_array};
pub(crate) use misses::{LONG_BLOCK, Misses};
pub(crate) use retry::{At, Queue, retry, until_accepted};
pub use sweep::Feed;
pub(crate) use sweep::{RUN, extra_words, fill_rows, halves, sweep};

/// The index of each vector's first lane in a slice of `len`.
#[inline(always)]
pub(crate) fn steps<V: Lanes>(len: usize) -> impl Iterator<Item = usize> {
    (0..len.div_ceil(V::LANES)).map(|step| step * V::LANES)
}

/// Calls `body` with each vector's part of a slice, and the index of that. Only the last may be short, and it has a copy
/// of the body to itself, so the loop tests no length.
#[inline(always)]
pub(crate) fn each_part<V: Lanes>(values: &mut [V::Elem], mut body: impl FnMut(usize, &mut [V::Elem])) {
    let (whole, mut parts) = (values.len() - values.len() % V::LANES, values.chunks_exact_mut(V::LANES));
    for (step, part) in parts.by_ref().enumerate() {
        body(step * V::LANES, part);
    }
    if let last @ [_, ..] = parts.into_remainder() {
        body(whole, last);
    }
}

/// Replaces each element by a formula of it.
#[inline(always)]
pub(crate) fn map_in_place<V: Lanes>(values: &mut [V::Elem], formula: impl Fn(usize, V) -> V) {
    for (step, chunk) in values.chunks_mut(V::LANES).enumerate() {
        formula(step * V::LANES, V::load(chunk)).store(chunk);
    }
}

/// [`map_in_place`] in the vectors of `$cpu`. A call lists its types as for `simd!`, and the first of them is the
/// vector that the values are loaded into.
macro_rules! map {
    ($cpu:expr, [$vector:ident $(, $other:ident)*], $values:expr, |$first:pat_param, $x:pat_param| $formula:expr) => {
        simd!(
            $cpu,
            [$vector $(, $other)*],
            map_in_place::<$vector>(
                $values,
                #[inline(always)]
                move |$first, $x| $formula
            )
        )
    };
}

/// [`sweep()`] in the vectors of `$cpu`, with this many values from a word. A call lists its types as for `simd!`,
/// and the first of them is `S`, the instruction set that sweeps.
macro_rules! sweep {
    (
        $cpu:expr, [$set:ident $(, $other:ident)*], $feed:expr, $out:expr, $per_word:literal,
        |$($argument:pat_param),*| $body:expr
    ) => {
        simd!(
            $cpu,
            [$set $(, $other)*],
            sweep::<$set, _, _, $per_word>($feed, $out, #[inline(always)] move |$($argument),*| $body)
        )
    };
}
