//! Windows has no names for descriptors, no non-blocking standard output and no limit on a file's size.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::os::windows::io::AsHandle;

/// A second handle on standard output.
pub fn duplicate(number: i32) -> io::Result<File> {
    if number != super::STDOUT {
        return Err(ErrorKind::Unsupported.into());
    }
    io::stdout().as_handle().try_clone_to_owned().map(File::from)
}

pub fn wait_for_room(_: &File) -> io::Result<()> {
    Err(ErrorKind::WouldBlock.into())
}

pub fn close(_: File) -> io::Result<()> {
    Ok(())
}

pub fn report_size_limit() {}
