//! The arrays of a line of paths. They stay where they are when paths change lanes.
//!
//! An index may be out of range in a path that runs a side of a branch which it does not keep. It reads any element.

use lanefill_core_simd::lines::{Lines, Packing, Slot};

/// One array of every path. An element of all paths is together, so that it moves to and from a line in vectors.
pub struct Elements {
    numbers: Vec<f64>,
    len: usize,
    /// The distance from one element to the next.
    stride: usize,
}

/// A whole number as an index, which is at most `last`. This takes fewer instructions than a cast that saturates.
#[inline(always)]
fn index_up_to(number: f64, last: usize) -> usize {
    const TWO_52: f64 = (1_u64 << 52) as f64;
    ((number + TWO_52).to_bits() as u32 as usize).min(last)
}

/// Sets a variable to the elements of a table at the indices in another.
pub fn look_up(table: &[f64], lines: &mut Lines, index: Slot, to: Slot, lanes: usize) {
    let Some(last) = table.len().checked_sub(1) else { return };
    let first = table[index_up_to(lines.at(index, 0), last)];
    match (index, to) {
        (_, Slot::Shared(to)) => lines.set_shared(to, first),
        (Slot::Shared(_), Slot::Line(to)) => lines.line_mut(to, lanes).fill(first),
        (Slot::Line(index), Slot::Line(to)) => {
            set_from_indices(lines, index, to, lanes, |_, index| table[index_up_to(index, last)]);
        }
    }
}

/// Sets each lane of a line to a function of the lane and of a line of indices, which may be the same line.
#[inline(always)]
fn set_from_indices(
    lines: &mut Lines,
    indices: usize,
    to: usize,
    lanes: usize,
    element: impl Fn(usize, f64) -> f64,
) {
    if indices != to {
        lines.copy(Slot::Line(indices), Slot::Line(to), 0..lanes);
    }
    for (lane, slot) in lines.line_mut(to, lanes).iter_mut().enumerate() {
        *slot = element(lane, *slot);
    }
}

impl Elements {
    /// Room for an array of `len` in each of `width` paths.
    pub fn new(len: usize, width: usize) -> Self {
        // The padding keeps one path's elements from evicting each other.
        let stride = if width.is_multiple_of(16) { width + 8 } else { width };
        Self { numbers: vec![0.0; len * stride], len, stride }
    }

    /// Sets the arrays of the first paths from a row for each.
    pub fn read_rows(&mut self, rows: &[f64]) {
        for (path, row) in rows.chunks_exact(self.len.max(1)).enumerate() {
            self.numbers[path..]
                .iter_mut()
                .step_by(self.stride)
                .zip(row)
                .for_each(|(slot, &value)| *slot = value);
        }
    }

    /// Writes the arrays of the first paths as a row for each.
    pub fn write_rows(&self, rows: &mut [f64]) {
        if self.len == 1 {
            return rows.copy_from_slice(&self.numbers[..rows.len()]);
        }
        for (path, row) in rows.chunks_exact_mut(self.len).enumerate() {
            row.iter_mut()
                .zip(self.numbers[path..].iter().step_by(self.stride))
                .for_each(|(slot, &value)| *slot = value);
        }
    }

    /// Sets a line to the running paths' elements at an index.
    pub fn load(&self, lines: &mut Lines, packing: &Packing, index: Slot, to: usize) {
        let Some(last) = self.len.checked_sub(1) else { return };
        let paths = packing.paths();
        match index {
            Slot::Shared(index) => {
                let element = &self.numbers[index_up_to(lines.shared(index), last) * self.stride..];
                let out = lines.line_mut(to, paths.len());
                if packing.is_in_order() {
                    return out.copy_from_slice(&element[..paths.len()]);
                }
                out.iter_mut().zip(paths).for_each(|(slot, &path)| *slot = element[path as usize]);
            }
            Slot::Line(indices) => set_from_indices(lines, indices, to, paths.len(), |lane, index| {
                self.numbers[index_up_to(index, last) * self.stride + paths[lane] as usize]
            }),
        }
    }

    /// Sets the running paths' elements at an index.
    pub fn store(&mut self, lines: &Lines, packing: &Packing, index: Slot, value: Slot) {
        let Some(last) = self.len.checked_sub(1) else { return };
        match index {
            Slot::Shared(index) => {
                self.set_element(lines, packing, index_up_to(lines.shared(index), last), value)
            }
            Slot::Line(indices) => {
                let indices = lines.line(indices, packing.running());
                for (lane, (&index, &path)) in indices.iter().zip(packing.paths()).enumerate() {
                    self.numbers[index_up_to(index, last) * self.stride + path as usize] =
                        lines.at(value, lane);
                }
            }
        }
    }

    /// Sets all the running paths' elements.
    pub fn fill(&mut self, lines: &Lines, packing: &Packing, value: Slot) {
        (0..self.len).for_each(|index| self.set_element(lines, packing, index, value));
    }

    fn set_element(&mut self, lines: &Lines, packing: &Packing, index: usize, value: Slot) {
        let paths = packing.paths();
        let element = &mut self.numbers[index * self.stride..];
        match (value, packing.is_in_order()) {
            (Slot::Shared(value), true) => element[..paths.len()].fill(lines.shared(value)),
            (Slot::Shared(value), false) => {
                let value = lines.shared(value);
                paths.iter().for_each(|&path| element[path as usize] = value);
            }
            (Slot::Line(values), true) => {
                element[..paths.len()].copy_from_slice(lines.line(values, paths.len()))
            }
            (Slot::Line(values), false) => {
                let values = lines.line(values, paths.len());
                paths.iter().zip(values).for_each(|(&path, &value)| element[path as usize] = value);
            }
        }
    }
}
