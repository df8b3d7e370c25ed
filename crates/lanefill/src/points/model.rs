//! Running a model's paths on points.

use std::ops::Range;

use lanefill_core_simd::kernel::points::{PointModel, Words};
use lanefill_parallel::Blocks;

use super::Points;
use super::element::{Buffer, PointElement};
use crate::Error;

/// Roughly how many times longer a path takes than a value of a simple kernel. It may take any time.
pub(super) const PATH_COST: usize = 1 << 14;

/// One thread's part of a fill.
struct Worker<'a> {
    model: &'a dyn PointModel,
    words: Words<'a>,
    room: Vec<f64>,
    doubles: Vec<f64>,
}

impl Worker<'_> {
    fn fill(&mut self, first: u64, out: Buffer<'_>) -> Result<(), Error> {
        match out {
            Buffer::Doubles(out) => self.model.run(&self.words, first, &mut self.room, out)?,
            Buffer::Singles(out) => {
                self.doubles.resize(out.len(), 0.0);
                self.model.run(&self.words, first, &mut self.room, &mut self.doubles)?;
                out.iter_mut().zip(&self.doubles).for_each(|(slot, &x)| *slot = x as f32);
            }
            Buffer::Integers(_) => unreachable!("a model's values are real, and the buffer has been checked"),
        }
        Ok(())
    }
}

/// Fills a buffer, which has been checked, with the rows of the paths of some points. There is at least one.
pub(super) fn fill<T: PointElement>(
    set: &Points,
    model: &dyn PointModel,
    points: Range<u64>,
    out: &mut [T],
    is_parallel: bool,
) -> Result<(), Error> {
    let columns = model.columns();
    // A block's inputs fit the second-level cache, unless that would leave too few paths to fill the vectors.
    let paths = ((1 << 15) / model.coordinates()?.max(1)).clamp(64, 512);
    let paths = paths.min((1 << 22) / columns).next_power_of_two() as u64;
    let start = |block: u64| block.saturating_mul(paths).clamp(points.start, points.end);
    let blocks = Blocks {
        words: u128::from(paths) * PATH_COST as u128,
        offset: &|block| (start(block) - points.start) * columns as u64,
        worker: &|_| {
            let words = Words::new(set.cpu, &set.design, set.key(0), set.dim);
            Worker { model, words, room: Vec::new(), doubles: Vec::new() }
        },
        block: &|worker, block, out| worker.fill(start(block), T::buffer(out)),
        merge: &|(), ()| (),
    };
    let all = points.start / paths..points.end.div_ceil(paths);
    if is_parallel { blocks.run(all, out) } else { blocks.run_here(all, out) }
}
