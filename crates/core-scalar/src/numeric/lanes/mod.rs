//! The operations that formulas are written over.
//!
//! Plain numbers implement these traits with one lane, and each backend's vectors with many. Every
//! operation is one that IEEE 754 defines exactly, so a formula gives the same bits on all of them.
//! Provided methods are the definition; a backend may override one with a faster equivalent.

mod rare;
mod scalar;

use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Neg, Not, Sub};

pub use rare::{MAX_LANES, mend, to_array};

/// One truth value a lane.
pub trait Mask: Copy + BitAnd<Output = Self> + BitOr<Output = Self> + Not<Output = Self> {
    /// The number of lanes.
    const LANES: usize;

    /// Bit `i` is lane `i`.
    fn bitmask(self) -> u32;

    /// Writes the bytes of [`Self::bitmask`] that hold lanes.
    #[inline(always)]
    fn store_bits(self, to: &mut [u8]) {
        to.copy_from_slice(&self.bitmask().to_le_bytes()[..Self::LANES.div_ceil(8)]);
    }

    /// Whether any lane is true.
    #[inline(always)]
    fn any(self) -> bool {
        self.bitmask() != 0
    }
}

/// Some lanes of one element type.
pub trait Lanes: Copy + Send + Sync {
    /// The type of a lane.
    type Elem: bytemuck::Pod;
    /// What comparisons give.
    type Mask: Mask;
    /// The number of lanes.
    const LANES: usize = Self::Mask::LANES;

    /// The same value in every lane.
    fn splat(value: Self::Elem) -> Self;
    /// The first elements of a slice; lanes past its end are zero.
    fn load(from: &[Self::Elem]) -> Self;
    /// Writes as many lanes as fit.
    fn store(self, to: &mut [Self::Elem]);
    /// `yes` where the mask is true, otherwise `no`.
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
}

/// Unsigned integers, with wrapping arithmetic.
pub trait Unsigned: Lanes + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> {
    /// The number of bits in a lane.
    const WIDTH: u32 = 8 * size_of::<Self::Elem>() as u32;

    /// A constant, truncated to the lane's width.
    fn of(value: u64) -> Self;
    /// The wrapping sum.
    fn plus(self, other: Self) -> Self;
    /// The wrapping difference.
    fn minus(self, other: Self) -> Self;
    /// Shifts left by less than the width.
    fn shl(self, count: u32) -> Self;
    /// Shifts right by less than the width, bringing in zeros.
    fn shr(self, count: u32) -> Self;
    /// Unsigned `<`.
    fn below(self, other: Self) -> Self::Mask;
    /// Whether the highest bit is set.
    fn top_bit(self) -> Self::Mask;

    /// `table[lane % table.len()]`. The length must be a power of two.
    fn gather(self, table: &[Self::Elem]) -> Self;

    /// Rotates left by 1 to one less than the width.
    #[inline(always)]
    fn rotate(self, count: u32) -> Self {
        self.shl(count) | self.shr(Self::WIDTH - count)
    }
}

/// 64-bit words.
pub trait Word: Unsigned<Elem = u64> {
    /// The full product of the low 32 bits of each side.
    fn mul32(self, other: Self) -> Self;
    /// The low half of the product.
    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        let cross = self.shr(32).mul32(other).plus(self.mul32(other.shr(32)));
        self.mul32(other).plus(cross.shl(32))
    }

    /// The bits in the opposite order.
    #[inline(always)]
    fn reversed(self) -> Self {
        let mut word = self.rotate(32);
        for (width, mask) in [
            (16, u64::MAX / 0x1_0001),
            (8, u64::MAX / 0x101),
            (4, u64::MAX / 17),
            (2, u64::MAX / 5),
            (1, u64::MAX / 3),
        ] {
            word = word.shr(width) & Self::of(mask) | (word & Self::of(mask)).shl(width);
        }
        word
    }

    /// The high and low halves of the product.
    #[inline(always)]
    fn mul_wide(self, other: Self) -> (Self, Self) {
        let low32 = Self::of(0xffff_ffff);
        let bottom = self.mul32(other);
        let first = self.shr(32).mul32(other).plus(bottom.shr(32));
        let second = self.mul32(other.shr(32)).plus(first & low32);
        let high = self.shr(32).mul32(other.shr(32)).plus(first.shr(32)).plus(second.shr(32));
        (high, second.shl(32) | (bottom & low32))
    }
}

/// Floating-point numbers of either width.
pub trait Real:
    Lanes + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self> + Neg<Output = Self>
{
    /// Integers of the same width.
    type Bits: Unsigned<Mask = Self::Mask>;
    /// Whether a lane is an `f64`.
    const DOUBLE: bool = size_of::<Self::Elem>() == 8;
    /// The number of stored mantissa bits.
    const MANTISSA: u32 = if Self::DOUBLE { 52 } else { 23 };
    /// Adding this rounds a smaller number to a whole one, and leaves that in the low bits.
    const ROUNDER: f64 = (3u64 << (Self::MANTISSA - 1)) as f64;
    /// Whether three of [`Self::lookup16`] work in registers, and beat one [`Self::lookup`].
    const PERMUTES: bool = false;

    /// A constant, rounded to the lane's type.
    fn of(value: f64) -> Self;
    /// The representation.
    fn bits(self) -> Self::Bits;
    /// The number with this representation.
    fn with_bits(bits: Self::Bits) -> Self;
    /// `self * factor + term`, rounded once.
    fn fma(self, factor: Self, term: Self) -> Self;
    /// The square root.
    fn root(self) -> Self;
    /// Rounds towards minus infinity.
    fn round_down(self) -> Self;
    /// `<`, false for NaN.
    fn less(self, other: Self) -> Self::Mask;
    /// `<=`, false for NaN.
    fn at_most(self, other: Self) -> Self::Mask;
    /// `==`, false for NaN.
    fn equals(self, other: Self) -> Self::Mask;

    /// `table[index % table.len()]`. The length must be a power of two.
    #[inline(always)]
    fn lookup(table: &[Self::Elem], index: Self::Bits) -> Self {
        Self::with_bits(index.gather(bytemuck::cast_slice(table)))
    }

    /// `table[index % 16]`.
    #[inline(always)]
    fn lookup16(table: &[Self::Elem; 16], index: Self::Bits) -> Self {
        Self::lookup(table, index)
    }

    /// The same lanes, finished before any later call's. The compiler would otherwise run each register's chain to its
    /// end before the next, further ahead than a processor can look.
    #[inline(always)]
    fn in_turn(self) -> Self {
        self
    }

    /// The minimum; `other` if either is NaN.
    #[inline(always)]
    fn lesser(self, other: Self) -> Self {
        Self::select(self.less(other), self, other)
    }

    /// The maximum; `other` if either is NaN.
    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        Self::select(other.less(self), self, other)
    }

    /// The absolute value.
    #[inline(always)]
    fn magnitude(self) -> Self {
        Self::with_bits(self.bits() & Self::Bits::of(u64::MAX >> (65 - Self::Bits::WIDTH)))
    }

    /// Negates the lanes where the highest bit of `sign` is set.
    #[inline(always)]
    fn flip(self, sign: Self::Bits) -> Self {
        Self::with_bits(self.bits() ^ (sign & Self::of(-0.0).bits()))
    }

    /// `self * 2^n`, rounded once, for `self` in [1/2, 2] and whole `n` up to 1.5 times the largest exponent.
    #[inline(always)]
    fn scale(self, n: Self) -> Self {
        let shift = Self::of(Self::ROUNDER);
        let (whole, half) = ((n + shift).bits(), (n * Self::of(0.5) + shift).bits());
        let first = Self::of(1.0).bits().plus(half.shl(Self::MANTISSA));
        let second = Self::of(1.0).bits().plus(whole.minus(half).shl(Self::MANTISSA));
        self * Self::with_bits(first) * Self::with_bits(second)
    }
}

/// 2^52: its low bits hold any smaller whole number added to it.
const TWO_52: f64 = 4_503_599_627_370_496.0;

/// Lanes of `f64`.
pub trait Double:
    Real<Elem = f64, Bits: Word> + Add<f64, Output = Self> + Sub<f64, Output = Self> + Mul<f64, Output = Self>
{
    /// The word as an unsigned number, correctly rounded.
    #[inline(always)]
    fn from_word(word: Self::Bits) -> Self {
        let two_84 = TWO_52 * 4_294_967_296.0;
        let high = Self::with_bits(word.shr(32) | Self::of(two_84).bits()) - (two_84 + TWO_52);
        high + Self::with_bits((word & Self::Bits::of(0xffff_ffff)) | Self::of(TWO_52).bits())
    }

    /// A multiple of 2^11, read as a signed number.
    #[inline(always)]
    fn from_signed(word: Self::Bits) -> Self {
        Self::from_word(word ^ Self::Bits::of(1 << 63)) - 2048.0 * TWO_52
    }

    /// A formula of the low halves of two vectors of words, if one vector of `f32` has the lanes for both.
    #[inline(always)]
    fn of_halves_of_two(_formula: impl OfHalves, _words: [Self::Bits; 2]) -> Option<[(Self, Self::Mask); 2]> {
        None
    }

    /// [`Self::of_halves_of_two`] for a vector that is itself two.
    #[inline(always)]
    fn of_halves(_formula: impl OfHalves, _word: Self::Bits) -> Option<(Self, Self::Mask)> {
        None
    }

    /// An integer below 2^52, as a number.
    #[inline(always)]
    fn from_count(count: Self::Bits) -> Self {
        Self::with_bits(count | Self::of(TWO_52).bits()) - TWO_52
    }

    /// A whole number in [0, 2^52), as an integer.
    #[inline(always)]
    fn to_count(self) -> Self::Bits {
        (self + TWO_52).bits() ^ Self::of(TWO_52).bits()
    }

    /// The top 53 bits of the word, as a number in [0, 1).
    #[inline(always)]
    fn unit(word: Self::Bits) -> Self {
        // The word's top bit falls on an exponent bit that is set already, so it is added back here.
        let low_bits = Self::with_bits(word.shr(11) | Self::of(1.0).bits());
        low_bits * 0.5 - Self::select(word.top_bit(), Self::of(0.0), Self::of(0.5))
    }
}

/// Lanes of `f32`.
pub trait Single: Real<Elem = f32, Bits: Unsigned<Elem = u32>> {
    /// The bits as a signed number, correctly rounded.
    fn from_signed(bits: Self::Bits) -> Self;
}

/// A formula in `f32` that gives a number and a truth value for half a word.
pub trait OfHalves {
    /// The formula.
    fn apply<V: Single>(self, half: V::Bits) -> (V, V::Mask);
}

/// The closure itself. Only as an argument can one be marked `#[inline(always)]`.
#[inline(always)]
pub fn inlined<F>(closure: F) -> F {
    closure
}
