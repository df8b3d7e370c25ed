//! A generator's place in its stream, behind a lock.
//!
//! Two things can put the true place apart from the generator's own:
//! - A long fill works on a copy of the generator, having *claimed* its draws. Whoever comes meanwhile skips them. If
//!   nobody does, the copy takes the generator's place, and the skip is never paid for.
//! - NumPy's C code reads from a *window* of words that the generator has already passed. What is left of the window is
//!   taken back when anything else draws.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::sync::{Mutex, MutexGuard, PoisonError};

use lanefill::{Bits, Generator};
use lanefill_core_scalar::law::Layout;

/// The words in a window.
pub const WINDOW: usize = 512;

/// Its fields are atomic only so that callers who take no lock cannot corrupt memory.
pub struct Window {
    /// The index of the next word. At [`WINDOW`] or past it, there is none.
    pub next: AtomicUsize,
    pub words: [AtomicU64; WINDOW],
}

/// Some draws of one law.
#[derive(Clone, Copy)]
pub struct Draws {
    pub layout: Layout,
    pub count: u64,
}

impl Draws {
    pub fn skip(self, generator: &mut Generator) {
        generator.skip_layout(self.layout, self.count);
    }
}

/// The lock is never held across Python code, and without the interpreter's only to open a window.
pub struct Place(Mutex<State>);

pub struct State {
    pub generator: Generator,
    /// The latest claim, if the generator has still to move past it.
    pub owed: Option<Draws>,
    /// The number of claims so far.
    pub claims: u64,
    /// The generator at the start of the window, as long as it has made nothing since the end of that.
    pub before_window: Option<Box<Generator>>,
}

impl Place {
    pub fn new(generator: Generator) -> Self {
        Self(Mutex::new(State { generator, owed: None, claims: 0, before_window: None }))
    }

    pub fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The state, with the generator past every claim.
    #[inline]
    pub fn settled(&self) -> MutexGuard<'_, State> {
        let mut state = self.lock();
        if let Some(draws) = state.owed.take() {
            draws.skip(&mut state.generator);
        }
        state
    }

    /// Fills a window with the next words, and takes the first.
    #[cold]
    pub fn open(&self, window: &Window) -> u64 {
        let state = &mut *self.settled();
        let before = state.before_window.get_or_insert_with(|| Box::new(state.generator.clone()));
        before.as_mut().clone_from(&state.generator);
        let mut words = [0; WINDOW];
        state.generator.fill(&Bits::new(), &mut words);
        window.words.iter().zip(words).for_each(|(slot, word)| slot.store(word, Relaxed));
        window.next.store(1, Relaxed);
        words[0]
    }
}
