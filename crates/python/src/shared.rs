//! A generator that Python's threads share.
//!
//! The lock is never held across Python code, and without the interpreter's only to open a [window](crate::capsule).
//! A long fill works on a copy of the generator, having *claimed* its draws: whoever comes meanwhile skips them. If
//! nobody does, the copy takes the generator's place, and the skip is never paid for.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use lanefill::{Bits, Generator};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use crate::capsule::{Tap, WINDOW, Window};
use crate::exit::guard_thread;

type Skip = Box<dyn FnOnce(&mut Generator) + Send>;

/// Its parts are on the heap, since Python's objects are less aligned than a generator's vectors.
pub struct Shared {
    inner: Arc<Inner>,
    tap: OnceLock<Box<Tap>>,
    /// If there are any, a fill is so many lines of equal length, and skips this many draws before each.
    pub gaps: Vec<u64>,
}

pub struct Inner(Mutex<State>);

struct State {
    generator: Generator,
    /// Moves the generator past the latest claim, if that is still to be done.
    owed: Option<Skip>,
    claims: u64,
    /// The generator at the start of the window, as long as it has made nothing since the end of that.
    before_window: Option<Box<Generator>>,
}

/// Names a claim.
pub struct Ticket(u64);

impl Inner {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    #[inline]
    fn settled(&self) -> MutexGuard<'_, State> {
        let mut state = self.lock();
        if let Some(skip) = state.owed.take() {
            skip(&mut state.generator);
        }
        state
    }

    /// Fills a window with the next words, and takes the first.
    #[cold]
    pub fn open(&self, window: &Window) -> u64 {
        let (state, mut words) = (&mut *self.settled(), [0; WINDOW]);
        state
            .before_window
            .get_or_insert_with(|| Box::new(state.generator.clone()))
            .as_mut()
            .clone_from(&state.generator);
        state.generator.fill(&Bits::new(), &mut words);
        window.words.iter().zip(words).for_each(|(slot, word)| slot.store(word, Relaxed));
        window.next.store(1, Relaxed);
        words[0]
    }
}

impl Shared {
    pub fn new(generator: Generator, gaps: Vec<u64>) -> Self {
        let state = State { generator, owed: None, claims: 0, before_window: None };
        Self { inner: Arc::new(Inner(Mutex::new(state))), tap: OnceLock::new(), gaps }
    }

    /// Has a bit generator's capsule draw from this generator.
    pub fn connect(&self, capsule: &Bound<'_, PyCapsule>, lock: Py<PyAny>) -> PyResult<()> {
        self.tap.get_or_init(|| Tap::new(self.inner.clone(), lock)).connect(capsule)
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
            let mut state = self.inner.lock();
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
        let mut state = self.inner.settled();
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
        let mut state = self.inner.lock();
        if let Some(tap) = self.tap.get() {
            tap.window.next.store(WINDOW, Relaxed);
        }
        *state = State { generator, owed: None, claims: state.claims + 1, before_window: None };
    }

    /// Takes the draws that `skip` passes over, and returns a generator at the first of them.
    pub fn claim(&self, py: Python<'_>, skip: Skip) -> (Generator, Ticket) {
        let mut state = self.settled(py);
        state.owed = Some(skip);
        state.claims += 1;
        (state.generator.clone(), Ticket(state.claims))
    }

    /// Offers a generator that has made all the draws of a claim, in place of the skip.
    pub fn redeem(&self, _attached: Python<'_>, ticket: Ticket, generator: Generator) {
        let mut state = self.inner.lock();
        if state.claims == ticket.0 && state.owed.take().is_some() {
            state.generator = generator;
        }
    }
}
