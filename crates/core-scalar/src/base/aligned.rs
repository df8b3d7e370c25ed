//! A buffer that starts on a cache line.

use std::ops::{Deref, DerefMut};

/// Vectors that straddle two lines take twice as long to store.
pub struct Aligned<T> {
    values: Vec<T>,
    start: usize,
    len: usize,
}

impl<T: Copy + Default> Aligned<T> {
    /// `len` zeros.
    pub fn new(len: usize) -> Self {
        let spare = 64 / size_of::<T>();
        let values = vec![T::default(); len + spare];
        Self { start: values.as_ptr().align_offset(64).min(spare), values, len }
    }
}

impl<T> Deref for Aligned<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.values[self.start..][..self.len]
    }
}

impl<T> DerefMut for Aligned<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.values[self.start..][..self.len]
    }
}
