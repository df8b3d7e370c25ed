//! A pool of threads for a front end that is told how many to use.

use std::io;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use lanefill_core_scalar::base::interrupt::{self, Watch};
use rayon::{ThreadPool, ThreadPoolBuilder};

/// How often a waiting caller asks its watch whether to stop.
const WATCH_INTERVAL: Duration = Duration::from_millis(20);

/// A rayon pool that survives `fork`, and whose threads have ended once it is dropped.
pub struct Threads {
    /// It is `None` only while it is being dropped.
    pool: Option<ThreadPool>,
    workers: Vec<JoinHandle<()>>,
    /// The process that has the threads. A child of `fork` inherits this value, and none of them.
    process: u32,
}

impl Threads {
    /// Starts some threads. If the calling thread has a [`Watch`], that can stop their work too.
    pub fn start(count: usize) -> io::Result<Self> {
        let mut threads = Self { pool: None, workers: Vec::new(), process: std::process::id() };
        let builder = ThreadPoolBuilder::new().num_threads(count).spawn_handler(|worker| {
            let watch = interrupt::current_watch();
            let work = || _ = interrupt::interruptible(watch, || worker.run());
            threads.workers.push(thread::Builder::new().name("lanefill".into()).spawn(work)?);
            Ok(())
        });
        let refusal = |cause| io::Error::other(format!("cannot start {count} threads: {cause}"));
        threads.pool = Some(builder.build().map_err(refusal)?);
        Ok(threads)
    }

    /// Runs a job with these threads as rayon's current pool.
    pub fn run<R: Send>(&mut self, job: impl FnOnce() -> R + Send) -> io::Result<R> {
        if self.process != std::process::id() {
            *self = Self::start(self.workers.len())?;
        }
        Ok(match (&self.pool, interrupt::current_watch()) {
            (Some(pool), Some(watch)) => run_watched(pool, &*watch, job),
            (Some(pool), None) => pool.install(job),
            (None, _) => job(),
        })
    }
}

/// Runs a job in a pool, while the calling thread keeps asking the watch. Python's signals reach no other thread.
fn run_watched<R: Send>(pool: &ThreadPool, watch: &dyn Watch, job: impl FnOnce() -> R + Send) -> R {
    let mut result = None;
    let slot = &mut result;
    let (running, ended) = channel::<()>();
    pool.in_place_scope(|scope| {
        scope.spawn(move |_| {
            *slot = Some(job());
            drop(running);
        });
        while ended.recv_timeout(WATCH_INTERVAL) == Err(RecvTimeoutError::Timeout) {
            watch.should_stop();
        }
    });
    result.expect("a job that did not finish has unwound the scope")
}

/// Waits for the threads to end, so that a program may unload the library once it has freed its handles.
impl Drop for Threads {
    fn drop(&mut self) {
        let pool = self.pool.take();
        let workers = std::mem::take(&mut self.workers);
        if self.process != std::process::id() {
            // Their locks may have been held at the fork, and nobody is left to release them.
            return std::mem::forget((pool, workers));
        }
        drop(pool);
        workers.into_iter().for_each(|worker| drop(worker.join()));
    }
}
