//! Removing the temporary file when a signal ends the process.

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
    for signal in fatal_signals() {
        flag::register_usize(signal, SIGNAL.clone(), signal as usize)?;
    }
    // Once this is caught, passing the limit on a file's size is an ordinary error.
    #[cfg(unix)]
    flag::register(consts::SIGXFSZ, Arc::default())?;
    // Polling works on Windows too, where nothing can wait for a signal.
    let poll = || {
        loop {
            thread::sleep(Duration::from_millis(20));
            drop(checkpoint());
        }
    };
    thread::Builder::new().spawn(poll).map(drop)
}

/// The signals that would end the process. Those that it was told to ignore, as by `nohup`, stay ignored.
#[cfg(unix)]
fn fatal_signals() -> Vec<c_int> {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask =
        status.lines().find_map(|line| u128::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    let bit = |signal: c_int| 1 << (signal - 1);
    // Where the system does not say, assume `nohup`: a stray file is better than a lost run.
    let ignored = mask.unwrap_or(bit(consts::SIGHUP));
    let signals = [consts::SIGHUP, consts::SIGINT, consts::SIGQUIT, consts::SIGTERM];
    signals.into_iter().filter(|&signal| ignored & bit(signal) == 0).collect()
}

#[cfg(not(unix))]
fn fatal_signals() -> Vec<c_int> {
    consts::TERM_SIGNALS.to_vec()
}
