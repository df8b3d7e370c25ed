//! Compiling a user's closure for each instruction set.
//!
//! Such a closure is not marked `#[inline(always)]`, and the compiler inlines a large one only into its sole
//! caller. So it gets one, [`whole`], which is so marked. The copies for the instruction sets must not take that in
//! before it has taken in the closure, so they reach it through a pointer, which [`reveal`] gives away only once
//! the inliner is at work. If that ever fails, the closure runs as it was compiled, with the same values.

use super::Cpu;

pub(super) type Entry<T, R, J> = fn(&mut T, J) -> R;

#[inline(always)]
fn whole<T: ?Sized, R, J: FnOnce(&mut T) -> R>(target: &mut T, job: J) -> R {
    job(target)
}

#[inline]
#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
pub(super) fn reveal<T: ?Sized, R, J: FnOnce(&mut T) -> R>(entry: &mut Option<Entry<T, R, J>>) {
    *entry = Some(whole);
}

/// Runs the job as it was compiled.
#[inline(always)]
pub(super) fn plainly<T: ?Sized, R, J: FnOnce(&mut T) -> R>(target: &mut T, job: J) -> R {
    std::hint::black_box::<Entry<T, R, J>>(whole)(target, job)
}

impl Cpu {
    /// [`Self::accelerate`] for a job that calls a user's closure. The compiler is also told that nothing else
    /// refers to `target`, so the closure's captures can stay in registers while that is written.
    #[inline(always)]
    pub fn accelerate_on<T: ?Sized, R, J: FnOnce(&mut T) -> R>(self, target: &mut T, job: J) -> R {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(token) => token.run_on(target, job),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(token) => token.run_on(target, job),
            _ => plainly(target, job),
        }
    }
}
