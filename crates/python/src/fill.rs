//! Running a source: at once if the fill is short, and otherwise in blocks, without the interpreter's lock.
//!
//! Extra threads live for one fill. A lasting pool would be a little quicker to start, but its threads would be
//! missing after a fork.

use std::num::NonZero;
use std::thread;

use lanefill::{Error, Generator};
use lanefill_core_scalar::base::interrupt;
use lanefill_parallel::{Blocks, Threads};
use pyo3::prelude::*;

use crate::error::Refusal;
use crate::long::{self, SHORT};
use crate::place::Draws;
use crate::shared::Shared;
use crate::source::Sampler;

/// The work in a block.
const BLOCK_WORK: usize = 1 << 16;
/// More threads than this are never started, however many are asked for.
const MAX_THREADS: usize = 1024;

/// A buffer of whole draws, and how to fill it.
pub struct Fill<'a, T> {
    pub out: &'a mut [T],
    /// The values in a draw.
    pub dim: usize,
    /// `None` stands for all cores.
    pub threads: Option<NonZero<usize>>,
}

impl<T: Send> Fill<'_, T> {
    /// Fills the buffer. If a signal stops it, the generator ends up past all its draws. If the law fails, the generator
    /// stays where it was, unless another thread has drawn since.
    pub fn run(self, py: Python<'_>, shared: &Shared, source: &dyn Sampler<T>) -> PyResult<()> {
        match self.out.len().saturating_mul(source.cost()) {
            0 => Ok(()),
            _ if !shared.gaps.is_empty() => self.by_lines(py, shared, source),
            1..=SHORT => Ok(shared.with(py, |rng| source.fill(rng, 0, self.out))?),
            _ => self.run_long(py, shared, source),
        }
    }

    fn run_long(self, py: Python<'_>, shared: &Shared, source: &dyn Sampler<T>) -> PyResult<()> {
        let draws = Draws { layout: source.layout(), count: (self.out.len() / self.dim) as u64 };
        let (start, ticket) = shared.claim(py, draws);
        match long::run(py, || self.in_blocks(&start, 0, source))? {
            Ok(end) => {
                shared.redeem(py, ticket, *end);
                Ok(())
            }
            Err(error) => {
                shared.give_back(py, start, draws);
                Err(Refusal::from(error).into())
            }
        }
    }

    /// Fills the lines of one chunk of a lazy array. No other thread has its generator.
    fn by_lines(self, py: Python<'_>, shared: &Shared, source: &dyn Sampler<T>) -> PyResult<()> {
        let mut rng = shared.with(py, |rng| rng.clone());
        let Self { out, dim, threads } = self;
        let draws = out.len() / dim / shared.gaps.len();
        let layout = source.layout();
        let is_short = (draws * dim).saturating_mul(source.cost()) <= BLOCK_WORK;
        let fill_lines = || {
            for (i, (line, &gap)) in out.chunks_mut((draws * dim).max(1)).zip(&shared.gaps).enumerate() {
                interrupt::poll();
                rng.skip_layout(layout, gap);
                match is_short {
                    true => source.fill(&mut rng, i * draws, line)?,
                    false => rng = *Fill { out: line, dim, threads }.in_blocks(&rng, i * draws, source)?,
                }
            }
            Ok::<(), Refusal>(())
        };
        long::run(py, fill_lines)??;
        shared.with(py, |own| *own = rng);
        Ok(())
    }

    /// Fills the buffer with the draws from number `first` on, and returns the generator after them.
    fn in_blocks(
        self,
        start: &Generator,
        first: usize,
        source: &dyn Sampler<T>,
    ) -> Result<Box<Generator>, Error> {
        let Self { out, dim, threads } = self;
        let draws = out.len() / dim;
        let work_of_draw = dim.saturating_mul(source.cost());
        let threads = match threads {
            _ if draws.saturating_mul(work_of_draw) < 2 * BLOCK_WORK => 1,
            Some(asked) => asked.get().min(MAX_THREADS),
            None => thread::available_parallelism().map_or(1, NonZero::get),
        };
        // A kernel is slow on fewer draws than this. One that takes long over them looks for Ctrl-C itself.
        let efficient = source.efficient_draws(dim).min((1 << 20) / dim);
        let least = if threads == 1 { efficient } else { efficient.min(draws / (4 * threads)) };
        let block_draws = (BLOCK_WORK / work_of_draw).max(least).max(1);
        let count = draws.div_ceil(block_draws) as u64;
        let layout = source.layout();
        let blocks = Blocks {
            words: block_draws as u128 * work_of_draw as u128,
            offset: &|block| block * (block_draws * dim) as u64,
            worker: &|block| {
                let mut rng = start.clone();
                rng.skip_layout(layout, block * block_draws as u64);
                rng
            },
            block: &|rng, block, out| {
                source.fill(rng, first + block as usize * block_draws, out)?;
                Ok((block + 1 == count).then(|| Box::new(rng.clone())))
            },
            merge: &|_, later| later,
        };
        let threads = blocks.useful_threads(count).min(threads as u64) as usize;
        // If the system refuses the threads, the calling one does the work.
        let pool = (threads > 1).then(|| Threads::start(threads).ok()).flatten();
        let end = match pool.and_then(|mut pool| pool.run(|| blocks.run(0..count, out)).ok()) {
            Some(end) => end,
            None => blocks.run_here(0..count, out),
        };
        Ok(end?.expect("the last block gives its generator"))
    }
}
