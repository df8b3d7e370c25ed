//! A generator that Python's threads share.
//!
//! The lock is only ever held together with the interpreter's, and never across Python code. So no thread
//! waits for it, and no fork copies it locked. A long fill works on a copy of the generator, having
//! *claimed* its draws: whoever comes meanwhile skips them. If nobody does, the copy takes the generator's
//! place, and the skip is never paid for.

use std::sync::{Mutex, MutexGuard, PoisonError};

use lanefill::Generator;
use pyo3::Python;

type Skip = Box<dyn FnOnce(&mut Generator) + Send>;

/// Boxed, since Python's objects are less aligned than a generator's vectors.
pub struct Shared(Box<Mutex<State>>);

struct State {
    generator: Generator,
    /// Moves the generator past the latest claim, if that is still to be done.
    owed: Option<Skip>,
    claims: u64,
}

/// Names a claim.
pub struct Ticket(u64);

impl Shared {
    pub fn new(generator: Generator) -> Self {
        Self(Box::new(Mutex::new(State { generator, owed: None, claims: 0 })))
    }

    fn lock(&self, _attached: Python<'_>) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn settled(&self, py: Python<'_>) -> MutexGuard<'_, State> {
        let mut state = self.lock(py);
        if let Some(skip) = state.owed.take() {
            skip(&mut state.generator);
        }
        state
    }

    /// Runs a short job, which must not call Python.
    #[inline]
    pub fn with<R>(&self, py: Python<'_>, job: impl FnOnce(&mut Generator) -> R) -> R {
        job(&mut self.settled(py).generator)
    }

    /// Takes the draws that `skip` passes over, and returns a generator at the first of them.
    pub fn claim(&self, py: Python<'_>, skip: Skip) -> (Generator, Ticket) {
        let mut state = self.settled(py);
        state.owed = Some(skip);
        state.claims += 1;
        (state.generator.clone(), Ticket(state.claims))
    }

    /// Offers a generator that has made all the draws of a claim, in place of the skip.
    pub fn redeem(&self, py: Python<'_>, ticket: Ticket, generator: Generator) {
        let mut state = self.lock(py);
        if state.claims == ticket.0 && state.owed.take().is_some() {
            state.generator = generator;
        }
    }
}
