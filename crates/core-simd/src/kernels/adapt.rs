//! Kernels for further element types, built on a law's main one.

use lanefill_core_scalar::per_element::Column;
use lanefill_core_scalar::stream::half_key;
use lanefill_core_scalar::widen::{narrow, widen};

use super::prelude::*;
use crate::backend::{Engine, MAX_LANES};

/// The whole word for each of `len` half words.
pub(super) fn widened_words<'a>(
    isa: Isa,
    call: &Call,
    feed: Feed<'_>,
    len: usize,
    scratch: &'a mut Scratch<u64>,
) -> &'a [u64] {
    let words = scratch.zeroed(len);
    let first_keys: [u64; MAX_LANES] =
        std::array::from_fn(|lane| half_key((call.word << 1).wrapping_add(lane as u64)));
    simd!(isa, {
        let (mut keys, stride) = (W::load(&first_keys), W::of(half_key(W::LANES as u64)));
        sweep::<S, _, 1, 2>(
            feed,
            words,
            #[inline(always)]
            |[word], _, part| {
                let [first, second] = W::zip(word & W::of(0xffff_ffff), word.shr(32));
                store_two(widen(first, keys), widen(second, keys.plus(stride)), part);
                keys = keys.plus(stride).plus(stride);
            },
        );
    });
    words
}

/// The `f32` kernel of a law with one word an `f64` value.
pub(super) fn widened(
    law: &dyn Kernel<f64>,
    isa: Isa,
    call: &Call,
    feed: Feed<'_>,
    out: &mut [f32],
) -> Result<(), Error> {
    let (mut word_scratch, mut value_scratch) = (Scratch::new(), Scratch::new());
    let (words, values) =
        (widened_words(isa, call, feed, out.len(), &mut word_scratch), value_scratch.zeroed(out.len()));
    law.kernel(isa, call, Feed::Words(words), values)?;
    let range = law.f32_range();
    convert(
        isa,
        values,
        out,
        #[inline(always)]
        move |x| narrow(x, range),
    );
    Ok(())
}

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

/// Converts each element, in a loop that the compiler vectorises.
#[inline(always)]
pub(super) fn convert<A: Copy, B>(isa: Isa, from: &[A], to: &mut [B], conversion: impl Fn(A) -> B) {
    Engine::Vector(isa).accelerate(
        #[inline(always)]
        move || {
            for (slot, &value) in to.iter_mut().zip(from) {
                *slot = conversion(value);
            }
        },
    );
}

/// Replaces each `f32` by a formula of it and two parameters, in a loop that the compiler vectorises.
#[inline(always)]
pub(super) fn map_with(
    isa: Isa,
    [a, b]: [Column<'_>; 2],
    values: &mut [f32],
    formula: impl Fn(f32, f64, f64) -> f32,
) {
    fn spread<'a>(column: Column<'a>, len: usize, scratch: &'a mut Scratch<f64>) -> &'a [f64] {
        match column {
            Column::Each(values) => values,
            Column::Same(value) => {
                let copies = scratch.zeroed(len);
                copies.fill(value);
                copies
            }
        }
    }
    let (mut a_scratch, mut b_scratch) = (Scratch::new(), Scratch::new());
    let (a, b) = (spread(a, values.len(), &mut a_scratch), spread(b, values.len(), &mut b_scratch));
    Engine::Vector(isa).accelerate(
        #[inline(always)]
        move || {
            for ((x, &a), &b) in values.iter_mut().zip(a).zip(b) {
                *x = formula(*x, a, b);
            }
        },
    );
}

/// Gives plans their `f32` kernels by [`widened`].
macro_rules! widened {
    ($($plan:ty),*) => {$(
        impl Kernel<f32> for $plan {
            fn kernel(&self, isa: Isa, call: &Call, feed: Feed<'_>, out: &mut [f32]) -> Result<(), Error> {
                super::adapt::widened(self, isa, call, feed, out)
            }
        }
    )*};
}

/// The kernel for `B` of a law that yields `A`.
pub(super) fn converted<A: Cast<B> + Copy + Default, B>(
    law: &dyn Kernel<A>,
    isa: Isa,
    call: &Call,
    feed: Feed<'_>,
    out: &mut [B],
) -> Result<(), Error> {
    let mut scratch = Scratch::new();
    let values = scratch.zeroed(out.len());
    law.kernel(isa, call, feed, values)?;
    convert(isa, values, out, A::cast);
    Ok(())
}

/// `as`, as a trait.
pub(super) trait Cast<B> {
    fn cast(self) -> B;
}

macro_rules! casts {
    ($($from:ty => $to:ty),*) => {$(
        impl Cast<$to> for $from {
            #[inline(always)]
            fn cast(self) -> $to {
                self as $to
            }
        }
    )*};
}

casts!(u64 => f64, u64 => u32, u64 => usize, i64 => f64, f64 => f32);

/// Gives a plan a kernel for another element type by [`converted`].
macro_rules! converted {
    ($plan:ty: $from:ty => $to:ty) => {
        impl Kernel<$to> for $plan {
            fn kernel(&self, isa: Isa, call: &Call, feed: Feed<'_>, out: &mut [$to]) -> Result<(), Error> {
                super::adapt::converted::<$from, $to>(self, isa, call, feed, out)
            }
        }
    };
}

/// Gives plans that yield `u64` counts their `i64` and `f64` kernels.
macro_rules! counts {
    ($($plan:ty),*) => {$(
        impl Kernel<i64> for $plan {
            fn kernel(&self, isa: Isa, call: &Call, feed: Feed<'_>, out: &mut [i64]) -> Result<(), Error> {
                Kernel::<u64>::kernel(self, isa, call, feed, cast_slice_mut(out))
            }

            fn block(&self) -> usize {
                Kernel::<u64>::block(self)
            }
        }

        converted!($plan: u64 => f64);
    )*};
}
