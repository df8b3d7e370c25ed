//! The generator's engine: a place in a stream, and the fills, draws and skips that move it.

mod fill;
mod saved;
mod words;

use lanefill_core_scalar::law::{Layout, MethodId};
use lanefill_core_scalar::stream::split_mix;
use words::WordStream;

use crate::backend::Cpu;

/// A group of words whose first value has been handed out, but not its second.
#[derive(Clone, Copy, Default)]
struct OpenGroup {
    /// The number of the [`MethodId`] that may finish it; 0 if no group is open.
    id: u8,
    words: [u64; 2],
}

/// A place in one stream of one seed.
#[derive(Clone)]
pub struct Cursor {
    words: WordStream,
    open: OpenGroup,
    spawned: u64,
    /// The children of Python's `seed_seq`. The engine only carries this number from one saved state to the next.
    sequence_children: u64,
}

impl Cursor {
    /// The start of a stream.
    pub fn new(seed: u64, stream: u64, cpu: Cpu) -> Self {
        Self {
            words: WordStream::new(seed, stream, 0, cpu),
            open: OpenGroup::default(),
            spawned: 0,
            sequence_children: 0,
        }
    }

    /// The seed and the stream id.
    pub fn identity(&self) -> (u64, u64) {
        self.words.identity
    }

    /// The position of the next unused word, modulo 2^64.
    pub fn position(&self) -> u64 {
        self.words.position()
    }

    /// The backend that computes the values.
    pub fn cpu(&self) -> Cpu {
        self.words.cpu
    }

    /// Changes the backend, which changes no value.
    pub fn set_cpu(&mut self, cpu: Cpu) {
        self.words.cpu = cpu;
    }

    /// The start of a stream whose seed and id are a hash of this one's, and of how many it has spawned.
    ///
    /// A hash rather than a jump: jumps commute, so a child's child could be its sibling, and the states
    /// of a family would be linearly related.
    pub fn spawn(&mut self) -> Self {
        let (mut seed, mut stream) = self.identity();
        let salt = split_mix(self.spawned, 0);
        for round in 0..2 {
            seed ^= split_mix(stream ^ salt, 2 * round);
            stream ^= split_mix(seed.wrapping_add(salt), 2 * round + 1);
        }
        self.spawned = self.spawned.wrapping_add(1);
        Self::new(seed, stream, self.cpu())
    }

    /// The next unused word.
    #[inline(always)]
    pub fn next_word(&mut self) -> u64 {
        self.open.id = 0;
        self.words.next()
    }

    /// Moves on by some words, from the next unused one.
    pub fn jump(&mut self, words: u128) {
        if words > 0 {
            self.open.id = 0;
            self.words.advance(words);
        }
    }

    /// Moves on to the start of a row of lanes, unless it is at one. Fills of whole runs then need no buffer.
    pub fn align(&mut self) {
        let (row, lane) = self.words.place(0);
        if self.words.buffered() > 0 {
            let (seed, stream) = self.identity();
            self.words = WordStream::new(seed, stream, row.wrapping_add((lane > 0).into()), self.cpu());
        }
        self.open.id = 0;
    }

    /// Moves on as if some values of a layout had been drawn.
    pub fn skip(&mut self, layout: Layout, mut values: u128) {
        if let Layout::Row(dim) = layout {
            return self.jump(values / dim as u128);
        }
        let Some(id) = layout.id().filter(|_| values > 0) else { return self.jump(values) };
        values -= u128::from(self.take_open(layout));
        let words = layout.group().0;
        self.jump(values / 2 * words as u128);
        if values % 2 == 1 {
            self.open_group(id.0, words);
        }
    }

    /// Closes the open group, and tells whether this layout may take its second value.
    #[inline(always)]
    fn take_open(&mut self, layout: Layout) -> bool {
        let open = std::mem::take(&mut self.open.id);
        layout.id().is_some_and(|id: MethodId| id.0 == open)
    }

    /// Reads a group of one or two words, and leaves it open.
    #[inline(always)]
    fn open_group(&mut self, id: u8, words: usize) {
        let first = self.words.next();
        self.open = OpenGroup { id, words: [first, if words == 2 { self.words.next() } else { 0 }] };
    }
}
