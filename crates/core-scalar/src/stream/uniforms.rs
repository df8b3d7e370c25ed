//! Uniforms from words. Those for inversion use all 64 bits, so that tails reach to 2^-64.

use crate::numeric::lanes::{Double, Lanes, Unsigned};

const TWO_TO_MINUS_64: f64 = 1.0 / 18_446_744_073_709_551_616.0;

/// (word | 1) / 2^64, rounded: in (0, 1].
#[inline(always)]
pub fn fine_unit<V: Double>(word: V::Bits) -> V {
    V::from_word(word | V::Bits::of(1)) * TWO_TO_MINUS_64
}

/// [`fine_unit`], kept strictly below 1.
#[inline(always)]
pub fn open_unit<V: Double>(word: V::Bits) -> V {
    fine_unit::<V>(word).lesser(V::of(1.0 - f64::EPSILON / 2.0))
}

/// The distance of a uniform from the nearer of 0 and 1, in (0, 1/2]. It is nearer to 1 where the
/// word's top bit is set. Both tails of a law get full precision this way.
#[inline(always)]
pub fn folded_unit<V: Double>(word: V::Bits) -> V {
    let folded = V::Bits::select(word.top_bit(), word ^ V::Bits::of(u64::MAX), word);
    V::from_word(folded.shl(1) | V::Bits::of(1)) * (TWO_TO_MINUS_64 / 2.0)
}

/// An odd multiple of 2^-52, uniform on (-1/2, 1/2). It is never zero.
#[inline(always)]
pub fn centred_unit<V: Double>(word: V::Bits) -> V {
    V::with_bits(word.shr(12) | V::Bits::of(1f64.to_bits() | 1)) - 1.5
}
