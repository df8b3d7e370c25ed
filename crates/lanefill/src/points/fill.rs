//! Filling buffers with points.

use std::ops::Range;

use lanefill_core_scalar::law::widen::narrow;
use lanefill_core_scalar::points::Design;
use lanefill_core_scalar::points::law::{Mapping, Marginal};
use lanefill_core_simd::kernel::points::{Words, invert_rows, join};
use lanefill_parallel::Blocks;

use super::element::{Buffer, PointElement};
use super::law::Form;
use super::{PointLaw, Points, model};
use crate::Error;

/// One thread's part of a fill.
struct Worker<'a> {
    points: &'a Points,
    law: &'a Mapping,
    words: Words<'a>,
    ranges: Vec<[f32; 2]>,
    normals: Vec<f64>,
    doubles: Vec<f64>,
}

impl Worker<'_> {
    fn is_unit(&self) -> bool {
        matches!(*self.law.marginals, [Marginal::Uniform(plan)] if plan.is_unit)
    }

    fn values(&mut self, rows: Range<u64>, out: &mut [f64]) -> Result<(), Error> {
        let (cpu, design, is_unit) = (self.points.cpu, &self.points.design, self.is_unit());
        let Some(joint) = &self.law.joint else {
            self.words.rows(rows.start, is_unit, out);
            return if is_unit { Ok(()) } else { invert_rows(cpu, design, self.law, out) };
        };
        self.normals.resize((rows.end - rows.start) as usize * self.points.dim, 0.0);
        self.words.rows(rows.start, false, &mut self.normals);
        invert_rows(cpu, design, self.law, &mut self.normals)?;
        join(cpu, joint, &mut self.normals, out)
    }

    fn fill(&mut self, rows: Range<u64>, out: Buffer<'_>) -> Result<(), Error> {
        let len = match out {
            Buffer::Doubles(out) => return self.values(rows, out),
            Buffer::Singles(ref out) => out.len(),
            Buffer::Integers(ref out) => out.len(),
        };
        let mut doubles = std::mem::take(&mut self.doubles);
        doubles.resize(len, 0.0);
        self.values(rows, &mut doubles)?;
        match out {
            Buffer::Singles(out) => self.round(&doubles, out),
            Buffer::Integers(out) => out.iter_mut().zip(&doubles).for_each(|(count, &x)| *count = x as i64),
            Buffer::Doubles(_) => {}
        }
        self.doubles = doubles;
        Ok(())
    }

    fn round(&mut self, values: &[f64], out: &mut [f32]) {
        if self.ranges.is_empty() {
            self.ranges = self.law.f32_ranges();
        }
        let pairs = out.iter_mut().zip(values);
        self.points.cpu.accelerate(
            #[inline(always)]
            || match (&self.ranges[..], &self.points.design) {
                (_, design) if self.is_unit() && design.is_unscrambled() => pairs.for_each(
                    #[inline(always)]
                    |(u, &x)| *u = ((x * 2.0 * GRID).floor() / (2.0 * GRID)) as f32,
                ),
                (_, Design::Latin(strata)) if self.is_unit() => pairs.for_each(
                    #[inline(always)]
                    |(u, &x)| *u = in_stratum(x, strata.count as f64),
                ),
                _ if self.is_unit() => pairs.for_each(
                    #[inline(always)]
                    |(u, &x)| *u = on_grid(x) as f32,
                ),
                (&[range], _) => pairs.for_each(
                    #[inline(always)]
                    |(slot, &x)| *slot = narrow(x, range),
                ),
                (ranges, _) => {
                    pairs.zip(ranges.iter().cycle()).for_each(|((slot, &x), &range)| *slot = narrow(x, range))
                }
            },
        );
    }
}

/// A unit uniform in `f32` is the middle of one of this many cells. So it is never 0 or 1, and 1 − u is another.
const GRID: f64 = (1 << 23) as f64;

#[inline(always)]
fn on_grid(u: f64) -> f64 {
    ((u * GRID).floor() + 0.5) / GRID
}

/// [`on_grid`], but one cell back if that has left the value's stratum.
#[inline(always)]
fn in_stratum(u: f64, count: f64) -> f32 {
    let strayed = if count < GRID { (on_grid(u) * count).floor() - (u * count).floor() } else { 0.0 };
    (on_grid(u) - strayed / GRID) as f32
}

impl Points {
    /// The number of values that a law gives for each point.
    ///
    /// # Errors
    /// If the law takes another number of coordinates.
    pub fn row_len(&self, law: &PointLaw) -> Result<usize, Error> {
        law.outline().row_len(self.dim)
    }

    /// Fills a buffer with the next points, a row each.
    ///
    /// # Errors
    /// If the law does not suit the points' dimension or the element type, the buffer is no whole number of rows, or
    /// too few points are left: then nothing is written. Or if one of your functions breaks its contract, or a
    /// model's path fails: the error's index is then the least such point's number. After any error, the set has not moved.
    pub fn fill<T: PointElement>(&mut self, law: &PointLaw, out: &mut [T]) -> Result<(), Error> {
        self.run(law, out, false)
    }

    /// [`fill`](Self::fill) on all the threads of the current rayon pool, with the same values.
    ///
    /// # Errors
    /// As [`fill`](Self::fill).
    pub fn par_fill<T: PointElement>(&mut self, law: &PointLaw, out: &mut [T]) -> Result<(), Error> {
        self.run(law, out, true)
    }

    fn run<T: PointElement>(
        &mut self,
        law: &PointLaw,
        out: &mut [T],
        is_parallel: bool,
    ) -> Result<(), Error> {
        let row = self.row_len(law)?;
        law.outline().check_buffer(self.dim, out)?;
        let (first, end) = (self.position, self.after((out.len() / row) as u64)?);
        match &law.0 {
            _ if out.is_empty() => {}
            Form::Quantiles(law) => self.fill_quantiles(law, first..end, out, is_parallel)?,
            Form::Model(law) => model::fill(self, &**law, first..end, out, is_parallel)?,
        }
        self.position = end;
        Ok(())
    }

    /// Fills a buffer, which has been checked, with the rows of some points. There is at least one.
    fn fill_quantiles<T: PointElement>(
        &self,
        law: &Mapping,
        Range { start: first, end }: Range<u64>,
        out: &mut [T],
        is_parallel: bool,
    ) -> Result<(), Error> {
        let row = out.len() / (end - first) as usize;
        // A block fits the first-level cache, unless a law works on its columns and needs them longer.
        let (widest, least) = (row.max(self.dim), if law.shape.is_some() { 64 } else { 1 });
        let rows = (2048 / widest).max(least.min((1 << 20) / widest)).next_power_of_two() as u64;
        let start = |block: u64| block.saturating_mul(rows).clamp(first, end);
        let blocks = Blocks {
            words: u128::from(rows) * widest as u128,
            offset: &|block| (start(block) - first) * row as u64,
            worker: &|_| {
                let words = Words::new(self.cpu, &self.design, self.key(0), self.dim);
                Worker {
                    points: self,
                    law,
                    words,
                    ranges: Vec::new(),
                    normals: Vec::new(),
                    doubles: Vec::new(),
                }
            },
            block: &|worker, block, out| worker.fill(start(block)..start(block + 1), T::buffer(out)),
            merge: &|(), ()| (),
        };
        let all = first / rows..end.div_ceil(rows);
        if is_parallel { blocks.run(all, out) } else { blocks.run_here(all, out) }
    }
}
