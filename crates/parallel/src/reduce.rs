//! Reductions over draws that are never stored.
//!
//! The batches, and the tree in which their results merge, depend on the count and the path length
//! alone. The sizes of batches and leaves below therefore fix the bits of a floating-point result, and must not change.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use lanefill_core_scalar::law::Layout;
use lanefill_core_scalar::{Error, ErrorKind};
use lanefill_core_simd::backend::UsualFloatMode;
use lanefill_core_simd::generator::Cursor;
use lanefill_core_simd::kernel::Kernel;

/// A batch is as many whole paths as fit in this many values, and at least one.
const BATCH: usize = 2048;
/// A leaf of the tree is this many batches, merged from left to right on one thread.
const LEAF: u64 = 64;
/// A model's draws are slow, and its kernel needs many at a time. Its batch is as many whole paths as fit in this many
/// draws and [`MODEL_VALUES`], and its leaf is one batch.
const MODEL_DRAWS: usize = 4096;
const MODEL_VALUES: usize = 1 << 20;
/// The most values in a path.
const MAX_PATH: usize = 1 << 28;

struct Job<'a, T, A> {
    start: &'a Cursor,
    law: &'a dyn Kernel<T>,
    /// The number of values in all, and in a full batch.
    total: u128,
    batch: usize,
    /// The most batches in a leaf.
    leaf: u64,
    map: &'a (dyn Fn(&mut [T]) -> A + Sync),
    merge: &'a (dyn Fn(A, A) -> A + Sync),
}

/// Maps batches of whole paths, each of `path_len` draws, and merges the results in order. The cursor
/// moves past all the draws, unless there is an error.
pub fn reduce<T: Copy + Default, A: Send>(
    cursor: &mut Cursor,
    law: &dyn Kernel<T>,
    (paths, path_len): (u64, usize),
    map: &(dyn Fn(&mut [T]) -> A + Sync),
    merge: &(dyn Fn(A, A) -> A + Sync),
) -> Result<A, Error> {
    let path = path_len.saturating_mul(law.layout().dim());
    if paths == 0 || !(1..=MAX_PATH).contains(&path) {
        let message =
            format!("a reduction needs at least 1 path, of 1 to {MAX_PATH} values; got {paths} of {path}");
        return Err(Error::new(ErrorKind::Length, message));
    }
    let (batch, leaf) = match law.layout() {
        Layout::Row(dim) => (dim.saturating_mul(MODEL_DRAWS).min(MODEL_VALUES), 1),
        _ => (BATCH, LEAF),
    };
    let total = u128::from(paths) * path as u128;
    let paths_per_batch = (batch / path).max(1);
    law.check_len(usize::try_from(total).unwrap_or(path))?;
    let job = Job { start: cursor, law, total, batch: paths_per_batch * path, leaf, map, merge };
    let result = job.tree(0, paths.div_ceil(paths_per_batch as u64))?;
    cursor.skip(law.layout(), total);
    Ok(result)
}

impl<T: Copy + Default, A: Send> Job<'_, T, A> {
    /// The merged result of some batches.
    fn tree(&self, first: u64, count: u64) -> Result<A, Error> {
        let _mode = UsualFloatMode::enter();
        if count <= self.leaf {
            return self.leaf(first, count);
        }
        let half = count.div_ceil(2 * self.leaf) * self.leaf;
        // Once the left half fails, a right half that has not started never does.
        let failed = AtomicBool::new(false);
        let (left, right) = rayon::join(
            || self.tree(first, half).inspect_err(|_| failed.store(true, Relaxed)),
            || (!failed.load(Relaxed)).then(|| self.tree(first + half, count - half)),
        );
        match (left?, right.transpose()?) {
            (left, Some(right)) => Ok((self.merge)(left, right)),
            (left, None) => Ok(left),
        }
    }

    fn leaf(&self, first: u64, count: u64) -> Result<A, Error> {
        let mut done = u128::from(first) * self.batch as u128;
        let mut cursor = self.start.clone();
        cursor.skip(self.law.layout(), done);
        let mut buffer = vec![T::default(); self.batch];
        let mut next = || {
            let batch = &mut buffer[..(self.total - done).min(self.batch as u128) as usize];
            cursor.fill(self.law, done as usize, batch)?;
            done += batch.len() as u128;
            Ok((self.map)(batch))
        };
        let first = next()?;
        (1..count).try_fold(first, |merged, _| Ok((self.merge)(merged, next()?)))
    }
}
