//! Signals that arrive while a file is being written.

use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command};
use std::time::{Duration, Instant};

use libc::*;
use tempfile::TempDir;

use crate::files::{assert_untouched, entries, folder_with_old_file, in_shell};

/// Runs that take for ever. Only the first writes as it goes.
const ENDLESS: [&[&str]; 3] = [
    &["sample", "normal", "--seed", "1", "-n", "1e19", "--threads", "1", "--backend", "scalar", "-o", "out"],
    &["plot", "normal", "--seed", "1", "-n", "1e15", "--threads", "1", "-o", "out"],
    &["bench", "uniform", "--time", "3600", "--svg", "out"],
];

/// A run that has made its temporary file. Dropping it kills it.
struct Run {
    child: Child,
    folder: TempDir,
}

impl Run {
    fn start(prelude: &str, args: &[&str]) -> Self {
        let folder = folder_with_old_file();
        let mut command = in_shell(&format!("ulimit -c 0\n{prelude}\nexec \"$@\""), args);
        let mut run = Self { child: command.current_dir(&folder).spawn().unwrap(), folder };
        wait_until(|| {
            assert_eq!(run.child.try_wait().unwrap(), None);
            entries(&run.folder) == 2
        });
        run
    }

    fn send(&self, signal: c_int) {
        let kill = format!("kill -{signal} {}", self.child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    fn assert_dies_cleanly_of(mut self, signal: c_int) {
        self.send(signal);
        wait_until(|| self.child.try_wait().unwrap().is_some());
        assert_eq!(self.child.wait().unwrap().signal(), Some(signal));
        assert_untouched(&self.folder);
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

fn wait_until(mut is_done: impl FnMut() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(60);
    while !is_done() {
        assert!(Instant::now() < deadline, "waited a minute in vain");
        std::thread::sleep(Duration::from_millis(1));
    }
}

/// A test that runs in the background, or under `nohup`, hands some signals down as ignored.
fn is_inherited_as_ignored(signal: c_int) -> bool {
    let script = format!("ulimit -c 0; kill -{signal} $$");
    Command::new("sh").args(["-c", &script]).status().unwrap().success()
}

#[test]
fn every_fatal_signal_leaves_the_old_file_alone() {
    let mut signals = vec![SIGTERM, SIGUSR1, SIGUSR2, SIGALRM, SIGVTALRM, SIGPROF, SIGXCPU];
    signals.extend([SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGSYS, SIGTRAP]);
    signals.extend([SIGHUP, SIGINT, SIGQUIT].into_iter().filter(|&signal| !is_inherited_as_ignored(signal)));
    #[cfg(target_os = "linux")]
    signals.extend([SIGIO, SIGPWR, SIGRTMIN(), SIGRTMAX()]);
    for signal in signals {
        Run::start("", ENDLESS[0]).assert_dies_cleanly_of(signal);
    }
}

#[test]
fn every_subcommand_cleans_up() {
    for args in ENDLESS {
        Run::start("", args).assert_dies_cleanly_of(SIGUSR1);
    }
}

#[test]
fn ignored_and_harmless_signals_change_nothing() {
    let mut run = Run::start("trap '' HUP INT USR1 ALRM", ENDLESS[1]);
    for signal in [SIGHUP, SIGINT, SIGUSR1, SIGALRM, SIGPIPE, SIGXFSZ, SIGCHLD, SIGCONT, SIGURG, SIGWINCH] {
        run.send(signal);
    }
    std::thread::sleep(Duration::from_millis(100));
    assert_eq!((run.child.try_wait().unwrap(), entries(&run.folder)), (None, 2));
    run.assert_dies_cleanly_of(SIGTERM);
}
