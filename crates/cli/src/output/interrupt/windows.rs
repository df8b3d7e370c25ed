//! A handler notes the signal, and a thread that polls removes the file.

use std::ffi::c_int;
use std::path::PathBuf;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{fs, io, process, thread};

use signal_hook::{consts, flag, low_level};
use tempfile::NamedTempFile;

/// The files to remove. Holding the lock keeps a signal from acting.
static LITTER: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
/// The signal that has arrived, or 0.
static SIGNAL: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// Creates a file that a fatal signal will remove.
pub fn removing(create: impl FnOnce() -> io::Result<NamedTempFile>) -> io::Result<NamedTempFile> {
    let mut litter = checkpoint();
    if litter.is_empty() {
        watch()?;
    }
    create().inspect(|file| litter.push(file.path().to_owned()))
}

/// Takes a step, unless a signal has arrived: then the process ends instead.
pub fn unless_signalled<R>(step: impl FnOnce() -> R) -> R {
    let _held = checkpoint();
    step()
}

fn checkpoint() -> MutexGuard<'static, Vec<PathBuf>> {
    let litter = LITTER.lock().unwrap_or_else(PoisonError::into_inner);
    let signal = SIGNAL.load(SeqCst) as c_int;
    if signal != 0 {
        for path in litter.iter() {
            let _ = fs::remove_file(path);
        }
        // Dying of the signal, rather than exiting, is what stops a shell's loop.
        let _ = low_level::emulate_default_handler(signal);
        process::exit(128 + signal);
    }
    litter
}

fn watch() -> io::Result<()> {
    for &signal in consts::TERM_SIGNALS {
        flag::register_usize(signal, SIGNAL.clone(), signal as usize)?;
    }
    // Nothing can wait for a signal on Windows.
    let poll = || {
        loop {
            thread::sleep(Duration::from_millis(20));
            drop(checkpoint());
        }
    };
    thread::Builder::new().spawn(poll).map(drop)
}
