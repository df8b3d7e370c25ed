//! Statuses and their messages, and the guard that keeps panics out of C.

use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

use lanefill::{Error, ErrorKind};
use lanefill_core_simd::backend::UsualFloatMode;

/// How a call ended. Later releases may add errors, so compare with `LANEFILL_OK`.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(clippy::enum_variant_names)]
pub enum Status {
    /// Success.
    LanefillOk = 0,
    /// A pointer is null or misaligned.
    LanefillErrorPointer = 1,
    /// A parameter is outside its valid range, or a model's path has failed.
    LanefillErrorParameter = 2,
    /// A buffer's length does not fit.
    LanefillErrorLength = 3,
    /// The law does not yield this element type.
    LanefillErrorElementType = 4,
    /// A law's text, or a model's source, cannot be read.
    LanefillErrorText = 5,
    /// A table's or a model's file cannot be read.
    LanefillErrorFile = 6,
    /// A saved state is damaged or of a newer format.
    LanefillErrorState = 7,
    /// A backend is unknown, or this processor lacks it.
    LanefillErrorBackend = 8,
    /// The operating system refused entropy, a thread or memory.
    LanefillErrorSystem = 9,
    /// A bug in lanefill. Please report the message.
    LanefillErrorInternal = 10,
}

/// Why a call failed.
pub struct Failure(pub Status, pub String);

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let status = match error.kind() {
            ErrorKind::Parameter | ErrorKind::Function => Status::LanefillErrorParameter,
            ErrorKind::Length => Status::LanefillErrorLength,
            ErrorKind::ElementType => Status::LanefillErrorElementType,
            ErrorKind::Text => Status::LanefillErrorText,
            ErrorKind::File => Status::LanefillErrorFile,
            ErrorKind::State => Status::LanefillErrorState,
            ErrorKind::Backend => Status::LanefillErrorBackend,
            ErrorKind::Entropy => Status::LanefillErrorSystem,
            _ => Status::LanefillErrorInternal,
        };
        Self(status, error.to_string())
    }
}

thread_local! {
    static MESSAGE: RefCell<CString> = RefCell::default();
}

/// Runs the body of an exported function, in the default floating-point mode.
#[inline(always)]
pub fn guard(body: impl FnOnce() -> Result<(), Failure>) -> Status {
    let _mode = UsualFloatMode::enter();
    match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(())) => Status::LanefillOk,
        Ok(Err(failure)) => record(failure),
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
            record(Failure(Status::LanefillErrorInternal, format!("a bug in lanefill: {text}")))
        }
    }
}

#[cold]
fn record(Failure(status, message): Failure) -> Status {
    let message = CString::new(message.replace('\0', " ")).unwrap_or_default();
    // A thread that is ending has no storage left, and gets the status alone.
    let _ = MESSAGE.try_with(|last| last.replace(message));
    status
}

/// Why this thread's last failed call failed, in UTF-8, or "" if none has. It is never NULL, and lasts
/// until the thread's next failure or its end.
#[unsafe(no_mangle)]
pub extern "C" fn lanefill_last_error() -> *const c_char {
    MESSAGE.try_with(|last| last.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status_and_this_threads_message() {
        assert_eq!(guard(|| panic!("odd\0{}", 7)), Status::LanefillErrorInternal);
        let message = || MESSAGE.with_borrow(CString::clone);
        assert_eq!(message().as_c_str(), c"a bug in lanefill: odd 7");
        assert!(std::thread::spawn(message).join().unwrap().is_empty());
    }
}
