//! The threads that one generator or point set fills on.

use std::num::NonZero;
use std::thread::{self, JoinHandle};

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::generator::LANEFILL_MAX_THREADS;
use crate::status::{Failure, Status};

/// `par_fill` keeps a shorter buffer on one thread, so it is not worth handing to the pool.
const PARALLEL_LEN: usize = 1 << 16;

pub struct Threads {
    /// It is `None` only while it is being dropped.
    pool: Option<ThreadPool>,
    workers: Vec<JoinHandle<()>>,
    /// The process that has the threads. A child of `fork` inherits this value, and none of them.
    process: u32,
}

impl Threads {
    /// Those that a caller asks for, unless that is the calling thread alone.
    pub fn asked(threads: usize) -> Result<Option<Self>, Failure> {
        let count = match threads {
            0 => thread::available_parallelism().map_or(1, NonZero::get).min(LANEFILL_MAX_THREADS),
            1..=LANEFILL_MAX_THREADS => threads,
            _ => {
                let message = format!("threads must be at most {LANEFILL_MAX_THREADS}, got {threads}");
                return Err(Failure(Status::LanefillErrorParameter, message));
            }
        };
        (count > 1).then(|| Self::start(count)).transpose()
    }

    /// A handle's threads, if a fill of `len` values is worth handing to them.
    pub fn for_fill(threads: &mut Option<Self>, len: usize) -> Option<&mut Self> {
        threads.as_mut().filter(|_| len >= PARALLEL_LEN)
    }

    fn start(count: usize) -> Result<Self, Failure> {
        let mut threads = Self { pool: None, workers: Vec::new(), process: std::process::id() };
        let builder = ThreadPoolBuilder::new().num_threads(count).spawn_handler(|worker| {
            threads.workers.push(thread::Builder::new().name("lanefill".into()).spawn(|| worker.run())?);
            Ok(())
        });
        let refusal =
            |cause| Failure(Status::LanefillErrorSystem, format!("cannot start {count} threads: {cause}"));
        threads.pool = Some(builder.build().map_err(refusal)?);
        Ok(threads)
    }

    /// Runs a job with these threads as rayon's current pool.
    pub fn run<R: Send>(&mut self, job: impl FnOnce() -> R + Send) -> Result<R, Failure> {
        if self.process != std::process::id() {
            *self = Self::start(self.workers.len())?;
        }
        Ok(match &self.pool {
            Some(pool) => pool.install(job),
            None => job(),
        })
    }
}

/// Waits for the threads to end, so that a program may unload the library once it has freed its handles.
impl Drop for Threads {
    fn drop(&mut self) {
        let (pool, workers) = (self.pool.take(), std::mem::take(&mut self.workers));
        if self.process != std::process::id() {
            // Their locks may have been held at the fork, and nobody is left to release them.
            return std::mem::forget((pool, workers));
        }
        drop(pool);
        workers.into_iter().for_each(|worker| drop(worker.join()));
    }
}
