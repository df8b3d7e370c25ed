//! Where lines are kept.

use std::ops::Range;

use bytemuck::{cast_slice, cast_slice_mut};

use crate::backend::Cpu;

/// The number of lanes that a loop handles at a time: those of the longest vector of `f64`.
pub const CHUNK: usize = 16;

/// The lanes of one turn of a loop.
pub(super) type Chunk = [f64; CHUNK];

/// Where a variable is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slot {
    /// The number at this index, which is the same for all paths.
    Shared(usize),
    /// The line at this index.
    Line(usize),
}

/// The variables of some paths. A word is kept as the `f64` that has its bits.
pub struct Lines {
    pub(super) cpu: Cpu,
    /// From `first` on: a chunk of copies of each shared number, and then the lines.
    numbers: Vec<f64>,
    /// The index of the first number that starts a cache line.
    first: usize,
    shared: usize,
    /// The chunks from one line to the next.
    stride: usize,
}

impl Lines {
    /// Room for some shared numbers, and some lines of `width` lanes.
    #[inline]
    pub fn new(cpu: Cpu, shared: usize, lines: usize, width: usize) -> Self {
        // An odd stride keeps lines from being a multiple of 4,096 bytes apart, where they would evict each other.
        let stride = width.div_ceil(CHUNK) | 1;
        let numbers = vec![0.0_f64; (shared + lines * stride + 1) * CHUNK];
        let first = numbers.as_ptr().addr().wrapping_neg() % 64 / size_of::<f64>();
        Self { cpu, numbers, first, shared, stride }
    }

    #[inline(always)]
    pub(super) fn chunks(&mut self) -> &mut [Chunk] {
        self.numbers[self.first..].as_chunks_mut().0
    }

    /// The index of a slot's first chunk, and the step to its next.
    #[inline(always)]
    pub(super) fn locate(&self, slot: Slot) -> (usize, usize) {
        match slot {
            Slot::Shared(index) => (index, 0),
            Slot::Line(index) => (self.shared + index * self.stride, 1),
        }
    }

    #[inline(always)]
    fn range(&self, slot: Slot, lanes: usize) -> Range<usize> {
        let start = self.first + self.locate(slot).0 * CHUNK;
        start..start + lanes
    }

    /// The first lanes of a line.
    #[inline(always)]
    pub fn line(&self, line: usize, lanes: usize) -> &[f64] {
        &self.numbers[self.range(Slot::Line(line), lanes)]
    }

    /// [`Self::line`], to write to.
    #[inline(always)]
    pub fn line_mut(&mut self, line: usize, lanes: usize) -> &mut [f64] {
        let range = self.range(Slot::Line(line), lanes);
        &mut self.numbers[range]
    }

    /// The first lanes of a line of words.
    #[inline(always)]
    pub fn words(&self, line: usize, lanes: usize) -> &[u64] {
        cast_slice(self.line(line, lanes))
    }

    /// [`Self::words`], to write to.
    #[inline(always)]
    pub fn words_mut(&mut self, line: usize, lanes: usize) -> &mut [u64] {
        cast_slice_mut(self.line_mut(line, lanes))
    }

    /// The first lanes of two different lines.
    #[inline(always)]
    pub fn two_lines(&mut self, lines: [usize; 2], lanes: usize) -> [&mut [f64]; 2] {
        let ranges = lines.map(|line| self.range(Slot::Line(line), lanes));
        self.numbers.get_disjoint_mut(ranges).expect("the lines differ")
    }

    /// The shared number at an index.
    #[inline(always)]
    pub fn shared(&self, index: usize) -> f64 {
        self.numbers[self.first + index * CHUNK]
    }

    /// Sets the shared number at an index.
    #[inline(always)]
    pub fn set_shared(&mut self, index: usize, value: f64) {
        self.chunks()[index] = [value; CHUNK];
    }

    /// What a variable is in one lane.
    #[inline(always)]
    pub fn at(&self, slot: Slot, lane: usize) -> f64 {
        let (start, step) = self.locate(slot);
        self.numbers[self.first + start * CHUNK + lane * step]
    }

    /// Copies some lanes of one variable to another. Only a shared number can be copied to a shared number.
    #[inline]
    pub fn copy(&mut self, from: Slot, to: Slot, lanes: Range<usize>) {
        match (from, to) {
            (_, Slot::Shared(index)) => self.set_shared(index, self.at(from, 0)),
            (Slot::Shared(index), Slot::Line(line)) => {
                let value = self.shared(index);
                self.line_mut(line, lanes.end)[lanes.start..].fill(value);
            }
            (Slot::Line(_), Slot::Line(_)) => {
                let source = self.range(from, lanes.end);
                let target = self.range(to, lanes.end).start + lanes.start;
                self.numbers.copy_within(source.start + lanes.start..source.end, target);
            }
        }
    }
}
