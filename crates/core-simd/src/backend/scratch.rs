//! Stack space for a block, of which only the part in use is initialised.

use std::mem::MaybeUninit;

use lanefill_core_scalar::law::BLOCK;

use super::MAX_LANES;

/// Room for a block and a vector more. Only one row of a very wide law of rows spills to the heap.
#[repr(C, align(64))]
pub(crate) struct Scratch<T> {
    stack: [MaybeUninit<T>; BLOCK + MAX_LANES],
    heap: Vec<T>,
}

impl<T: Copy + Default> Scratch<T> {
    #[inline(always)]
    pub fn new() -> Self {
        Self { stack: [const { MaybeUninit::uninit() }; BLOCK + MAX_LANES], heap: Vec::new() }
    }

    /// Some items, with no time spent on zeros first.
    #[inline(always)]
    pub fn collect(&mut self, items: impl ExactSizeIterator<Item = T>) -> &mut [T] {
        if items.len() > self.stack.len() {
            self.heap = items.collect();
            return &mut self.heap;
        }
        let mut len = 0;
        for (slot, item) in self.stack.iter_mut().zip(items) {
            slot.write(item);
            len += 1;
        }
        // SAFETY: the loop above initialised the first `len` elements.
        unsafe { std::slice::from_raw_parts_mut(self.stack.as_mut_ptr().cast(), len) }
    }

    /// `len` zeros.
    #[inline(always)]
    pub fn zeroed(&mut self, len: usize) -> &mut [T] {
        let Some(part) = self.stack.get_mut(..len) else {
            self.heap = vec![T::default(); len];
            return &mut self.heap;
        };
        part.fill(MaybeUninit::new(T::default()));
        // SAFETY: the line above initialised all `len` elements, and `MaybeUninit<T>` is laid out as `T`.
        unsafe { std::slice::from_raw_parts_mut(part.as_mut_ptr().cast(), len) }
    }
}
