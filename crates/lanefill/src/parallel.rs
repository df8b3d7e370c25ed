//! The generator's parallel fills and reductions.

use lanefill_parallel::{par_fill, reduce};

use crate::{Element, Error, Failure, Generator, Outcome, Sample};

impl Generator {
    /// [`fill`](Self::fill) on all the threads of the current rayon pool, with the same values and the same
    /// final state. A buffer of fewer than 65,536 values stays on the calling thread, as do fewer than 256 paths of a
    /// model.
    ///
    /// A child of `fork` has none of its parent's threads, so rayon's global pool hangs there if the parent has
    /// used it. In such a child, call this and the reductions inside `ThreadPool::install` of a new pool.
    pub fn par_fill<T: Element, L: Sample<T>>(&mut self, law: &L, out: &mut [T]) -> Outcome<L, ()> {
        L::Failure::outcome(self.try_par_fill(law, out))
    }

    /// [`par_fill`](Self::par_fill) with a `Result` for every law, which suits generic code.
    ///
    /// # Errors
    /// As [`try_fill`](Self::try_fill).
    pub fn try_par_fill<T: Element, L: Sample<T>>(&mut self, law: &L, out: &mut [T]) -> Result<(), Error> {
        self.guarded(law, out.len(), |cursor| par_fill(cursor, law.plan(), 0, out))
    }

    /// Fills the part of a longer buffer that starts at value number `first`. The caller has checked the whole length
    /// against the law, and puts the generator back after an error.
    #[doc(hidden)]
    pub fn fill_part<T: Element>(
        &mut self,
        law: &impl Sample<T>,
        first: usize,
        out: &mut [T],
        is_parallel: bool,
    ) -> Result<(), Error> {
        match is_parallel {
            true => par_fill(&mut self.0, law.plan(), first, out),
            false => self.0.fill(law.plan(), first, out).map(drop),
        }
    }

    /// Runs `map` over the next `count` draws in cache-sized batches, and joins the results with `merge`,
    /// on the current rayon pool and in constant memory. `map` may overwrite its batch, and is
    /// compiled for the backend, as by [`accelerate`](crate::accelerate).
    ///
    /// The batches and the order of the merges depend on `count` alone, so the result has the same bits
    /// on any number of threads. `merge` always gets the earlier draws' result first.
    ///
    /// ```
    /// use lanefill::prelude::*;
    ///
    /// let squares = |batch: &mut [f64]| {
    ///     batch.iter_mut().for_each(|z| *z *= *z);
    ///     Moments::of(batch)
    /// };
    /// let result = Generator::new(1).reduce(&Normal::default(), 1_000_000, squares, Moments::merge)?;
    /// assert!((result.mean() - 1.0).abs() < 5.0 * result.standard_error());
    /// # Ok::<(), lanefill::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `count` is 0, or as [`try_fill`](Self::try_fill). The generator then has not moved.
    pub fn reduce<T: Element, A: Send>(
        &mut self,
        law: &impl Sample<T>,
        count: u64,
        map: impl Fn(&mut [T]) -> A + Sync,
        merge: impl Fn(A, A) -> A + Sync,
    ) -> Result<A, Error> {
        self.reduce_paths(law, count, 1, map, merge)
    }

    /// [`reduce`](Self::reduce) over `paths` paths of `path_len` consecutive draws. A batch is one or more
    /// whole paths, end to end.
    ///
    /// # Errors
    /// If `paths` is 0, if a path is not 1 to 2^28 values long, or as [`try_fill`](Self::try_fill).
    pub fn reduce_paths<T: Element, A: Send>(
        &mut self,
        law: &impl Sample<T>,
        paths: u64,
        path_len: usize,
        map: impl Fn(&mut [T]) -> A + Sync,
        merge: impl Fn(A, A) -> A + Sync,
    ) -> Result<A, Error> {
        let cpu = self.0.cpu();
        let map = |batch: &mut [T]| {
            cpu.accelerate_on(
                batch,
                #[inline(always)]
                |batch| map(batch),
            )
        };
        reduce(&mut self.0, law.plan(), (paths, path_len), &map, &merge)
    }
}
