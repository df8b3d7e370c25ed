//! Running a source: at once if the fill is short, and otherwise in pieces, without the interpreter's lock.
//!
//! Extra threads live for one fill. A pool would be a little quicker to start, but its threads would be
//! missing after a fork.

use std::num::NonZero;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use lanefill::Generator;
use pyo3::prelude::*;

use crate::exit::guard_thread;
use crate::shared::Shared;
use crate::source::Source;

/// The most work that keeps the interpreter's lock, in values of cost 1.
pub const SHORT: usize = 1 << 13;
/// The work between two looks at the clock, and the least that is worth a thread.
const PIECE: usize = 1 << 16;
/// The most work that a thread takes at a time. It skips to the start of each share.
const SHARE: usize = 1 << 20;
/// More threads than this are never started, however many are asked for.
const MAX_THREADS: usize = 1024;

/// Runs Python's signal handlers now and then, from code that has released the interpreter.
pub struct Watch(Instant);

impl Watch {
    /// Getting the interpreter back can take several milliseconds.
    const INTERVAL: Duration = Duration::from_millis(50);

    pub fn start() -> Self {
        Self(Instant::now())
    }

    /// Fails with what a handler raises, such as `KeyboardInterrupt`.
    pub fn check(&mut self) -> PyResult<()> {
        if self.0.elapsed() >= Self::INTERVAL {
            // The check may also collect garbage, and so run any `__del__`.
            guard_thread();
            Python::try_attach(|py| py.check_signals()).transpose()?;
            self.0 = Instant::now();
        }
        Ok(())
    }
}

/// A buffer of whole draws, and how to fill it.
pub struct Fill<'a, T> {
    pub out: &'a mut [T],
    /// The values in a draw.
    pub dim: usize,
    /// `None` stands for all cores.
    pub threads: Option<NonZero<usize>>,
}

impl<T: Send + 'static> Fill<'_, T> {
    /// Fills the buffer. Even if a signal stops it, the generator ends up past all its draws.
    #[inline]
    pub fn run(self, py: Python<'_>, shared: &Shared, source: impl Source<T>) -> PyResult<()> {
        match self.out.len().saturating_mul(source.cost()) {
            0 => Ok(()),
            _ if !shared.gaps.is_empty() => self.by_lines(py, shared, &source),
            1..=SHORT => Ok(shared.with(py, |rng| source.fill(rng, 0, self.out))?),
            _ => self.run_long(py, shared, Arc::new(source)),
        }
    }

    fn run_long(self, py: Python<'_>, shared: &Shared, source: Arc<dyn Source<T>>) -> PyResult<()> {
        let (draws, skipper) = (self.out.len() / self.dim, source.clone());
        let (mut rng, ticket) = shared.claim(py, Box::new(move |rng| skipper.skip(rng, draws as u64)));
        let draws_in = |work: usize| (work / source.cost() / self.dim).max(1);
        let (piece, most) = (draws_in(PIECE), draws_in(SHARE));
        let threads = match (draws / piece, self.threads) {
            (0 | 1, _) => 1,
            (pieces, asked) => asked
                .or_else(|| thread::available_parallelism().ok())
                .map_or(1, |threads| threads.get().min(pieces).min(MAX_THREADS)),
        };
        if threads > 1 {
            let share = draws.div_ceil(4 * threads).clamp(piece, most);
            return py.detach(|| self.in_parallel(&rng, &*source, share, threads));
        }
        py.detach(|| self.in_order(&mut rng, &*source, piece))?;
        shared.redeem(py, ticket, rng);
        Ok(())
    }

    /// Fills the lines of one chunk of a lazy array. No other thread has its generator.
    fn by_lines(self, py: Python<'_>, shared: &Shared, source: &dyn Source<T>) -> PyResult<()> {
        let (mut rng, draws) =
            (shared.with(py, |rng| rng.clone()), self.out.len() / self.dim / shared.gaps.len());
        let lines = self.out.chunks_mut((draws * self.dim).max(1)).zip(&shared.gaps).enumerate();
        py.detach(|| {
            lines.into_iter().try_for_each(|(i, (line, &gap))| {
                source.skip(&mut rng, gap);
                source.fill(&mut rng, i * draws, line)
            })
        })?;
        shared.with(py, |own| *own = rng);
        Ok(())
    }

    fn in_order(self, rng: &mut Generator, source: &dyn Source<T>, piece: usize) -> PyResult<()> {
        let mut watch = Watch::start();
        self.out.chunks_mut(piece * self.dim).enumerate().try_for_each(|(i, part)| {
            watch.check()?;
            Ok(source.fill(rng, i * piece, part)?)
        })
    }

    fn in_parallel(
        self,
        start: &Generator,
        source: &dyn Source<T>,
        share: usize,
        threads: usize,
    ) -> PyResult<()> {
        let parts = Mutex::new(self.out.chunks_mut(share * self.dim).enumerate());
        let next = || parts.lock().unwrap_or_else(PoisonError::into_inner).next();
        // Only the calling thread can run signal handlers.
        let work = |mut watch: Option<Watch>| {
            let result = std::iter::from_fn(next).try_for_each(|(i, part)| {
                watch.as_mut().map_or(Ok(()), Watch::check)?;
                let mut rng = start.clone();
                source.skip(&mut rng, (i * share) as u64);
                PyResult::Ok(source.fill(&mut rng, i * share, part)?)
            });
            // After an error, this leaves the others nothing to start on.
            while next().is_some() {}
            result
        };
        thread::scope(|scope| {
            // If the system refuses a thread, the rest do its work.
            let spawn = |_| thread::Builder::new().spawn_scoped(scope, || work(None)).ok();
            let others: Vec<_> = (1..threads).map_while(spawn).collect();
            let own = work(Some(Watch::start()));
            own.and(
                others.into_iter().try_for_each(|other| {
                    other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
                }),
            )
        })
    }
}
