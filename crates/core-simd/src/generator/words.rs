//! The words of a stream, with a small buffer for requests that are not whole rows.

use lanefill_core_scalar::stream::{LANES, LaneState, Stride};

use crate::backend::{Cpu, Vectors};
use crate::drive::{RUN, fill_rows};

/// The number of words in the buffer.
pub const BUFFER: usize = 4 * RUN;

#[derive(Clone)]
pub struct WordStream {
    lanes: LaneState,
    buffer: [u64; BUFFER],
    /// The index of the first unused word in the buffer.
    unused: usize,
    /// The number of rows that the lanes have produced.
    rows: u128,
    stride: Stride,
    /// The seed and the stream id.
    pub identity: (u64, u64),
    pub cpu: Cpu,
}

impl WordStream {
    pub fn new(seed: u64, stream: u64, rows: u128, cpu: Cpu) -> Self {
        Self {
            lanes: cpu.accelerate(
                #[inline(always)]
                || LaneState::new(seed, stream, rows),
            ),
            buffer: [0; BUFFER],
            unused: BUFFER,
            rows,
            stride: Stride::default(),
            identity: (seed, stream),
            cpu,
        }
    }

    /// The number of words waiting in the buffer.
    #[inline(always)]
    pub fn buffered(&self) -> usize {
        BUFFER - self.unused
    }

    /// The row and lane of the word `back` places before the next one.
    pub fn place(&self, back: usize) -> (u128, usize) {
        let behind = self.buffered() + back;
        (self.rows.wrapping_sub(behind.div_ceil(LANES) as u128), behind.wrapping_neg() % LANES)
    }

    /// The position of the next word, modulo 2^64.
    #[inline(always)]
    pub fn position(&self) -> u64 {
        (self.rows as u64).wrapping_mul(LANES as u64).wrapping_sub(self.buffered() as u64)
    }

    fn generate(cpu: Cpu, lanes: &mut LaneState, out: &mut [u64]) {
        match cpu {
            Cpu::Scalar => lanes.fill_rows(out),
            _ => fill_rows(cpu, lanes, out),
        }
    }

    #[inline(always)]
    fn refill(&mut self) {
        self.next_rows();
        // Outside the call, this lets a loop of draws keep the index in a register.
        self.unused = 0;
    }

    #[cold]
    #[inline(never)]
    fn next_rows(&mut self) {
        Self::generate(self.cpu, &mut self.lanes, &mut self.buffer);
        let has_ended = !self.can_lend(BUFFER);
        self.rows = self.rows.wrapping_add((BUFFER / LANES) as u128);
        if has_ended {
            self.lanes = Self::new(self.identity.0, self.identity.1, 0, self.cpu).lanes;
            Self::generate(
                self.cpu,
                &mut self.lanes,
                &mut self.buffer[BUFFER - LANES * self.rows as usize..],
            );
        }
    }

    #[inline(always)]
    pub fn next(&mut self) -> u64 {
        if self.unused >= BUFFER {
            self.refill();
        }
        let index = self.unused;
        self.unused = index + 1;
        self.buffer[index]
    }

    /// The next `len` words, if the buffer can hand them out in one piece.
    #[inline(always)]
    pub fn take(&mut self, len: usize) -> Option<&[u64]> {
        if self.buffered() == 0 && len <= BUFFER {
            self.refill();
        }
        let words = self.buffer.get(self.unused..self.unused + len)?;
        self.unused += len;
        Some(words)
    }

    /// Whether the lanes can make `len` more words before the stream starts over.
    #[inline(always)]
    pub fn can_lend(&self, len: usize) -> bool {
        self.rows.checked_add((len / LANES) as u128).is_some()
    }

    /// The lanes, for a caller who will step them through `len` words. They must [have those](Self::can_lend), and the
    /// buffer must be empty.
    #[inline(always)]
    pub fn lend(&mut self, len: usize) -> &mut LaneState {
        self.rows = self.rows.wrapping_add((len / LANES) as u128);
        &mut self.lanes
    }

    /// Copies the next words out.
    pub fn read(&mut self, out: &mut [u64]) {
        let (head, rest) = out.split_at_mut(self.buffered().min(out.len()));
        head.copy_from_slice(&self.buffer[self.unused..][..head.len()]);
        self.unused += head.len();
        let direct = if self.can_lend(rest.len()) { rest.len() / BUFFER * BUFFER } else { 0 };
        let (rows, tail) = rest.split_at_mut(direct);
        if !rows.is_empty() {
            Self::generate(self.cpu, self.lend(rows.len()), rows);
        }
        for part in tail.chunks_mut(BUFFER) {
            self.refill();
            part.copy_from_slice(&self.buffer[..part.len()]);
            self.unused = part.len();
        }
    }

    /// Moves on by some words, in logarithmic time. After 2^131 words a stream starts over.
    pub fn advance(&mut self, words: u128) {
        let Some(beyond) = words.checked_sub(self.buffered() as u128) else {
            self.unused += words as usize;
            return;
        };
        let (rows, lane) = (beyond / LANES as u128, beyond as usize % LANES);
        let (total, wrapped) = self.rows.overflowing_add(rows);
        match self.cpu {
            _ if wrapped => *self = Self::new(self.identity.0, self.identity.1, total, self.cpu),
            Cpu::Scalar => self.lanes.advance::<u64>(rows, &mut self.stride),
            cpu => simd!(cpu, [S], self.lanes.advance::<<S as Vectors>::Lanes>(rows, &mut self.stride)),
        }
        (self.rows, self.unused) = (total, BUFFER);
        if lane > 0 {
            self.refill();
            self.unused = lane;
        }
    }
}
