//! NumPy's `bitgen_t`, through which its C code, `RandomState` and Numba take a generator's words one by one.
//!
//! They call without the interpreter's lock, and a lock for each word would cost several times what the word does. So
//! they read from a [window](crate::place) of words, and lock only to open the next.

use std::ffi::c_void;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use crate::place::{Place, WINDOW, Window};

/// What a `bitgen_t` points to.
pub struct Tap {
    pub window: Window,
    pub place: Arc<Place>,
    /// The lock that NumPy holds while it draws.
    pub lock: Py<PyAny>,
}

/// As in `numpy/random/bitgen.h`.
#[repr(C)]
struct BitGen {
    state: *const c_void,
    next_uint64: unsafe extern "C" fn(&Tap) -> u64,
    next_uint32: unsafe extern "C" fn(&Tap) -> u32,
    next_double: unsafe extern "C" fn(&Tap) -> f64,
    next_raw: unsafe extern "C" fn(&Tap) -> u64,
}

#[inline(always)]
extern "C" fn word(tap: &Tap) -> u64 {
    let next = tap.window.next.load(Relaxed);
    let Some(word) = tap.window.words.get(next) else { return tap.place.open(&tap.window) };
    tap.window.next.store(next + 1, Relaxed);
    word.load(Relaxed)
}

extern "C" fn top_half(tap: &Tap) -> u32 {
    (word(tap) >> 32) as u32
}

extern "C" fn unit(tap: &Tap) -> f64 {
    (word(tap) >> 11) as i64 as f64 * (f64::EPSILON / 2.0)
}

impl Tap {
    pub fn new(place: Arc<Place>, lock: Py<PyAny>) -> Box<Self> {
        Box::new(Self {
            window: Window { next: WINDOW.into(), words: [const { AtomicU64::new(0) }; WINDOW] },
            place,
            lock,
        })
    }

    /// Fills in the `bitgen_t` of a bit generator, which must keep this alive.
    pub fn connect(&self, capsule: &Bound<'_, PyCapsule>) -> PyResult<()> {
        let state = std::ptr::from_ref(self).cast();
        let functions =
            BitGen { state, next_uint64: word, next_uint32: top_half, next_double: unit, next_raw: word };
        // SAFETY: a capsule of that name points to a `bitgen_t`.
        capsule
            .pointer_checked(Some(c"BitGenerator"))
            .map(|pointer| unsafe { pointer.cast().write(functions) })
    }
}
