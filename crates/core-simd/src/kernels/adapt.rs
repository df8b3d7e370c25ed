//! Kernels for further element types, built on a law's main one.

use super::pairs::store_two;
use lanefill_core_scalar::law::convert::{self, Whole};
use lanefill_core_scalar::law::widen::{narrow, widen};
use lanefill_core_scalar::law::{BLOCK, Layout, Reference};
use lanefill_core_scalar::points::law::OfNormals;
use lanefill_core_scalar::stream::half_key;

use super::prelude::*;
use crate::backend::MAX_LANES;

/// The whole word for each of `len` half words.
pub(super) fn widened_words<'a>(
    cpu: Cpu,
    call: &Call,
    feed: Feed<'_>,
    len: usize,
    scratch: &'a mut Scratch<u64>,
) -> &'a [u64] {
    let words = scratch.zeroed(len);
    let first_keys: [u64; MAX_LANES] =
        std::array::from_fn(|lane| half_key((call.word << 1).wrapping_add(lane as u64)));
    simd!(cpu, [S, W], {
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
    cpu: Cpu,
    call: &Call,
    feed: Feed<'_>,
    out: &mut [f32],
) -> Result<(), Error> {
    let (mut word_scratch, mut value_scratch) = (Scratch::new(), Scratch::new());
    let (words, values) =
        (widened_words(cpu, call, feed, out.len(), &mut word_scratch), value_scratch.zeroed(out.len()));
    law.kernel(cpu, call, Feed::Words(words), values)?;
    let range = law.f32_range();
    convert(
        cpu,
        values,
        out,
        #[inline(always)]
        move |x| narrow(x, range),
    );
    Ok(())
}

/// Converts each element, in a loop that the compiler vectorises.
#[inline(always)]
pub(super) fn convert<A: Copy, B>(cpu: Cpu, from: &[A], to: &mut [B], conversion: impl Fn(A) -> B) {
    cpu.accelerate(
        #[inline(always)]
        move || {
            for (slot, &value) in to.iter_mut().zip(from) {
                *slot = conversion(value);
            }
        },
    );
}

/// The kernel for `B` of a law that yields `A`.
pub(super) fn converted<A: Copy + Default, B>(
    law: &dyn Kernel<A>,
    cpu: Cpu,
    call: &Call,
    feed: Feed<'_>,
    out: &mut [B],
    conversion: impl Fn(A) -> B,
) -> Result<(), Error> {
    let mut scratch = Scratch::new();
    let values = scratch.zeroed(out.len());
    law.kernel(cpu, call, feed, values)?;
    convert(cpu, values, out, conversion);
    Ok(())
}

// The reference has traits of these names too. Only a crate's own can keep its blanket impls apart.

/// Gives a plan of real numbers its `f32` kernel.
pub trait Reals: convert::Reals + Kernel<f64> {}

#[diagnostic::do_not_recommend]
impl<P: Reals> Kernel<f32> for P {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [f32]) -> Result<(), Error> {
        match self.id() {
            Some(_) => widened(self, cpu, call, feed, out),
            None => converted(self, cpu, call, feed, out, |x: f64| x as f32),
        }
    }

    fn block(&self) -> usize {
        match Reference::<f32>::layout(self) {
            Layout::Words(2..) => Kernel::<f64>::block(self),
            // The `f64` values of a call are all held before they are rounded.
            Layout::Row(_) => Kernel::<f64>::block(self).min(1 << 20),
            _ => BLOCK,
        }
    }

    fn of_normals(&self) -> Option<OfNormals> {
        Kernel::<f64>::of_normals(self)
    }
}

/// Turns whole numbers into `f64` in place. Where none is negative or huge, that takes two instructions.
#[inline(always)]
fn round_wholes(cpu: Cpu, values: &mut [f64], rounded: impl Fn(u64) -> f64) {
    cpu.accelerate(
        #[inline(always)]
        || {
            if values.iter().fold(
                0,
                #[inline(always)]
                |all, x| all | x.to_bits(),
            ) >> 52
                == 0
            {
                values.iter_mut().for_each(
                    #[inline(always)]
                    |x| *x = f64::from_count(x.to_bits()),
                );
            } else {
                values.iter_mut().for_each(
                    #[inline(always)]
                    |x| *x = rounded(x.to_bits()),
                );
            }
        },
    );
}

/// Gives a plan of whole numbers its `f64` kernel.
pub trait Wholes: convert::Wholes + Kernel<Self::Own> {}

#[diagnostic::do_not_recommend]
impl<P: Wholes> Kernel<f64> for P {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        Kernel::<P::Own>::kernel(self, cpu, call, feed, cast_slice_mut(out))?;
        round_wholes(cpu, out, |bits| bytemuck::cast::<_, P::Own>(bits).rounded());
        Ok(())
    }

    fn block(&self) -> usize {
        Kernel::<P::Own>::block(self).min(LONG_BLOCK / 2)
    }
}

/// Gives a plan of `u64` counts its `i64` and `f64` kernels.
pub trait Counts: convert::Counts + Kernel<u64> {}

impl<P: Counts> Wholes for P {}

#[diagnostic::do_not_recommend]
impl<P: Counts> Kernel<i64> for P {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [i64]) -> Result<(), Error> {
        Kernel::<u64>::kernel(self, cpu, call, feed, cast_slice_mut(out))
    }

    fn block(&self) -> usize {
        Kernel::<u64>::block(self)
    }
}
