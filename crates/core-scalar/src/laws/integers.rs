//! Uniform integers, by multiplying and rejecting.
//!
//! The high half of word × count is the value. It is unbiased once products whose low half is below
//! 2^64 mod count are thrown away. A 32-bit type does the same with half a word, and turns to whole
//! extra words if that is rejected.

use super::prelude::*;
use crate::stream::half_key;
use std::marker::PhantomData;

/// An element type of [`Integers`]: `i32`, `u32`, `i64` or `u64`. Sealed.
pub trait Integer: sealed::Sealed + Copy + Into<i128> + Send + Sync {}

mod sealed {
    pub trait Sealed {}
}

law! {
    /// Uniform on the integers from `min` to `max`, both included: each has probability 1/(max − min + 1), without
    /// bias. Fills `T`: `i32`, `u32`, `i64` or `u64`. The 64-bit ones also fill `f64`.
    ///
    /// The method is from Lemire, "Fast random integer generation in an interval" (2019).
    ///
    /// ```
    /// use lanefill::prelude::*;
    ///
    /// let mut dice = [0_u32; 100];
    /// Generator::new(1).fill(&Integers::new(1, 6)?, &mut dice);
    /// # Ok::<(), lanefill::Error>(())
    /// ```
    #[derive(Copy)]
    Integers<T>(IntegersPlan<T>) -> T, Infallible
}

impl<T: Integer> Integers<T> {
    /// # Errors
    /// If `min > max`.
    pub fn new(min: T, max: T) -> Result<Self, Error> {
        let (min, max): (i128, i128) = (min.into(), max.into());
        if min > max {
            return Err(Error::parameter(format!(
                "min must be at most max, got min = {min} and max = {max}"
            )));
        }
        let count = (max - min + 1) as u64;
        let floor = count.wrapping_neg().checked_rem(count).unwrap_or(0);
        let floor_32 = if size_of::<T>() == 4 { (1 << 32) % count } else { 0 };
        Ok(Self(IntegersPlan(Range { min: min as u64, count, floor, floor_32 }, PhantomData)))
    }
}

/// The entry of [`Integers`], whose type depends on its bounds.
pub const ENTRY: &Entry = &Entry {
    example: "integers(1, 6)",
    summary: "uniform on the integers from min to max, both included",
    parameters: &[parameter("min", Shape::Integer), parameter("max", Shape::Integer)],
    limits: "`min` ≤ `max`, and both are within `i64` or both within `u64`",
    algorithm: "multiplying and rejecting",
    ids: &[10, 11],
    ..Entry::BLANK
};

/// The plan of [`Integers`].
#[derive(Clone, Copy, Debug)]
pub struct IntegersPlan<T>(pub Range, PhantomData<T>);

/// A range of integers, in wrapping arithmetic.
#[derive(Clone, Copy, Debug)]
pub struct Range {
    /// The least value.
    pub min: u64,
    /// The number of values; 0 stands for 2^64.
    pub count: u64,
    /// 2^64 mod `count`.
    pub floor: u64,
    /// 2^32 mod `count`, for 32-bit types.
    pub floor_32: u64,
}

impl Range {
    /// The candidate from a word, and whether to keep it.
    #[inline(always)]
    pub fn attempt<W: Word>(self, word: W) -> (W, W::Mask) {
        let (high, low) = if self.count == 0 { (word, word) } else { word.mul_wide(W::of(self.count)) };
        (high.plus(W::of(self.min)), !low.below(W::of(self.floor)))
    }

    /// The value for a word.
    #[inline(always)]
    pub fn value(self, usage: &mut Usage, key: u64) -> u64 {
        self.value_from_round(usage, key, 0)
    }

    #[inline(always)]
    fn value_from_round(self, usage: &mut Usage, key: u64, mut round: u32) -> u64 {
        loop {
            let (value, accepted) = self.attempt(usage.attempt_word(key, round));
            if usage.verdict(accepted) {
                return value;
            }
            round += 1;
        }
    }

    /// The value for half a word at an index.
    #[inline(always)]
    pub fn value_32(self, usage: &mut Usage, half: u32, index: u64) -> u32 {
        let product = u64::from(half) * self.count;
        if usage.verdict(product & 0xffff_ffff >= self.floor_32) {
            return (product >> 32).wrapping_add(self.min) as u32;
        }
        self.value_from_round(usage, u64::from(half) ^ half_key(index), 1) as u32
    }
}

/// A uniform index below `count`, which must not be 0. The division is left for the rare product
/// that might need rejecting, so `count` can change with every call.
#[inline(always)]
pub fn index_below(count: u64, word: u64) -> u64 {
    let (high, low) = word.mul_wide(count);
    if low >= count {
        return high;
    }
    Range { min: 0, count, floor: count.wrapping_neg() % count, floor_32: 0 }
        .value(&mut Usage::default(), word)
}

macro_rules! integer {
    ($wide:ty, $narrow:ty, $id:literal) => {
        impl sealed::Sealed for $wide {}
        impl sealed::Sealed for $narrow {}
        impl Integer for $wide {}
        impl Integer for $narrow {}

        impl Reference<$wide> for IntegersPlan<$wide> {
            #[inline]
            fn reference(&self, call: &mut Call, words: &[u64], out: &mut [$wide]) -> Result<(), Error> {
                each(call, words, out, |usage, word| self.0.value(usage, word) as $wide)
            }
        }
        impl Wholes for IntegersPlan<$wide> {
            type Own = $wide;

            #[inline(always)]
            fn rounded(value: $wide) -> f64 {
                value as f64
            }
        }

        impl Reference<$narrow> for IntegersPlan<$narrow> {
            #[inline]
            fn layout(&self) -> Layout {
                Layout::Halves(ENTRY.id($id))
            }

            #[inline(always)]
            fn of_half(&self, half: u32, index: u64) -> Option<Result<$narrow, Error>> {
                Some(Ok(self.0.value_32(&mut Usage::default(), half, index) as $narrow))
            }

            #[inline]
            fn reference(&self, call: &mut Call, words: &[u64], out: &mut [$narrow]) -> Result<(), Error> {
                each_half(call, words, out, |usage, half, index| {
                    self.0.value_32(usage, half, index) as $narrow
                })
            }
        }
    };
}

integer!(u64, u32, 0);
integer!(i64, i32, 1);
