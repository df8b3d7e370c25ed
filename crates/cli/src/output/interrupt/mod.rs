//! Removing the temporary file when a signal ends the process.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

pub use system::{removing, unless_signalled};
