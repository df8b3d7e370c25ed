//! Running work that may take long: without the interpreter's lock, and so that Ctrl-C can stop it.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use lanefill_core_scalar::base::interrupt::{Watch, interruptible};
use lanefill_core_simd::backend::UsualFloatMode;
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;

use crate::exit::guard_thread;

/// The most work that keeps the interpreter's lock. A unit is one value of a simple kernel.
pub const SHORT: usize = 1 << 13;

/// How often signals are looked for. Getting the interpreter back can take several milliseconds.
const INTERVAL: Duration = Duration::from_millis(50);

/// Runs Python's signal handlers now and then, and stops the work once one raises.
struct Signals {
    /// Only the thread that made the call can run handlers.
    caller: ThreadId,
    last_look: Mutex<Instant>,
    is_stopped: AtomicBool,
    raised: Mutex<Option<PyErr>>,
}

impl Signals {
    fn look(&self) {
        let mut last_look = self.last_look.lock().unwrap_or_else(PoisonError::into_inner);
        if last_look.elapsed() < INTERVAL {
            return;
        }
        // The check may also collect garbage, and so run any `__del__`.
        guard_thread();
        // A handler may call lanefill, and that call must not ask this watch.
        if let Ok(Some(Err(error))) = interruptible(None, || Python::try_attach(|py| py.check_signals())) {
            *self.raised.lock().unwrap_or_else(PoisonError::into_inner) = Some(error);
            self.is_stopped.store(true, Relaxed);
        }
        *last_look = Instant::now();
    }
}

impl Watch for Signals {
    fn should_stop(&self) -> bool {
        if !self.is_stopped.load(Relaxed) && thread::current().id() == self.caller {
            self.look();
        }
        self.is_stopped.load(Relaxed)
    }
}

/// Runs a job while other Python threads run. It fails with what a signal handler raises, such as `KeyboardInterrupt`.
pub fn run<R: Send>(py: Python<'_>, job: impl FnOnce() -> R + Send) -> PyResult<R> {
    let signals = Arc::new(Signals {
        caller: thread::current().id(),
        last_look: Mutex::new(Instant::now()),
        is_stopped: AtomicBool::new(false),
        raised: Mutex::new(None),
    });
    let _mode = UsualFloatMode::enter();
    let outcome = py.detach(|| interruptible(Some(signals.clone()), job));
    // A handler may have raised just as the job ended.
    match signals.raised.lock().unwrap_or_else(PoisonError::into_inner).take() {
        Some(error) => Err(error),
        None => outcome.map_err(|_| PyKeyboardInterrupt::new_err(())),
    }
}

/// [`run`] if there is more than [`SHORT`] work, and otherwise at once.
#[inline]
pub fn run_if_long<R: Send>(py: Python<'_>, work: usize, job: impl FnOnce() -> R + Send) -> PyResult<R> {
    if work > SHORT {
        return run(py, job);
    }
    let _mode = UsualFloatMode::enter();
    Ok(job())
}
