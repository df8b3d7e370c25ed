//! `f32` values by way of an `f64` method.
//!
//! A value owns half a word. That half, over 32 bits of its first extra word, makes a whole word for
//! the `f64` method, and the result is rounded. So `f32` keeps the tails and the parameter range of
//! `f64`, and only the laws whose speed matters most need 32-bit formulas.

use crate::Error;
use crate::lanes::Word;
use crate::law::{Call, Reference, Tally};
use crate::stream::{Slot, extra, half_key};

/// The whole word for a half word, given the [`half_key`] of its index.
#[inline(always)]
pub fn widen<W: Word>(half: W, index_key: W) -> W {
    half.shl(32) | extra(half ^ index_key, Slot::Refine, 0).shr(32)
}

/// [`widen`] for one value, counted.
#[inline(always)]
pub fn widen_one(tally: &mut Tally, half: u32, index: u64) -> u64 {
    tally.extra_words += 1;
    widen(half.into(), half_key(index))
}

/// Rounds to `f32` within a range.
#[inline(always)]
pub fn narrow(x: f64, [low, high]: [f32; 2]) -> f32 {
    let x = x as f32;
    let x = if x < low { low } else { x };
    if x > high { high } else { x }
}

/// The least `f32` at or above `x`.
pub fn f32_at_least(x: f64) -> f32 {
    if f64::from(x as f32) < x { (x as f32).next_up() } else { x as f32 }
}

/// The `f32` values within `[low, high]`. If there are none, rounding is left alone.
pub fn f32_within(low: f64, high: f64) -> [f32; 2] {
    let range = [f32_at_least(low), -f32_at_least(-high)];
    if range[0] <= range[1] { range } else { [f32::NEG_INFINITY, f32::INFINITY] }
}

/// The `f32` reference of a law with one word an `f64` value.
pub fn reference(
    law: &dyn Reference<f64>,
    call: &mut Call,
    words: &[u64],
    out: &mut [f32],
) -> Result<(), Error> {
    let range = law.f32_range();
    for (&word, pair) in words.iter().zip(out.as_chunks_mut::<2>().0) {
        let wide = [0, 1]
            .map(|half| widen_one(&mut call.tally, (word >> (32 * half)) as u32, call.word << 1 | half));
        let mut values = [0.0; 2];
        law.reference(call, &wide, &mut values)?;
        *pair = values.map(|x| narrow(x, range));
        call.advance(1, 2);
    }
    Ok(())
}

/// One value of [`reference`].
#[inline(always)]
pub fn of_half(law: &impl Reference<f64>, half: u32, index: u64) -> Result<f32, Error> {
    let mut value = [0.0];
    law.reference(&mut Call::default(), &[widen(half.into(), half_key(index))], &mut value)?;
    Ok(narrow(value[0], law.f32_range()))
}

/// Gives a law its `f32` reference by way of its `f64` one.
macro_rules! widened {
    ([$($generics:tt)*] $law:ty, |$this:ident| $tag:expr) => {
        impl<$($generics)*> $crate::law::Reference<f32> for $law {
            #[inline]
            fn layout(&self) -> $crate::law::Layout {
                let $this = self;
                $crate::law::Layout::Halves($tag)
            }

            fn reference(
                &self,
                call: &mut $crate::law::Call,
                words: &[u64],
                out: &mut [f32],
            ) -> Result<(), $crate::Error> {
                $crate::widen::reference(self, call, words, out)
            }

            #[inline(always)]
            fn of_half(&self, half: u32, index: u64) -> Option<Result<f32, $crate::Error>> {
                Some($crate::widen::of_half(self, half, index))
            }

            fn can_fail(&self) -> bool {
                $crate::law::Reference::<f64>::can_fail(self)
            }

            fn check_len(&self, len: usize) -> Result<(), $crate::Error> {
                $crate::law::Reference::<f64>::check_len(self, len)
            }
        }
    };
    ($law:ty, $tag:ident) => {
        $crate::widen::widened!([] $law, |_law| $crate::law::Tag::$tag);
    };
    ($law:ty, |$this:ident| $tag:expr) => {
        $crate::widen::widened!([] $law, |$this| $tag);
    };
}
pub(crate) use widened;
