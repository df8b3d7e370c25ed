//! Uniform integers, by multiplying and rejecting.
//!
//! The high half of word × count is the value. It is unbiased once products whose low half is below
//! 2^64 mod count are thrown away. A 32-bit type does the same with half a word, and turns to whole
//! extra words if that is rejected.

use bytemuck::cast_slice_mut;

use super::prelude::*;
use crate::methods::family::SharedLen;
use crate::stream::half_key;
use std::marker::PhantomData;

/// An element type of [`Integers`]: `i32`, `u32`, `i64` or `u64`. Sealed.
pub trait Integer: sealed::Sealed + Copy + Into<i128> + Send + Sync {}

mod sealed {
    pub trait Sealed: bytemuck::Pod + PartialOrd + crate::methods::family::Number {
        const LAYOUT: super::Layout = super::Layout::WORD;
    }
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

law! {
    /// What [`Integers::per_element`] makes.
    #[derive(Copy)]
    IntegersPerElement<'a, T>(EachRange<'a, T>) -> T, Fallible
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
        Ok(Self(IntegersPlan(Range::new::<T>(min, max), PhantomData)))
    }

    /// The law with bounds for each element of a fill. Each is a number or a slice.
    ///
    /// # Errors
    /// As [`Self::new`], with the index of the bad element; or if slices differ in length.
    pub fn per_element<'a>(
        min: impl Into<Param<'a, T>>,
        max: impl Into<Param<'a, T>>,
    ) -> Result<IntegersPerElement<'a, T>, Error> {
        let (bounds, mut len) = ([min.into(), max.into()], SharedLen::default());
        len.admit("min", &bounds[0])?;
        len.admit("max", &bounds[1])?;
        len.check_each(bounds, |[min, max]| min <= max, |[min, max]| Self::new(min, max).map(drop))?;
        Ok(IntegersPerElement(EachRange { bounds, len }))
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

/// The plan of [`IntegersPerElement`].
#[derive(Clone, Copy, Debug)]
pub struct EachRange<'a, T> {
    /// The least and the greatest values.
    pub bounds: [Param<'a, T>; 2],
    len: SharedLen,
}

impl<T: Integer> EachRange<'_, T> {
    /// The range of a call's element. One past the last has the last's.
    pub fn at(&self, call: &Call, index: usize) -> Range {
        let last = self.len.0.map_or(0, |len| len - 1 - call.element);
        let [min, max] = self.bounds.map(|bound| bound.window(call).at(index.min(last)).into());
        Range::new::<T>(min, max)
    }
}

impl<T: Integer> Reference<T> for EachRange<'_, T> {
    fn layout(&self) -> Layout {
        T::LAYOUT
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [T]) -> Result<(), Error> {
        let (start, mut indices) = (*call, 0..);
        let mut next = || self.at(&start, indices.next().unwrap_or(0));
        match size_of::<T>() {
            4 => each_half(call, words, cast_slice_mut(out), |usage, half, index| {
                next().value_32(usage, half, index)
            }),
            _ => each(call, words, cast_slice_mut(out), |usage, word| next().value(usage, word)),
        }
    }

    fn check_len(&self, len: usize) -> Result<(), Error> {
        self.len.check_len(len)
    }
}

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
    #[inline]
    fn new<T>(min: i128, max: i128) -> Self {
        let count = (max - min + 1) as u64;
        let floor = count.wrapping_neg().checked_rem(count).unwrap_or(0);
        Self {
            min: min as u64,
            count,
            floor,
            floor_32: if size_of::<T>() == 4 { (1 << 32) % count } else { 0 },
        }
    }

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

impl<T: Integer> Reference<T> for IntegersPlan<T> {
    #[inline]
    fn layout(&self) -> Layout {
        T::LAYOUT
    }

    #[inline(always)]
    fn of_half(&self, half: u32, index: u64) -> Option<Result<T, Error>> {
        bytemuck::try_cast(self.0.value_32(&mut Usage::default(), half, index)).ok().map(Ok)
    }

    #[inline]
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [T]) -> Result<(), Error> {
        match size_of::<T>() {
            4 => each_half(call, words, cast_slice_mut(out), |usage, half, index| {
                self.0.value_32(usage, half, index)
            }),
            _ => each(call, words, cast_slice_mut(out), |usage, word| self.0.value(usage, word)),
        }
    }
}

impl<T: Integer> Describe for IntegersPlan<T> {
    fn distribution(&self) -> Described {
        let last = self.0.min.wrapping_add(self.0.count).wrapping_sub(1);
        let bound = |name, bits: u64| {
            let value: i128 = bytemuck::pod_read_unaligned::<T>(&bits.to_le_bytes()[..size_of::<T>()]).into();
            Limits(-EXACT_MEAN, EXACT_MEAN).check(name, value as f64)
        };
        let (min, max) = (bound("for a quantile, min", self.0.min)?, bound("for a quantile, max", last)?);
        Density::new(min.midpoint(max).ceil(), max - min, |_, _| 0.0).counts(min, max)
    }
}

impl sealed::Sealed for u64 {}
impl sealed::Sealed for i64 {}

impl sealed::Sealed for u32 {
    const LAYOUT: Layout = Layout::Halves(ENTRY.id(0));
}

impl sealed::Sealed for i32 {
    const LAYOUT: Layout = Layout::Halves(ENTRY.id(1));
}

impl Integer for u64 {}
impl Integer for i64 {}
impl Integer for u32 {}
impl Integer for i32 {}

impl Wholes for IntegersPlan<u64> {
    type Own = u64;
}

impl Wholes for IntegersPlan<i64> {
    type Own = i64;
}

impl Wholes for EachRange<'_, u64> {
    type Own = u64;
}

impl Wholes for EachRange<'_, i64> {
    type Own = i64;
}

impl<T> Describe for EachRange<'_, T> {}
