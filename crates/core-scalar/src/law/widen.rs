//! `f32` values by way of an `f64` method.
//!
//! A value owns half a word. That half, over 32 bits of its first extra word, makes a whole word for
//! the `f64` method, and the result is rounded. So `f32` keeps the tails and the parameter range of
//! `f64`, and only the laws whose speed matters most need 32-bit formulas.

use crate::Error;
use crate::law::{Call, Reference, Usage};
use crate::numeric::lanes::Word;
use crate::stream::{Purpose, extra, half_key};

/// The whole word for a half word, given the [`half_key`] of its index.
#[inline(always)]
pub fn widen<W: Word>(half: W, index_key: W) -> W {
    half.shl(32) | extra(half ^ index_key, Purpose::Refine, 0).shr(32)
}

/// [`widen`] for one value. It counts the extra word in `usage`.
#[inline(always)]
pub fn widen_one(usage: &mut Usage, half: u32, index: u64) -> u64 {
    usage.extra_words += 1;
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
#[inline(always)]
pub fn f32_at_least(x: f64) -> f32 {
    let near = x as f32;
    // Rounding keeps the sign, so one step in the bits is one step up.
    let above = f32::from_bits(near.to_bits().wrapping_add(if x < 0.0 { u32::MAX } else { 1 }));
    if f64::from(near) < x { above } else { near }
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
            .map(|half| widen_one(&mut call.usage, (word >> (32 * half)) as u32, call.word << 1 | half));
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
