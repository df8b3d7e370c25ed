//! Where a simulation's draws come from.

use std::ops::Range;

use lanefill_core_simd::backend::Cpu;
use lanefill_core_simd::generator::Cursor;

use super::BLOCK;
use super::column::{Column, Drawn, Number};
use super::draws::{Draws, Visit};
use crate::{Error, ErrorKind, Generator};

/// What feeds a simulation: a [`Generator`] or some [`Points`](crate::Points). Sealed.
pub trait Source<D: Draws<K>, K> {
    #[doc(hidden)]
    type Supply: Supply<D, K>;

    /// The supply of some paths, if they are within reach.
    #[doc(hidden)]
    fn supply(&self, draws: &D, paths: Range<u64>, steps: usize) -> Result<Self::Supply, Error>;

    /// Moves past the paths.
    #[doc(hidden)]
    fn finish(self, supply: Self::Supply);
}

/// The independent units of a simulation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Samples {
    Paths,
    /// Each even path and the next.
    Pairs,
    /// So many runs of all the paths.
    Replicates(u64),
}

/// The draws of one simulation, by blocks of paths.
pub trait Supply<D: Draws<K>, K>: Sync {
    /// What a thread keeps from one step and block to the next.
    type Reader;

    fn cpu(&self) -> Cpu;

    /// What is independent, and so gives a standard error.
    fn samples(&self) -> Result<Samples, Error> {
        Ok(Samples::Paths)
    }

    /// A reader that starts at a block of a replicate.
    fn reader(&self, replicate: u64, block: u64) -> Self::Reader;

    /// Puts a step's draws for some paths of one block at the start of the buffers. Steps and blocks come in order.
    fn read(
        &self,
        reader: &mut Self::Reader,
        draws: &D,
        at: (Range<u64>, usize),
        buffers: &mut D::Buffers,
    ) -> Result<(), Error>;
}

/// A stretch of a generator's stream: block by block, step by step and law by law, a fill for a block's paths.
pub struct Stretch {
    start: Cursor,
    block_words: u128,
    total_words: u128,
}

impl<D: Draws<K>, K> Source<D, K> for &mut Generator {
    type Supply = Stretch;

    fn supply(&self, draws: &D, paths: Range<u64>, steps: usize) -> Result<Stretch, Error> {
        let block_words = draws.words()? as u128 * steps as u128;
        let total_words =
            block_words.checked_mul(paths.end.div_ceil(BLOCK as u64).into()).ok_or_else(|| {
                Error::new(
                    ErrorKind::Length,
                    format!("{} paths of {steps} steps need more than 2^128 words", paths.end),
                )
            })?;
        let mut start = self.0.clone();
        start.align();
        Ok(Stretch { start, block_words, total_words })
    }

    fn finish(self, Stretch { start, total_words, .. }: Stretch) {
        self.0 = start;
        self.0.jump(total_words);
    }
}

impl<D: Draws<K>, K> Supply<D, K> for Stretch {
    type Reader = Cursor;

    fn cpu(&self) -> Cpu {
        self.start.cpu()
    }

    fn reader(&self, _: u64, block: u64) -> Cursor {
        let mut cursor = self.start.clone();
        cursor.jump(self.block_words * u128::from(block));
        cursor
    }

    fn read(
        &self,
        cursor: &mut Cursor,
        draws: &D,
        (paths, _): (Range<u64>, usize),
        buffers: &mut D::Buffers,
    ) -> Result<(), Error> {
        let (before, len) = ((paths.start % BLOCK as u64) as usize, (paths.end - paths.start) as usize);
        draws.visit(buffers, &mut Fills { cursor, before, len })?;
        if len < BLOCK && paths.end.is_multiple_of(BLOCK as u64) {
            cursor.align();
        }
        Ok(())
    }
}

/// Fills each column with `len` of a block's draws, and skips those `before` and after them.
struct Fills<'a> {
    cursor: &'a mut Cursor,
    before: usize,
    len: usize,
}

impl Visit for Fills<'_> {
    fn column<C: Column>(&mut self, column: &C, draws: &mut [Number<C>]) -> Result<(), Error> {
        let (law, dim) = (column.kernel(), C::Item::DIM);
        if self.len == BLOCK {
            return self.cursor.fill(law, 0, draws).map(drop);
        }
        self.cursor.skip(law.layout(), (self.before * dim) as u128);
        self.cursor.fill(law, 0, &mut draws[..self.len * dim])?;
        self.cursor.skip(law.layout(), ((BLOCK - self.before - self.len) * dim) as u128);
        Ok(())
    }
}
