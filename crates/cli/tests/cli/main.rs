//! The `lanefill` binary, run as a user runs it.

#![forbid(unsafe_code)]

#[cfg(target_os = "linux")]
mod attributes;
mod bench;
mod check;
#[cfg(unix)]
mod descriptors;
#[cfg(unix)]
mod files;
mod habits;
mod models;
mod names;
mod plot;
mod points;
mod sample;
#[cfg(unix)]
mod signals;

use std::process::{Command, Output, Stdio};

const BINARY: &str = env!("CARGO_BIN_EXE_lanefill");

/// The binary with some arguments, free of the settings of whoever runs the tests.
fn lanefill(args: &[&str]) -> Command {
    isolated(BINARY, args)
}

fn isolated(program: &str, args: &[&str]) -> Command {
    let mut command = Command::new(program);
    command.args(args).stdin(Stdio::null());
    for variable in ["LANEFILL_BACKEND", "NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE"] {
        command.env_remove(variable);
    }
    command
}

/// The standard output of a run that must succeed with nothing on standard error.
fn bytes(args: &[&str]) -> Vec<u8> {
    let Output { status, stdout, stderr } = lanefill(args).output().unwrap();
    assert!(
        status.success() && stderr.is_empty(),
        "{args:?}: {status}: {}",
        String::from_utf8_lossy(&stderr)
    );
    stdout
}

fn text(args: &[&str]) -> String {
    String::from_utf8(bytes(args)).unwrap()
}

/// Requires status 2, no output, and one error that mentions `cause`.
fn assert_refused(command: &mut Command, cause: &str) {
    let Output { status, stdout, stderr } = command.output().unwrap();
    let message = String::from_utf8(stderr).unwrap();
    assert_eq!(status.code(), Some(2), "{command:?}: {message}");
    assert!(stdout.is_empty(), "{command:?}");
    assert!(message.starts_with("error: ") && message.contains(cause), "{command:?}: {message}");
    assert_eq!(message.matches("error: ").count(), 1, "{command:?}: {message}");
}
