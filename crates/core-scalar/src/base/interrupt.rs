//! Stopping a long call from outside, as Ctrl-C does in Python.
//!
//! A front end runs the call through [`interruptible`], with a [`Watch`]. Every loop that can run long calls [`poll`].
//! When the watch says to stop, `poll` unwinds the stack as far as `interruptible`, so the functions between the two
//! need no error path for it. Without a watch, as in Rust and C programs, `poll` does nothing.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;

/// Decides whether a call is to stop. Every thread that works on the call asks it.
pub trait Watch: Send + Sync {
    /// Whether to stop now. Once that is so, it must stay so.
    fn should_stop(&self) -> bool;
}

/// The result of a call that was stopped.
#[derive(Debug)]
pub struct Interrupted;

thread_local! {
    static WATCH: RefCell<Option<Arc<dyn Watch>>> = const { RefCell::new(None) };
}

/// The watch of the call that this thread is working on.
pub fn current_watch() -> Option<Arc<dyn Watch>> {
    WATCH.try_with(|watch| watch.borrow().clone()).ok().flatten()
}

/// Ends the current call if its watch says so. Call it after every 10 µs to 100 ms of work.
#[inline(never)]
pub fn poll() {
    if current_watch().is_some_and(|watch| watch.should_stop()) {
        resume_unwind(Box::new(Interrupted));
    }
}

/// [`poll`] for a loop of very short steps, given the number of the step.
#[inline(always)]
pub fn poll_at_step(step: usize) {
    if step % (1 << 14) == (1 << 14) - 1 {
        poll();
    }
}

/// Runs a job that the watch can stop. Whatever the job was writing is then left half done.
pub fn interruptible<R>(watch: Option<Arc<dyn Watch>>, job: impl FnOnce() -> R) -> Result<R, Interrupted> {
    let outer_watch = WATCH.replace(watch);
    let outcome = catch_unwind(AssertUnwindSafe(job));
    WATCH.set(outer_watch);
    outcome.map_err(|payload| if payload.is::<Interrupted>() { Interrupted } else { resume_unwind(payload) })
}
