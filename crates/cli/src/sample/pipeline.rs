//! Generating and encoding on many threads while one writes, in bounded memory.
//!
//! The draws are cut into chunks, which are dealt to the workers in turn. A worker skips to its chunk, fills
//! it, encodes it and queues the bytes. The calling thread empties the queues in the same turn, so the
//! output is that of one long fill.

use std::io::Write;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread;

use anyhow::{Result, anyhow};
use lanefill::{AnyLaw, Error, Sample};
use lanefill_parallel::paths_in_a_chunk;

use super::encode::{Format, Value};
use crate::options::Sampler;
use crate::progress::Progress;

/// The bytes for all the workers' buffers. Only a single row that is larger can take more.
const BUDGET: usize = 40 << 20;
/// The same for a model, whose kernel needs many rows at a time, and the most values in its chunk.
const MODEL_BUDGET: usize = 512 << 20;
const MAX_MODEL_CHUNK: usize = 1 << 19;
/// The bounds on the values that are encoded at a time. Fewer would not repay a skip and a thread's waking.
const MIN_PIECE: usize = 1 << 12;
const MAX_PIECE: usize = 1 << 17;
/// The byte buffers of a worker: it fills one while the other is written.
const BUFFERS: usize = 2;

/// How a run is divided.
pub struct Pipeline<'a> {
    sampler: &'a Sampler,
    format: Format,
    count: u64,
    workers: usize,
    /// The draws in a chunk.
    rows: usize,
    /// The most values in a byte buffer. A chunk is one such piece, unless it is one very long row or a model's.
    piece: usize,
}

/// The writer's ends of a worker's queues.
struct Queues {
    full: Receiver<Result<Vec<u8>, Error>>,
    empty: SyncSender<Vec<u8>>,
}

impl<'a> Pipeline<'a> {
    pub fn new(sampler: &'a Sampler, format: Format, count: u64) -> Self {
        let (dim, encoded) = (sampler.dim(), BUFFERS * format.max_width());
        let piece = (BUDGET / sampler.threads / (size_of::<f64>() + encoded)).clamp(MIN_PIECE, MAX_PIECE);
        let (rows, budget) = match sampler.is_model() {
            true => {
                (paths_in_a_chunk(count, sampler.threads).min(MAX_MODEL_CHUNK / dim).max(1), MODEL_BUDGET)
            }
            false => ((piece / dim).max(1), BUDGET),
        };
        // Besides its chunk, a fill holds the words of one row.
        let affordable = budget / ((rows + 1) * dim * size_of::<f64>() + piece * encoded);
        let chunks = usize::try_from(count.div_ceil(rows as u64)).unwrap_or(usize::MAX);
        Self {
            sampler,
            format,
            count,
            workers: sampler.threads.min(affordable.max(1)).min(chunks),
            rows,
            piece,
        }
    }

    /// The index of each chunk's first draw, and its number of draws.
    fn chunks(&self) -> impl Iterator<Item = (u64, usize)> {
        (0..self.count)
            .step_by(self.rows)
            .map(|first| (first, (self.count - first).min(self.rows as u64) as usize))
    }

    pub fn run<T: Value>(&self, writer: &mut dyn Write, progress: &Progress) -> Result<()>
    where
        AnyLaw: Sample<T>,
    {
        // Leaving the scope, by an error too, drops the queues, which ends the workers.
        thread::scope(|scope| {
            let start = |worker| {
                let (send_full, full) = sync_channel(BUFFERS);
                let (empty, receive_empty) = sync_channel(BUFFERS);
                (0..BUFFERS).try_for_each(|_| empty.send(Vec::new()))?;
                thread::Builder::new()
                    .spawn_scoped(scope, move || self.work::<T>(worker, &receive_empty, &send_full))
                    .map_err(|cause| anyhow!("cannot start {} threads: {cause}", self.workers))?;
                Ok(Queues { full, empty })
            };
            let queues = (0..self.workers).map(start).collect::<Result<Vec<_>>>()?;
            for ((_, rows), queues) in self.chunks().zip(queues.iter().cycle()) {
                for _ in 0..(rows * self.sampler.dim()).div_ceil(self.piece) {
                    let bytes = queues.full.recv()??;
                    writer.write_all(&bytes)?;
                    // A worker that has finished needs no buffer.
                    let _ = queues.empty.send(bytes);
                }
                progress.advance(rows as u64);
            }
            Ok(())
        })
    }

    /// Encodes one worker's chunks. It stops early, with `None`, if the writer has.
    fn work<T: Value>(
        &self,
        worker: usize,
        empty: &Receiver<Vec<u8>>,
        full: &SyncSender<Result<Vec<u8>, Error>>,
    ) -> Option<()>
    where
        AnyLaw: Sample<T>,
    {
        let (law, dim) = (&self.sampler.law, self.sampler.dim());
        let (mut generator, mut position, mut values) = (self.sampler.generator.clone(), 0, Vec::new());
        for (first, rows) in self.chunks().skip(worker).step_by(self.workers) {
            generator.skip_as::<T>(law, first - position);
            position = first + rows as u64;
            values.resize(rows * dim, T::default());
            let filled = match &self.sampler.points {
                Some(points) => T::fill_points(points, first, &mut values),
                // A model's error counts paths from the start of the run.
                None => generator.fill_part(law, (first as usize).wrapping_mul(dim), &mut values, false),
            };
            if let Err(error) = filled {
                return full.send(Err(error)).ok();
            }
            for (index, piece) in values.chunks(self.piece).enumerate() {
                let mut bytes = empty.recv().ok()?;
                bytes.clear();
                bytes.reserve_exact(piece.len() * self.format.max_width());
                self.format.encode(piece, index * self.piece % dim, dim, &mut bytes);
                full.send(Ok(bytes)).ok()?;
            }
        }
        Some(())
    }
}
