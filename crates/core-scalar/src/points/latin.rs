//! Latin hypercubes with no stored permutation.
//!
//! A keyed Feistel network permutes a rectangle of numbers that holds the points' own, and is applied again until it
//! lands among those: see Black and Rogaway, "Ciphers with arbitrary finite domains" (2002).

use crate::numeric::lanes::{Mask, Word};
use crate::stream::{mix_each, split_mix};

/// The strata of one axis.
#[derive(Clone, Copy, Debug)]
pub struct Strata {
    /// Their number.
    pub count: u64,
    /// The rectangle has 2 to this power columns, and this many rows. It is never tiny, which would mix badly.
    bits: u32,
    rows: u64,
    /// A stratum's width in words, with 64 bits of fraction.
    width: u128,
}

/// 32 random bits for half of a number.
#[inline(always)]
fn noise<W: Word>(half: W, key: W) -> W {
    let product = (half ^ key).mul32(W::of(0x9e37_79b1));
    let product = (product.shr(32) ^ product ^ key.shr(32)).mul32(W::of(0x85eb_ca6b));
    (product.shr(32) ^ product) & W::of(0xffff_ffff)
}

impl Strata {
    /// From 1 to [`MAX_POINTS`](super::MAX_POINTS) of them.
    pub fn new(count: u64) -> Self {
        let bits = (count.ilog2() / 2).max(4);
        Self { count, bits, rows: count.div_ceil(1 << bits).max(16), width: u128::MAX / u128::from(count) }
    }

    /// One step of the permutation of the rectangle.
    #[inline(always)]
    pub fn permuted<W: Word>(self, number: W, keys: [W; 2]) -> W {
        let (mask, rows) = (W::of((1 << self.bits) - 1), W::of(self.rows));
        let (mut column, mut row, mut key) = (number & mask, number.shr(self.bits), keys[0]);
        for _ in 0..4 {
            column = column.plus(noise(row, key)) & mask;
            let shift = noise(column, key.plus(keys[1]));
            if self.rows == 16 {
                // The same as below, in fewer steps.
                row = row.plus(shift.shr(28)) & W::of(15);
            } else {
                row = row.plus(shift.mul32(rows).shr(32));
                row = W::select(row.minus(rows).top_bit(), row, row.minus(rows));
            }
            key = key.plus(keys[1]).plus(keys[1]);
        }
        row.shl(self.bits) | column
    }

    /// About how many steps a point takes to land on a stratum.
    pub fn mean_steps(self) -> u64 {
        if self.count == 1 { 0 } else { (self.rows << self.bits) / self.count }
    }

    /// The same strata, for a set with at least two [steps](Self::mean_steps). Its rectangle is then the smallest, and
    /// code that follows this call is compiled for that one.
    #[inline(always)]
    pub fn of_few_points(self) -> Self {
        Self { bits: 4, rows: 16, ..self }
    }

    /// The keys of some coordinates' permutations.
    #[inline(always)]
    pub fn keys<W: Word>(key: u64, coordinate: W) -> [W; 2] {
        let own = mix_each(W::of(key), coordinate);
        [own, split_mix(own, 0)]
    }

    /// Where a number is no stratum's.
    #[inline(always)]
    pub fn is_outside<W: Word>(self, number: W) -> W::Mask {
        W::of(self.count - 1).minus(number).top_bit()
    }

    /// The word of a point that has landed on a stratum.
    #[inline(always)]
    pub fn word_within<W: Word>(self, stratum: W, point: W, keys: [W; 2]) -> W {
        let whole = W::of((self.width >> 64) as u64);
        let fraction = W::of(self.width as u64);
        let within = mix_each(keys[1], point).mul_wide(whole).0;
        stratum.mul_low(whole).plus(stratum.mul_wide(fraction).0).plus(within)
    }

    /// The words of some coordinates, for points below the count.
    #[inline(always)]
    pub fn word<W: Word>(self, key: u64, point: W, coordinate: W) -> W {
        let keys = Self::keys(key, coordinate);
        let mut stratum = point;
        // The one point of a set can only come back to itself.
        let mut outside = W::of(if self.count == 1 { 0 } else { u64::MAX }).top_bit();
        while outside.any() {
            stratum = W::select(outside, self.permuted(stratum, keys), stratum);
            outside = self.is_outside(stratum);
        }
        self.word_within(stratum, point, keys)
    }
}
