//! The floating-point mode of a thread: its rounding, its traps, and whether it flushes subnormal numbers to zero.
//!
//! Rust assumes the default mode, and every value that lanefill specifies depends on it. But a C, Fortran or Python
//! program may have set another: Intel Fortran and `-ffast-math` do so at start-up, and new threads inherit it.

use std::marker::PhantomData;

/// Keeps this thread in the default mode until it is dropped, and then puts the caller's mode back.
#[must_use]
pub struct UsualFloatMode {
    callers: register::Bits,
    /// A mode belongs to one thread.
    not_send: PhantomData<*const ()>,
}

impl UsualFloatMode {
    /// In the default mode already, this costs one read of a register.
    #[inline(always)]
    pub fn enter() -> Self {
        let callers = register::read();
        if !register::is_usual(callers) {
            register::write(register::USUAL);
        }
        Self { callers, not_send: PhantomData }
    }
}

impl Drop for UsualFloatMode {
    #[inline(always)]
    fn drop(&mut self) {
        if !register::is_usual(self.callers) {
            register::write(self.callers);
        }
    }
}

/// MXCSR.
#[cfg(target_arch = "x86_64")]
mod register {
    use std::arch::asm;
    use std::mem::MaybeUninit;

    pub type Bits = u32;

    /// Round to nearest, with every trap masked.
    pub const USUAL: Bits = 0x1f80;
    /// These bits only record the exceptions that have happened.
    const FLAGS: Bits = 0x3f;

    #[inline(always)]
    pub fn is_usual(bits: Bits) -> bool {
        bits & !FLAGS == USUAL
    }

    #[inline(always)]
    pub fn read() -> Bits {
        let mut bits = MaybeUninit::uninit();
        // SAFETY: the instruction writes those four bytes, and nothing else.
        unsafe {
            asm!("stmxcsr [{}]", in(reg) bits.as_mut_ptr(), options(nostack, preserves_flags));
            bits.assume_init()
        }
    }

    #[cold]
    pub fn write(bits: Bits) {
        // SAFETY: the mode is either the one that Rust assumes, or the one that the caller came with.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const bits, options(nostack)) };
    }
}

/// FPCR.
#[cfg(target_arch = "aarch64")]
mod register {
    use std::arch::asm;

    pub type Bits = u64;

    pub const USUAL: Bits = 0;

    #[inline(always)]
    pub fn is_usual(bits: Bits) -> bool {
        bits == USUAL
    }

    #[inline(always)]
    pub fn read() -> Bits {
        let bits;
        // SAFETY: any program may read the register.
        unsafe { asm!("mrs {}, fpcr", out(reg) bits, options(nostack, preserves_flags)) };
        bits
    }

    #[cold]
    pub fn write(bits: Bits) {
        // SAFETY: the mode is either the one that Rust assumes, or the one that the caller came with.
        unsafe { asm!("msr fpcr, {}", in(reg) bits, options(nostack)) };
    }
}

/// WebAssembly has one mode. On other processors the caller's is left alone.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod register {
    pub type Bits = u8;

    pub const USUAL: Bits = 0;

    pub fn is_usual(_: Bits) -> bool {
        true
    }

    pub fn read() -> Bits {
        USUAL
    }

    pub fn write(_: Bits) {}
}
