//! The handler removes the file itself, because after `abort` or a fault no other code will run.
//!
//! A signal that comes while the file is being created is put off until its name is known. The handler writes
//! `SIGNAL` and then reads `CREATING`, and the creator does the reverse, so one of them always sees the other.

#![allow(unsafe_code)]

use std::ffi::{CString, c_char, c_int};
use std::os::unix::ffi::OsStrExt;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicPtr};
use std::{io, mem, ptr};

use tempfile::NamedTempFile;

/// The path to remove, as a C string that is never freed, or null. A run writes at most one file.
static LITTER: AtomicPtr<c_char> = AtomicPtr::new(ptr::null_mut());
static CREATING: AtomicBool = AtomicBool::new(false);
/// The signal that has arrived, or 0.
static SIGNAL: AtomicI32 = AtomicI32::new(0);

/// Creates a file that a fatal signal will remove.
pub fn removing(create: impl FnOnce() -> io::Result<NamedTempFile>) -> io::Result<NamedTempFile> {
    debug_assert!(LITTER.load(SeqCst).is_null(), "only one file can be watched");
    CREATING.store(true, SeqCst);
    fatal_signals().for_each(catch);
    let created = create().and_then(|file| {
        LITTER.store(CString::new(file.path().as_os_str().as_bytes())?.into_raw(), SeqCst);
        Ok(file)
    });
    CREATING.store(false, SeqCst);
    unless_signalled(|| created)
}

/// Takes a step, unless a signal has arrived: then the process ends instead.
pub fn unless_signalled<R>(step: impl FnOnce() -> R) -> R {
    match SIGNAL.load(SeqCst) {
        0 => step(),
        signal => die(signal),
    }
}

/// The signals whose default action ends the process, real-time ones included.
#[cfg(target_os = "linux")]
fn fatal_signals() -> impl Iterator<Item = c_int> {
    use libc::{SIGCHLD, SIGCONT, SIGSTOP, SIGTSTP, SIGTTIN, SIGTTOU, SIGURG, SIGWINCH};
    let harmless = [SIGCHLD, SIGCONT, SIGSTOP, SIGTSTP, SIGTTIN, SIGTTOU, SIGURG, SIGWINCH];
    (1..=libc::SIGRTMAX()).filter(move |signal| !harmless.contains(signal))
}

/// The signals whose default action ends the process. Every Unix gives 1 to 15 to such signals.
#[cfg(not(target_os = "linux"))]
fn fatal_signals() -> impl Iterator<Item = c_int> {
    (1..=15).chain([libc::SIGUSR1, libc::SIGUSR2, libc::SIGXCPU, libc::SIGVTALRM, libc::SIGPROF])
}

/// Handles a signal, unless it is ignored (as under `nohup`), has a handler (as under a profiler) or cannot be
/// caught.
fn catch(signal: c_int) {
    // SAFETY: all zeros is a valid `sigaction`, the pointers are valid or null, and `handle` makes only
    // async-signal-safe calls.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        if libc::sigaction(signal, ptr::null(), &mut action) != 0 || action.sa_sigaction == libc::SIG_IGN {
            return;
        }
        // Rust's own handler of these two only words a stack overflow before the process dies.
        if action.sa_sigaction == libc::SIG_DFL || [libc::SIGSEGV, libc::SIGBUS].contains(&signal) {
            action.sa_sigaction = handle as extern "C" fn(c_int) as libc::sighandler_t;
            action.sa_flags = libc::SA_RESTART | libc::SA_ONSTACK | libc::SA_NODEFER;
            libc::sigaction(signal, &action, ptr::null_mut());
        }
    }
}

extern "C" fn handle(signal: c_int) {
    SIGNAL.store(signal, SeqCst);
    if !CREATING.load(SeqCst) {
        die(signal);
    }
}

fn die(signal: c_int) -> ! {
    let path = LITTER.load(SeqCst);
    // SAFETY: these calls are async-signal-safe, and a path that is not null is a C string that lives for ever.
    unsafe {
        if !path.is_null() {
            libc::unlink(path);
        }
        // Dying of the signal, rather than exiting, is what stops a shell's loop.
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
        // The first process of a container survives even that.
        libc::_exit(128 + signal)
    }
}
