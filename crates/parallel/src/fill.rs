//! Parallel fills.

use lanefill_core_scalar::Error;
use lanefill_core_simd::backend::UsualFloatMode;
use lanefill_core_simd::generator::Cursor;
use lanefill_core_simd::kernel::{Kernel, whole_groups};
use rayon::prelude::*;

/// The fewest values in a chunk. Less work than this costs about as much as waking a thread.
const MIN_CHUNK: usize = 1 << 15;
/// Chunks for each thread, so that one which is held up does not hold up the rest.
const CHUNKS_PER_THREAD: usize = 16;

/// [`Cursor::fill`], on all of the current pool's threads. Of several errors, it returns the first chunk's.
pub fn par_fill<T: Copy + Default + Send>(
    cursor: &mut Cursor,
    law: &dyn Kernel<T>,
    element: usize,
    out: &mut [T],
) -> Result<(), Error> {
    let _mode = UsualFloatMode::enter();
    // The length comes first, since asking for the number of threads starts the global pool.
    if out.len() < 2 * MIN_CHUNK || rayon::current_num_threads() == 1 {
        return cursor.fill(law, element, out).map(drop);
    }
    let layout = law.layout();
    let share = out.len().div_ceil(CHUNKS_PER_THREAD * rayon::current_num_threads());
    let chunk = whole_groups(layout, share.next_multiple_of(MIN_CHUNK));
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
