//! A generator that Python's threads, and NumPy's C code, share.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, MutexGuard, OnceLock};

use lanefill::Generator;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use crate::capsule::Tap;
use crate::edition::Edition;
use crate::exit::guard_thread;
use crate::place::{Draws, Place, State, WINDOW};

/// Its parts are on the heap, since Python's objects are less aligned than a generator's vectors. Clones share a place.
#[derive(Clone)]
pub struct Shared {
    place: Arc<Place>,
    tap: Arc<OnceLock<Box<Tap>>>,
    /// If there are any, a fill is so many lines of equal length, and skips this many draws before each.
    pub gaps: Vec<u64>,
    pub edition: Edition,
}

/// Names a claim.
pub struct Ticket(u64);

impl Shared {
    pub fn new(generator: Generator, gaps: Vec<u64>) -> Self {
        Self { place: Arc::new(Place::new(generator)), tap: Arc::default(), gaps, edition: Edition::First }
    }

    /// Has a bit generator's capsule draw from this generator.
    pub fn connect(&self, capsule: &Bound<'_, PyCapsule>, lock: Py<PyAny>) -> PyResult<()> {
        self.tap.get_or_init(|| Tap::new(self.place.clone(), lock)).connect(capsule)
    }

    /// Takes back what is left of the window, unless another thread holds NumPy's lock and so may be reading it.
    #[cold]
    fn close(&self, py: Python<'_>, tap: &Tap) {
        guard_thread();
        let lock = tap.lock.bind(py);
        if lock
            .call_method1(intern!(py, "acquire"), (false,))
            .and_then(|got| got.is_truthy())
            .unwrap_or(false)
        {
            let mut state = self.place.lock();
            let used = tap.window.next.swap(WINDOW, Relaxed);
            if let Some(before) = state.before_window.take().filter(|_| used < WINDOW) {
                state.generator = *before;
                state.generator.jump(used as u128);
            }
            drop(state);
            // Releasing a lock that this thread holds cannot fail.
            let _ = lock.call_method0(intern!(py, "release"));
        }
    }

    #[inline]
    fn settled(&self, py: Python<'_>) -> MutexGuard<'_, State> {
        if let Some(tap) = self.tap.get().filter(|tap| tap.window.next.load(Relaxed) < WINDOW) {
            self.close(py, tap);
        }
        let mut state = self.place.settled();
        state.before_window = None;
        state
    }

    /// Runs a short job, which must not call Python.
    #[inline]
    pub fn with<R>(&self, py: Python<'_>, job: impl FnOnce(&mut Generator) -> R) -> R {
        job(&mut self.settled(py).generator)
    }

    /// Puts another generator in this one's place. What is left of the window belongs to the old one, and is dropped.
    pub fn replace(&self, generator: Generator) {
        let mut state = self.place.lock();
        if let Some(tap) = self.tap.get() {
            tap.window.next.store(WINDOW, Relaxed);
        }
        *state = State { generator, owed: None, claims: state.claims + 1, before_window: None };
    }

    /// Undoes a claim that began at `start`, unless something else has been drawn since.
    #[cold]
    pub fn give_back(&self, py: Python<'_>, start: Generator, draws: Draws) {
        let mut end = start.clone();
        draws.skip(&mut end);
        self.with(py, |rng| {
            if *rng == end {
                *rng = start;
            }
        });
    }

    /// Takes some draws, and returns a generator at the first of them.
    pub fn claim(&self, py: Python<'_>, draws: Draws) -> (Generator, Ticket) {
        let mut state = self.settled(py);
        state.owed = Some(draws);
        state.claims += 1;
        (state.generator.clone(), Ticket(state.claims))
    }

    /// Offers a generator that has made all the draws of a claim, in place of the skip.
    pub fn redeem(&self, _attached: Python<'_>, ticket: Ticket, generator: Generator) {
        let mut state = self.place.lock();
        if state.claims == ticket.0 && state.owed.take().is_some() {
            state.generator = generator;
        }
    }
}
