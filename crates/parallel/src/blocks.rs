//! Work in numbered blocks, whose results merge in a tree that depends on their number alone.

use std::ops::Range;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use lanefill_core_scalar::Error;
use lanefill_core_scalar::base::interrupt;
use lanefill_core_simd::backend::UsualFloatMode;

/// The fewest words that are worth a thread and the jump to their start.
const MIN_WORDS: u128 = 1 << 17;

/// Does one block, given a worker that has done the one before, and the block's part of the output.
pub type OnBlock<'a, W, T, A> = dyn Fn(&mut W, u64, &mut [T]) -> Result<A, Error> + Sync + 'a;

/// A job in blocks. A worker of type `W` holds what a thread needs for a run of them.
pub struct Blocks<'a, W, T, A> {
    /// About how many words a block uses.
    pub words: u128,
    /// Where each block's part of the output starts.
    pub offset: &'a (dyn Fn(u64) -> u64 + Sync),
    /// Makes a worker that starts at a block.
    pub worker: &'a (dyn Fn(u64) -> W + Sync),
    /// Does a block.
    pub block: &'a OnBlock<'a, W, T, A>,
    /// Joins the results of two neighbouring runs, the earlier first.
    pub merge: &'a (dyn Fn(A, A) -> A + Sync),
}

impl<W, T: Send, A: Send> Blocks<'_, W, T, A> {
    /// The merged result of at least one block, or the error of the first that fails. `out` may be empty.
    pub fn run(&self, blocks: Range<u64>, out: &mut [T]) -> Result<A, Error> {
        let count = blocks.end - blocks.start;
        let least = self.fewest_for_a_thread();
        // The count comes first, since asking for the number of threads starts the global pool.
        let threads = if count > least { rayon::current_num_threads() as u64 } else { 1 };
        let grain = if threads == 1 { count } else { (count / (32 * threads)).max(least) };
        self.shared(blocks, out, grain, &AtomicU64::new(u64::MAX))
    }

    /// The most threads that [`Self::run`] can keep busy with this many blocks.
    pub fn useful_threads(&self, count: u64) -> u64 {
        count.div_ceil(self.fewest_for_a_thread())
    }

    fn fewest_for_a_thread(&self) -> u64 {
        MIN_WORDS.div_ceil(self.words) as u64
    }

    /// [`Self::run`] on the calling thread alone.
    pub fn run_here(&self, blocks: Range<u64>, out: &mut [T]) -> Result<A, Error> {
        self.shared(blocks, out, u64::MAX, &AtomicU64::new(u64::MAX))
    }

    /// The halves of a run: the greatest power of two that leaves a block, and the rest.
    fn halves<'o>(
        &self,
        Range { start, end }: Range<u64>,
        out: &'o mut [T],
    ) -> [(Range<u64>, &'o mut [T]); 2] {
        let middle = start + (1 << (end - start - 1).ilog2());
        let len = ((self.offset)(middle) - (self.offset)(start)).min(out.len() as u64);
        let (left, right) = out.split_at_mut(len as usize);
        [(start..middle, left), (middle..end, right)]
    }

    /// `failed` is the first block that is known to have failed.
    fn shared(&self, blocks: Range<u64>, out: &mut [T], grain: u64, failed: &AtomicU64) -> Result<A, Error> {
        let _mode = UsualFloatMode::enter();
        if blocks.end - blocks.start <= grain {
            return self.in_order(&mut (self.worker)(blocks.start), blocks, out, failed);
        }
        let [left, right] = self.halves(blocks, out);
        let (left, right) = rayon::join(
            || self.shared(left.0, left.1, grain, failed),
            || self.shared(right.0, right.1, grain, failed),
        );
        Ok((self.merge)(left?, right?))
    }

    fn in_order(
        &self,
        worker: &mut W,
        blocks: Range<u64>,
        out: &mut [T],
        failed: &AtomicU64,
    ) -> Result<A, Error> {
        if blocks.start > failed.load(Relaxed) {
            // The earlier block's error takes this one's place.
            return Err(Error::new(lanefill_core_scalar::ErrorKind::Function, "an earlier block has failed"));
        }
        if blocks.end - blocks.start == 1 {
            interrupt::poll();
            return (self.block)(worker, blocks.start, out)
                .inspect_err(|_| _ = failed.fetch_min(blocks.start, Relaxed));
        }
        let [left, right] = self.halves(blocks, out);
        let left = self.in_order(worker, left.0, left.1, failed)?;
        Ok((self.merge)(left, self.in_order(worker, right.0, right.1, failed)?))
    }
}
