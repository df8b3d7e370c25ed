//! From C's pointers to references, with every check that can be made.
//!
//! Each function requires that a pointer which is aligned and not null be valid for its use, for `'a`.

use std::borrow::Cow;
use std::ffi::{CStr, c_char};
use std::ops::Range;

use crate::status::{Failure, Status, guard};

#[inline(always)]
fn check<T>(pointer: *const T, name: &str) -> Result<(), Failure> {
    #[cold]
    fn refusal(name: &str, is_null: bool) -> Failure {
        let problem = if is_null { "a null pointer" } else { "not aligned for its type" };
        Failure(Status::LanefillErrorPointer, format!("`{name}` is {problem}"))
    }
    if pointer.is_null() || !pointer.is_aligned() { Err(refusal(name, pointer.is_null())) } else { Ok(()) }
}

/// Catches a negative length that was converted to `size_t`.
#[inline(always)]
fn check_buffer<T>(pointer: *const T, len: usize, name: &str) -> Result<(), Failure> {
    if len > isize::MAX as usize / size_of::<T>() {
        return Err(Failure(Status::LanefillErrorLength, format!("`{name}` cannot have {len} elements")));
    }
    check(pointer, name)
}

#[inline(always)]
pub unsafe fn shared<'a, T>(pointer: *const T, name: &str) -> Result<&'a T, Failure> {
    // SAFETY: it is aligned and not null, so the caller vouches for it.
    check(pointer, name).map(|()| unsafe { &*pointer })
}

#[inline(always)]
pub unsafe fn unique<'a, T>(pointer: *mut T, name: &str) -> Result<&'a mut T, Failure> {
    // SAFETY: it is aligned and not null, so the caller vouches for it.
    check(pointer, name).map(|()| unsafe { &mut *pointer })
}

pub unsafe fn store<T>(pointer: *mut T, name: &str, value: T) -> Result<(), Failure> {
    // SAFETY: it is aligned and not null, so the caller vouches for it.
    check(pointer, name).map(|()| unsafe { pointer.write(value) })
}

pub unsafe fn input<'a, T>(pointer: *const T, len: usize, name: &str) -> Result<&'a [T], Failure> {
    if len == 0 {
        return Ok(&[]);
    }
    // SAFETY: it is aligned, not null and of a possible size, so the caller vouches for it.
    check_buffer(pointer, len, name).map(|()| unsafe { std::slice::from_raw_parts(pointer, len) })
}

#[inline(always)]
pub unsafe fn output<'a, T>(pointer: *mut T, len: usize, name: &str) -> Result<&'a mut [T], Failure> {
    if len == 0 {
        return Ok(&mut []);
    }
    // SAFETY: as in `input`. The elements are plain numbers, which a fill writes before it reads them.
    check_buffer(pointer, len, name).map(|()| unsafe { std::slice::from_raw_parts_mut(pointer, len) })
}

/// The addresses of a buffer.
pub fn addresses<T>(pointer: *mut T, len: usize) -> Range<usize> {
    pointer.addr()..pointer.addr().saturating_add(len.saturating_mul(size_of::<T>()))
}

/// The values, or a copy of them if any lies at an address that will be `written`.
pub fn apart<'a, T: Copy>(values: &'a [T], written: &Range<usize>) -> Result<Cow<'a, [T]>, Failure> {
    let Range { start, end } = values.as_ptr_range();
    if start.addr().max(written.start) >= end.addr().min(written.end) {
        return Ok(Cow::Borrowed(values));
    }
    let mut copy = Vec::new();
    copy.try_reserve_exact(values.len()).map_err(|cause| {
        Failure(
            Status::LanefillErrorSystem,
            format!("an array that overlaps `out` cannot be copied: {cause}"),
        )
    })?;
    copy.extend_from_slice(values);
    Ok(Cow::Owned(copy))
}

/// A string. Bytes that are not UTF-8 give the status `malformed`.
pub unsafe fn string<'a>(pointer: *const c_char, name: &str, malformed: Status) -> Result<&'a str, Failure> {
    check(pointer, name)?;
    // SAFETY: it is not null, so the caller vouches that it ends in a zero byte.
    let text = unsafe { CStr::from_ptr(pointer) };
    text.to_str().map_err(|cause| Failure(malformed, format!("`{name}` is not UTF-8: {cause}")))
}

/// The body of a function that makes a handle.
pub unsafe fn create<T>(out: *mut *mut T, make: impl FnOnce() -> Result<T, Failure>) -> Status {
    // SAFETY: the caller vouches for `out`.
    guard(|| unsafe {
        store(out, "out", std::ptr::null_mut())?;
        store(out, "out", Box::into_raw(Box::new(make()?)))
    })
}

/// The body of a function that frees a handle.
pub unsafe fn destroy<T>(handle: *mut T) {
    if !handle.is_null() {
        guard(|| {
            // SAFETY: the caller vouches that `create` made it, and that it is freed only once.
            drop(unsafe { Box::from_raw(handle) });
            Ok(())
        });
    }
}
