//! The system calls on descriptors that the standard library lacks.

#![allow(unsafe_code)]

use std::ffi::c_int;
use std::fs::File;
use std::io::{self, ErrorKind};
use std::os::fd::{AsRawFd, BorrowedFd, IntoRawFd, RawFd};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

/// Which of descriptors 0, 1 and 2 were closed when the process started.
static WAS_CLOSED: [AtomicBool; 3] = [const { AtomicBool::new(false) }; 3];

/// Rust opens `/dev/null` on those before `main`, so only a constructor can tell `>&-` from `>/dev/null`.
// SAFETY: the section holds pointers to C functions, and this one needs nothing of Rust's runtime.
#[used]
#[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__mod_init_func"))]
#[cfg_attr(not(target_vendor = "apple"), unsafe(link_section = ".init_array"))]
static BEFORE_MAIN: extern "C" fn() = find_closed;

extern "C" fn find_closed() {
    for (number, closed) in (0..).zip(&WAS_CLOSED) {
        closed.store(flags(number).is_err(), Relaxed);
    }
}

fn checked(result: c_int) -> io::Result<c_int> {
    if result < 0 { Err(io::Error::last_os_error()) } else { Ok(result) }
}

fn flags(number: RawFd) -> io::Result<c_int> {
    // SAFETY: this reads no memory and changes nothing, whatever the number.
    checked(unsafe { libc::fcntl(number, libc::F_GETFL) })
}

/// A second handle on an inherited descriptor. It shares the first one's offset and its appending.
pub fn duplicate(number: RawFd) -> io::Result<File> {
    let was_closed = WAS_CLOSED.get(number as usize).is_some_and(|closed| closed.load(Relaxed));
    let refusal = |state| Err(io::Error::other(format!("descriptor {number} is {state}")));
    match flags(number).ok().filter(|_| !was_closed) {
        None => refusal("closed"),
        Some(flags) if flags & libc::O_ACCMODE == libc::O_RDONLY => refusal("not open for writing"),
        // SAFETY: it is open, as just seen, and nothing in this program closes an inherited descriptor.
        Some(_) => unsafe { BorrowedFd::borrow_raw(number) }.try_clone_to_owned().map(File::from),
    }
}

/// Blocks until a write would make progress or fail.
pub fn wait_for_room(file: &File) -> io::Result<()> {
    let mut wanted = libc::pollfd { fd: file.as_raw_fd(), events: libc::POLLOUT, revents: 0 };
    // SAFETY: the pointer is to one `pollfd`.
    checked(unsafe { libc::poll(&mut wanted, 1, -1) }).map(drop)
}

/// Closes a file. A network file system may report a failed write only now, and dropping would hide that.
pub fn close(file: File) -> io::Result<()> {
    // SAFETY: the file gives up its descriptor, so nothing else will use or close it.
    match checked(unsafe { libc::close(file.into_raw_fd()) }) {
        Err(error) if error.kind() != ErrorKind::Interrupted => Err(error),
        _ => Ok(()),
    }
}

/// Makes passing the limit on a file's size an ordinary error, and not a fatal signal.
pub fn report_size_limit() {
    // SAFETY: ignoring a signal runs no code.
    unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
}
