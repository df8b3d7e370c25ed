//! Scalar maths that is fast both inside and outside code that is compiled with fused multiply-adds.
//!
//! Outside, each `mul_add` would be a call. So a formula is compiled once more with the instruction, and a flag
//! tells whether to call that copy. Inside, the compiler inlines the copy, and it drops the test because
//! [`Cpu::accelerate_on`](super::Cpu::accelerate_on) has made the same one. A loop then runs in vectors.

/// Runs a formula, which must be `#[inline(always)]`, with fused multiply-adds if the processor has them.
#[inline(always)]
pub fn fused<T, R>(x: T, formula: impl Fn(T) -> R + Copy) -> R {
    #[cfg(all(target_arch = "x86_64", not(target_feature = "fma")))]
    return if x86::is_ready() {
        // SAFETY: the flag is set only where the processor has the instructions.
        unsafe { x86::with_fma(x, formula) }
    } else {
        x86::without_fma(x, formula)
    };
    #[allow(unreachable_code)]
    formula(x)
}

#[cfg(target_arch = "x86_64")]
pub(super) mod x86 {
    use std::arch::asm;
    use std::sync::atomic::AtomicU32;

    /// Only the assembly below touches it. It goes from 0 to 1 once, and a stale 0 costs only time.
    static READY: AtomicU32 = AtomicU32::new(0);

    /// Unlike an atomic load, this is pure to the compiler, which can then merge two of them.
    #[inline(always)]
    pub fn is_ready() -> bool {
        let flag: u32;
        // SAFETY: it reads an aligned word that no Rust code reads or writes.
        unsafe {
            asm!("mov {:e}, [{}]", lateout(reg) flag, in(reg) READY.as_ptr().addr(), options(pure, nomem, nostack, preserves_flags))
        };
        flag != 0
    }

    pub fn detect() {
        if is_x86_feature_detected!("fma") && !is_ready() {
            // SAFETY: as above.
            unsafe {
                asm!("mov dword ptr [{}], 1", in(reg) READY.as_ptr(), options(nostack, preserves_flags))
            };
        }
    }

    #[inline]
    #[target_feature(enable = "fma")]
    #[allow(dead_code)]
    pub fn with_fma<T, R>(x: T, formula: impl Fn(T) -> R) -> R {
        formula(x)
    }

    #[cold]
    #[inline(never)]
    #[allow(dead_code)]
    pub fn without_fma<T, R>(x: T, formula: impl Fn(T) -> R) -> R {
        detect();
        formula(x)
    }
}
