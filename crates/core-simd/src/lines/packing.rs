//! Keeping the running paths in the first lanes.
//!
//! A path that leaves a block of code early *waits* at the block's end. The lanes hold, in order: the running paths,
//! those that wait for the innermost block, those that wait for the one around it, and so on. A path changes its lane
//! only by trading places with another, and never goes back, so a branch costs as much as its rarer side has paths.

use std::ops::Range;

use super::memory::Lines;

/// The lines that must follow paths as some of them leave.
#[derive(Clone, Debug, Default)]
pub struct Carried {
    /// Those that the leaving paths will read.
    pub leaving: Vec<usize>,
    /// Those that only the staying paths will.
    pub staying: Vec<usize>,
    /// Those that the leaving paths will read, or any that wait for a block on their way out.
    pub passing: Vec<usize>,
}

/// Which path is in each lane, and which are running.
pub struct Packing {
    running: usize,
    /// The number of paths that wait for the block at each depth, from the outermost.
    waiting: Vec<usize>,
    paths: Vec<u32>,
    is_in_order: bool,
    /// A bit for each running lane. [`Self::leave_marked`] reads them.
    pub marks: Vec<u64>,
    /// Lanes of leaving paths, each with that of the staying path that it trades with.
    trades: Vec<[u32; 2]>,
}

impl Packing {
    /// Room for `width` paths, in blocks nested this deep.
    #[inline]
    pub fn new(width: usize, depth: usize) -> Self {
        Self {
            running: 0,
            waiting: vec![0; depth],
            paths: (0..width as u32).collect(),
            is_in_order: true,
            marks: vec![0; width.div_ceil(64)],
            trades: vec![[0; 2]; width],
        }
    }

    /// Starts this many paths, each in the lane of its own number.
    #[inline]
    pub fn start(&mut self, paths: usize) {
        if !self.is_in_order {
            self.paths.iter_mut().zip(0..).for_each(|(path, lane)| *path = lane);
        }
        self.is_in_order = true;
        self.running = paths;
        self.waiting.fill(0);
    }

    /// The number of running paths.
    #[inline(always)]
    pub fn running(&self) -> usize {
        self.running
    }

    /// The path in each running lane.
    #[inline(always)]
    pub fn paths(&self) -> &[u32] {
        &self.paths[..self.running]
    }

    /// Whether each path is still in the lane of its own number.
    #[inline(always)]
    pub fn is_in_order(&self) -> bool {
        self.is_in_order
    }

    /// Lets the paths that wait for the block at a depth run again. No block inside it may have any.
    #[inline(always)]
    pub fn join(&mut self, depth: usize) {
        self.running += std::mem::take(&mut self.waiting[depth]);
    }

    /// Makes `count` running paths wait for the block at a depth: all, or else the marked. Returns their lanes.
    #[inline]
    pub fn leave_marked(
        &mut self,
        lines: &mut Lines,
        carried: &Carried,
        count: usize,
        depth: usize,
    ) -> Range<usize> {
        if count < self.running {
            self.move_marked_last(lines, carried, count);
        }
        self.running -= count;
        let mut first = self.running;
        for inner in (depth + 1..self.waiting.len()).rev() {
            let passed = self.waiting[inner];
            if passed > 0 {
                let lanes = first..first + count + passed;
                for &line in &carried.passing {
                    swap_ends(&mut lines.line_mut(line, lanes.end)[first..], count.min(passed));
                }
                swap_ends(&mut self.paths[lanes], count.min(passed));
                self.is_in_order = false;
                first += passed;
            }
        }
        self.waiting[depth] += count;
        first..first + count
    }

    #[inline]
    fn move_marked_last(&mut self, lines: &mut Lines, carried: &Carried, count: usize) {
        let staying = self.running - count;
        let len = list_lanes(&self.marks, 0, 0..staying, &mut self.trades, 0);
        if len == 0 {
            return;
        }
        list_lanes(&self.marks, u64::MAX, staying..self.running, &mut self.trades, 1);
        let trades = &self.trades[..len];
        for &line in &carried.leaving {
            let line = lines.line_mut(line, self.running);
            trades.iter().for_each(|&[early, late]| line.swap(early as usize, late as usize));
        }
        for &line in &carried.staying {
            let line = lines.line_mut(line, self.running);
            trades.iter().for_each(|&[early, late]| line[early as usize] = line[late as usize]);
        }
        trades.iter().for_each(|&[early, late]| self.paths.swap(early as usize, late as usize));
        self.is_in_order = false;
    }
}

/// Writes, to one side of the trades, the lanes in a range whose mark differs from `flip`. Returns their number.
#[inline(always)]
fn list_lanes(marks: &[u64], flip: u64, lanes: Range<usize>, trades: &mut [[u32; 2]], side: usize) -> usize {
    let mut len = 0;
    for (index, mark) in marks[..lanes.end.div_ceil(64)].iter().enumerate().skip(lanes.start / 64) {
        let first = 64 * index;
        let from_start = u64::MAX << lanes.start.saturating_sub(first);
        let before_end = u64::MAX >> (first + 64).saturating_sub(lanes.end);
        let mut bits = (mark ^ flip) & from_start & before_end;
        while bits != 0 {
            trades[len][side] = first as u32 + bits.trailing_zeros();
            len += 1;
            bits &= bits - 1;
        }
    }
    len
}

/// Swaps the first `count` elements with the last `count`.
#[inline(always)]
fn swap_ends<T>(elements: &mut [T], count: usize) {
    let (front, back) = elements.split_at_mut(elements.len() - count);
    front[..count].swap_with_slice(back);
}
