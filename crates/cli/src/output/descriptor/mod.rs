//! Writing to a descriptor that the process was given, with every failure reported.
//!
//! `std::io::Stdout` will not do: it takes a write to a closed or read-only descriptor for a success.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

use std::fs::File;
use std::io::{self, ErrorKind, Write};

pub use system::{close, duplicate, report_size_limit};

pub const STDOUT: i32 = 1;

/// A writer that waits for room, since whoever shares a descriptor may have made it non-blocking.
pub struct Patient<'a>(pub &'a File);

impl Write for Patient<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        loop {
            match self.0.write(bytes) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => system::wait_for_room(self.0)?,
                result => return result,
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
