//! Parallel fills.

use lanefill_core_scalar::Error;
use lanefill_core_scalar::law::Layout;
use lanefill_core_simd::backend::UsualFloatMode;
use lanefill_core_simd::generator::Cursor;
use lanefill_core_simd::kernel::{Kernel, whole_groups};
use rayon::prelude::*;

/// The fewest values in a chunk. Less work than this costs about as much as waking a thread.
const MIN_CHUNK: usize = 1 << 15;
/// Chunks for each thread, so that one which is held up does not hold up the rest.
const CHUNKS_PER_THREAD: usize = 16;

/// The fewest and the most paths of a model in a chunk.
const MIN_PATHS: usize = 128;
const MAX_PATHS: usize = 1 << 14;
/// A model's kernel is slower on fewer paths than this, so a chunk has fewer only if a thread would otherwise have none.
const EFFICIENT_PATHS: usize = 1024;

/// How many of a model's paths a thread should take at a time. Chunks may differ in cost, so each thread gets several.
pub fn paths_in_a_chunk(paths: u64, threads: usize) -> usize {
    let share = usize::try_from(paths.div_ceil(threads as u64)).unwrap_or(usize::MAX);
    let chunks = (share / EFFICIENT_PATHS).clamp(1, CHUNKS_PER_THREAD);
    share.div_ceil(chunks).clamp(MIN_PATHS, MAX_PATHS)
}

/// [`Cursor::fill`], on all of the current pool's threads. Of several errors, it returns the first chunk's.
pub fn par_fill<T: Copy + Default + Send>(
    cursor: &mut Cursor,
    law: &dyn Kernel<T>,
    element: usize,
    out: &mut [T],
) -> Result<(), Error> {
    let _mode = UsualFloatMode::enter();
    let layout = law.layout();
    let is_short = match layout {
        Layout::Row(dim) => out.len() / dim < 2 * MIN_PATHS,
        _ => out.len() < 2 * MIN_CHUNK,
    };
    // The length comes first, since asking for the number of threads starts the global pool.
    if is_short || rayon::current_num_threads() == 1 {
        return cursor.fill(law, element, out).map(drop);
    }
    let threads = rayon::current_num_threads();
    let chunk = match layout {
        Layout::Row(dim) => dim * paths_in_a_chunk((out.len() / dim) as u64, threads),
        _ => {
            whole_groups(layout, out.len().div_ceil(CHUNKS_PER_THREAD * threads).next_multiple_of(MIN_CHUNK))
        }
    };
    // Rayon would otherwise join the chunks into a few runs, which no idle thread can take over.
    let failure = out.par_chunks_mut(chunk).with_max_len(1).enumerate().find_map_first(|(i, part)| {
        let _mode = UsualFloatMode::enter();
        let mut own = cursor.clone();
        own.skip(layout, (i * chunk) as u128);
        own.fill(law, element + i * chunk, part).err()
    });
    cursor.skip(layout, out.len() as u128);
    failure.map_or(Ok(()), Err)
}
