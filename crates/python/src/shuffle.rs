//! Shuffling a plain array or list where it lies. The order is that of the general route in `_permute.py`.

use lanefill::{Bits, Generator};
use lanefill_core_scalar::laws::integers::index_below;
use numpy::PyUntypedArray;
use numpy::prelude::*;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::generator::GeneratorBase;
use crate::request::{data, is_writable};

/// The most items that are shuffled while holding the interpreter's lock.
const MOST: usize = 1 << 22;

/// The items that short lines are worked on at a time.
const BATCH: usize = 1024;
/// A line up to this long takes less time to shuffle than to set up for.
const SHORT_LINE: usize = 32;

/// [`Generator::shuffle`] on each line of `len` items, with one fill of words for many lines.
fn shuffle_short_lines<T>(rng: &mut Generator, items: &mut [T], len: usize) {
    let mut words = [0_u64; BATCH];
    for batch in items.chunks_mut(BATCH / len * len) {
        rng.fill(&Bits::new(), &mut words[..batch.len()]);
        for (line, words) in batch.chunks_exact_mut(len).zip(words.chunks_exact(len)) {
            for (place, &word) in words.iter().enumerate() {
                line.swap(place, place + index_below((len - place) as u64, word) as usize);
            }
        }
    }
}

/// Puts the items of `N` bytes in every line into the same order.
fn reorder_lines<const N: usize>(bytes: &mut [u8], order: &[usize]) {
    let len = order.len();
    let mut old = Vec::new();
    for batch in bytes.as_chunks_mut::<N>().0.chunks_mut(BATCH.next_multiple_of(len)) {
        batch.clone_into(&mut old);
        if len <= SHORT_LINE {
            // Going down the columns makes the inner loop the long one.
            for (column, &source) in order.iter().enumerate() {
                let lines = batch.chunks_exact_mut(len).zip(old.chunks_exact(len));
                lines.for_each(|(line, old)| line[column] = old[source]);
            }
            continue;
        }
        for (line, old) in batch.chunks_exact_mut(len).zip(old.chunks_exact(len)) {
            line.iter_mut().zip(order).for_each(|(item, &i)| *item = old[i]);
        }
    }
}

/// The array, if it is a plain row-major one that can be shuffled while holding the interpreter's lock.
fn plain_array<'a, 'py>(x: &'a Bound<'py, PyAny>) -> Option<&'a Bound<'py, PyUntypedArray>> {
    let array = x.cast_exact::<PyUntypedArray>().ok()?;
    let has_items = array.ndim() > 0 && (1..=MOST).contains(&array.len()) && array.dtype().itemsize() > 0;
    (has_items && array.is_c_contiguous() && is_writable(array)).then_some(array)
}

impl GeneratorBase {
    fn shuffle_lines<const N: usize>(&self, py: Python<'_>, bytes: &mut [u8], len: usize) {
        let items = bytes.as_chunks_mut::<N>().0;
        self.0.with(py, |rng| match len <= SHORT_LINE && items.len() >= BATCH {
            true => shuffle_short_lines(rng, items, len),
            false => items.chunks_mut(len).for_each(|line| rng.shuffle(line)),
        });
    }

    /// Shuffles each line of `len` items of `size` bytes.
    fn shuffle_bytes(&self, py: Python<'_>, bytes: &mut [u8], len: usize, size: usize) {
        match size {
            1 => self.shuffle_lines::<1>(py, bytes, len),
            2 => self.shuffle_lines::<2>(py, bytes, len),
            4 => self.shuffle_lines::<4>(py, bytes, len),
            8 => self.shuffle_lines::<8>(py, bytes, len),
            16 => self.shuffle_lines::<16>(py, bytes, len),
            _ => {
                for line in bytes.chunks_mut(len * size) {
                    let (mut order, old): (Vec<usize>, _) = ((0..len).collect(), line.to_vec());
                    self.0.with(py, |rng| rng.shuffle(&mut order));
                    line.chunks_mut(size)
                        .zip(order)
                        .for_each(|(item, i)| item.copy_from_slice(&old[i * size..][..size]));
                }
            }
        }
    }
}

#[pymethods]
impl GeneratorBase {
    /// Shuffles a plain list, or a plain row-major array along its first axis; or if `each_line`, every line along its
    /// last. It tells whether `x` was one of those.
    fn _shuffle_plain(&self, x: &Bound<'_, PyAny>, each_line: bool) -> PyResult<bool> {
        let py = x.py();
        if let Some(list) = x.cast_exact::<PyList>().ok().filter(|list| list.len() <= MOST) {
            let mut items: Vec<_> = list.iter().collect();
            self.0.with(py, |rng| rng.shuffle(&mut items));
            return items
                .into_iter()
                .enumerate()
                .try_for_each(|(i, item)| list.set_item(i, item))
                .map(|()| true);
        }
        let Some(array) = plain_array(x) else { return Ok(false) };
        let total = array.len() * array.dtype().itemsize();
        let len = array.shape()[if each_line { array.ndim() - 1 } else { 0 }];
        // SAFETY: the array is writable and contiguous, and no Python runs meanwhile. Whole items change places, so any
        // references among them keep their counts.
        let bytes = unsafe { std::slice::from_raw_parts_mut(data(array), total) };
        self.shuffle_bytes(py, bytes, len, if each_line { total / array.len() } else { total / len });
        Ok(true)
    }

    /// Shuffles a plain row-major array along an axis, if that is its last. It tells whether it did.
    fn _shuffle_columns(&self, x: &Bound<'_, PyAny>, axis: usize) -> bool {
        let Some(array) = plain_array(x) else { return false };
        let last = array.ndim() - 1;
        let size = array.dtype().itemsize();
        let reorder = match size {
            _ if axis != last => return false,
            1 => reorder_lines::<1>,
            2 => reorder_lines::<2>,
            4 => reorder_lines::<4>,
            8 => reorder_lines::<8>,
            16 => reorder_lines::<16>,
            _ => return false,
        };
        let mut order: Vec<usize> = (0..array.shape()[last]).collect();
        // SAFETY: as in `_shuffle_plain`.
        let bytes = unsafe { std::slice::from_raw_parts_mut(data(array), array.len() * size) };
        self.0.with(x.py(), |rng| rng.shuffle(&mut order));
        reorder(bytes, &order);
        true
    }
}
