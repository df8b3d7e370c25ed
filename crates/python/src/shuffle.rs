//! Shuffling a plain array or list where it lies. The order is that of the general route in `_permute.py`.

use numpy::PyUntypedArray;
use numpy::prelude::*;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::generator::GeneratorBase;
use crate::request::{data, is_writable};

/// The most items that are shuffled while holding the interpreter's lock.
const MOST: usize = 1 << 22;

impl GeneratorBase {
    fn shuffle_lines<const N: usize>(&self, py: Python<'_>, bytes: &mut [u8], len: usize) {
        self.0
            .with(py, |rng| bytes.as_chunks_mut::<N>().0.chunks_mut(len).for_each(|line| rng.shuffle(line)));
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
        let is_plain = |array: &&Bound<'_, PyUntypedArray>| {
            array.is_c_contiguous() && is_writable(array) && array.ndim() > 0
        };
        let Some(array) = x.cast_exact::<PyUntypedArray>().ok().filter(is_plain) else { return Ok(false) };
        let (total, len) = (
            array.len() * array.dtype().itemsize(),
            array.shape()[if each_line { array.ndim() - 1 } else { 0 }],
        );
        if total == 0 || array.len() > MOST {
            return Ok(false);
        }
        // SAFETY: the array is writable and contiguous, and no Python runs meanwhile. Whole items change places, so any
        // references among them keep their counts.
        let bytes = unsafe { std::slice::from_raw_parts_mut(data(array), total) };
        self.shuffle_bytes(py, bytes, len, if each_line { total / array.len() } else { total / len });
        Ok(true)
    }
}
