//! Further element types for a plan, which a marker trait gives it.

use super::reference::{Call, Layout, MethodId, Reference};
use crate::Error;
use crate::law::widen;

/// Room for one row of a law of rows, on the stack unless the row is long.
#[derive(Default)]
pub struct RowSpace<T: Default>([[T; 32]; 2], Vec<T>);

impl<T: Copy + Default> RowSpace<T> {
    /// `len` values.
    pub fn get(&mut self, len: usize) -> &mut [T] {
        self.0.as_flattened_mut().get_mut(..len).unwrap_or_else(|| {
            self.1.resize(len, T::default());
            &mut self.1
        })
    }
}

/// The reference for `B` of a law that yields `A`, whose groups of words are whole draws.
pub fn reference<A: Copy + Default, B>(
    law: &dyn Reference<A>,
    call: &mut Call,
    words: &[u64],
    out: &mut [B],
    convert: impl Fn(A) -> B,
) -> Result<(), Error> {
    let (group_words, dim) = law.layout().group();
    let mut space = RowSpace::default();
    let row = space.get(dim);
    for (words, out) in words.chunks_exact(group_words).zip(out.chunks_exact_mut(dim)) {
        law.reference(call, words, row)?;
        out.iter_mut().zip(&*row).for_each(|(slot, &value)| *slot = convert(value));
        call.advance(group_words, dim);
    }
    Ok(())
}

/// A plan of real numbers, whose `f32` values are those of its `f64` method, rounded.
pub trait Reals: Reference<f64> {
    /// The method's number, if a value owns half a word: see [`widen`]. Otherwise it owns a whole one.
    #[inline(always)]
    fn id(&self) -> Option<MethodId> {
        None
    }
}

#[diagnostic::do_not_recommend]
impl<P: Reals> Reference<f32> for P {
    #[inline]
    fn layout(&self) -> Layout {
        self.id().map_or_else(|| Reference::<f64>::layout(self), Layout::Halves)
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f32]) -> Result<(), Error> {
        match self.id() {
            Some(_) => widen::reference(self, call, words, out),
            None => reference(self, call, words, out, |value: f64| value as f32),
        }
    }

    #[inline(always)]
    fn of_half(&self, half: u32, index: u64) -> Option<Result<f32, Error>> {
        Some(widen::of_half(self, half, index))
    }

    fn can_fail(&self) -> bool {
        Reference::<f64>::can_fail(self)
    }

    #[inline]
    fn cost(&self) -> usize {
        Reference::<f64>::cost(self)
    }

    fn check_len(&self, len: usize) -> Result<(), Error> {
        Reference::<f64>::check_len(self, len)
    }
}

/// A plan of whole numbers, which also fills `f64`.
pub trait Wholes: Reference<Self::Own> {
    /// The type of its numbers.
    type Own: Whole;
}

/// A whole number of 64 bits.
pub trait Whole: bytemuck::Pod + Default {
    /// The nearest `f64`.
    fn rounded(self) -> f64;
}

impl Whole for u64 {
    #[inline(always)]
    fn rounded(self) -> f64 {
        self as f64
    }
}

impl Whole for i64 {
    #[inline(always)]
    fn rounded(self) -> f64 {
        self as f64
    }
}

/// A plan of `u64` counts below 2^63, which also fills `i64` and `f64`.
pub trait Counts: Reference<u64> {}

impl<P: Counts> Wholes for P {
    type Own = u64;
}

#[diagnostic::do_not_recommend]
impl<P: Wholes> Reference<f64> for P {
    #[inline]
    fn layout(&self) -> Layout {
        Reference::<P::Own>::layout(self)
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        reference(self, call, words, out, P::Own::rounded)
    }

    #[inline]
    fn check_len(&self, len: usize) -> Result<(), Error> {
        Reference::<P::Own>::check_len(self, len)
    }

    #[inline]
    fn can_fail(&self) -> bool {
        Reference::<P::Own>::can_fail(self)
    }

    #[inline]
    fn cost(&self) -> usize {
        Reference::<P::Own>::cost(self)
    }

    fn terms(&self) -> u64 {
        Reference::<P::Own>::terms(self)
    }

    fn depth(&self) -> usize {
        Reference::<P::Own>::depth(self)
    }
}

#[diagnostic::do_not_recommend]
impl<P: Counts> Reference<i64> for P {
    #[inline]
    fn layout(&self) -> Layout {
        Reference::<u64>::layout(self)
    }

    #[inline]
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [i64]) -> Result<(), Error> {
        Reference::<u64>::reference(self, call, words, bytemuck::cast_slice_mut(out))
    }

    #[inline]
    fn check_len(&self, len: usize) -> Result<(), Error> {
        Reference::<u64>::check_len(self, len)
    }

    #[inline]
    fn can_fail(&self) -> bool {
        Reference::<u64>::can_fail(self)
    }

    #[inline]
    fn cost(&self) -> usize {
        Reference::<u64>::cost(self)
    }
}
