//! Uniform integers, by multiplying and rejecting (Lemire, "Fast random integer generation in an
//! interval", 2019).
//!
//! The high half of word × count is the value. It is unbiased once products whose low half is below
//! 2^64 mod count are thrown away. A 32-bit type does the same with half a word, and turns to whole
//! extra words if that is rejected.

use std::marker::PhantomData;

use crate::convert::converted;
use crate::lanes::Word;
use crate::law::{Call, Layout, Reference, Tag, Tally, each, each_half};
use crate::stream::half_key;
use crate::{Error, law};

/// An element type of [`Integers`]: `i32`, `u32`, `i64` or `u64`. Sealed.
pub trait Integer: sealed::Sealed + Copy + Into<i128> + Send + Sync {}

mod sealed {
    pub trait Sealed {}
}

law! {
    /// Uniform on the integers from `min` to `max`, both included, without bias.
    /// Fills `T`: `i32`, `u32`, `i64` or `u64`. The 64-bit ones also fill `f64`.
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
    pub fn value(self, tally: &mut Tally, key: u64) -> u64 {
        self.value_from_round(tally, key, 0)
    }

    #[inline(always)]
    fn value_from_round(self, tally: &mut Tally, key: u64, mut round: u32) -> u64 {
        loop {
            let (value, accepted) = self.attempt(tally.attempt_word(key, round));
            if tally.verdict(accepted) {
                return value;
            }
            round += 1;
        }
    }

    /// The value for half a word at an index.
    #[inline(always)]
    pub fn value_32(self, tally: &mut Tally, half: u32, index: u64) -> u32 {
        let product = u64::from(half) * self.count;
        if tally.verdict(product & 0xffff_ffff >= self.floor_32) {
            return (product >> 32).wrapping_add(self.min) as u32;
        }
        self.value_from_round(tally, u64::from(half) ^ half_key(index), 1) as u32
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
        .value(&mut Tally::default(), word)
}

macro_rules! integer {
    ($wide:ty, $narrow:ty, $tag:ident) => {
        impl sealed::Sealed for $wide {}
        impl sealed::Sealed for $narrow {}
        impl Integer for $wide {}
        impl Integer for $narrow {}

        impl Reference<$wide> for IntegersPlan<$wide> {
            #[inline]
            fn reference(&self, call: &mut Call, words: &[u64], out: &mut [$wide]) -> Result<(), Error> {
                each(call, words, out, |tally, word| self.0.value(tally, word) as $wide)
            }
        }
        converted!(IntegersPlan<$wide>: $wide => f64);

        impl Reference<$narrow> for IntegersPlan<$narrow> {
            #[inline]
            fn layout(&self) -> Layout {
                Layout::Halves(Tag::$tag)
            }

            #[inline(always)]
            fn of_half(&self, half: u32, index: u64) -> Option<Result<$narrow, Error>> {
                Some(Ok(self.0.value_32(&mut Tally::default(), half, index) as $narrow))
            }

            #[inline]
            fn reference(&self, call: &mut Call, words: &[u64], out: &mut [$narrow]) -> Result<(), Error> {
                each_half(call, words, out, |tally, half, index| self.0.value_32(tally, half, index) as $narrow)
            }
        }
    };
}

integer!(u64, u32, IntegersU32);
integer!(i64, i32, IntegersI32);
