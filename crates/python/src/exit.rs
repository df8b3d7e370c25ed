//! Letting the interpreter exit while a daemon thread is inside one of our calls.
//!
//! Before 3.14, CPython ends such a thread with `pthread_exit` when it next asks for the interpreter's lock.
//! That can happen within almost any call of Python or NumPy, even a release of a reference. In glibc,
//! `pthread_exit` unwinds the stack, and the process aborts when that reaches a frame of Rust's. The C libraries
//! of macOS and Windows, and musl, do not unwind.
//!
//! So the thread gets a clean-up handler, which runs before any frame is unwound and puts the thread to sleep
//! until the process ends. That is what 3.14 does to every daemon thread, and what PyO3 does where it takes the
//! lock itself.

/// Makes this thread safe to end from now on. Call it before anything that may run Python's or NumPy's code.
///
/// Reading a parameter and making a request do so, unless they are given only plain numbers.
#[inline]
pub fn guard_thread() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    glibc::install_handler();
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod glibc {
    use std::ffi::{c_int, c_void};
    use std::ptr::{null, null_mut};
    use std::time::Duration;

    type Routine = extern "C" fn(*mut c_void);

    /// `struct _pthread_cleanup_buffer` of `<pthread.h>`: an entry in a thread's list of handlers.
    #[repr(C)]
    struct Handler {
        routine: Routine,
        argument: *mut c_void,
        cancel_type: c_int,
        previous: *const Handler,
    }

    // SAFETY: the one shared value has null pointers, and nothing writes to it.
    unsafe impl Sync for Handler {}

    unsafe extern "C" {
        /// Fills in an entry, and makes it the head of the list.
        fn _pthread_cleanup_push(entry: *mut Handler, routine: Routine, argument: *mut c_void);
        /// Makes an entry's `previous` the head of the list.
        fn _pthread_cleanup_pop(entry: *mut Handler, execute: c_int);
    }

    /// The last entry of every guarded thread's list.
    ///
    /// glibc runs a handler once the unwinding has passed the entry's address. One outside the thread's stack
    /// counts as passed from the start.
    static LAST: Handler =
        Handler { routine: sleep_if_finalizing, argument: null_mut(), cancel_type: 0, previous: null() };

    /// A thread that ends for another reason goes on ending.
    extern "C" fn sleep_if_finalizing(_: *mut c_void) {
        // SAFETY: this may be called at any time, without the interpreter's lock.
        if unsafe { pyo3::ffi::Py_IsInitialized() } == 0 {
            loop {
                std::thread::sleep(Duration::MAX);
            }
        }
    }

    /// Puts `LAST` into this thread's list, if that is empty. It does not remember having done so, since a
    /// `longjmp` in another library empties the list again.
    #[inline]
    pub fn install_handler() {
        let mut probe = Handler { ..LAST };
        // SAFETY: `probe` leaves the list before it goes out of scope. `LAST` lives as long as the process,
        // since Python never unloads an extension, and glibc only reads the entries that it did not push.
        unsafe {
            _pthread_cleanup_push(&raw mut probe, LAST.routine, null_mut());
            if probe.previous.is_null() {
                probe.previous = &raw const LAST;
            }
            _pthread_cleanup_pop(&raw mut probe, 0);
        }
    }
}
