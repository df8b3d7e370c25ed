//! Scalar maths that is fast both inside and outside code that is compiled with fused multiply-adds.
//!
//! Outside, each `mul_add` would be a call. So a formula is compiled once more with the instruction, and a test of the
//! processor tells whether to call that copy. Inside, the compiler inlines the copy, and it drops the test because
//! [`Cpu::accelerate_on`](super::Cpu::accelerate_on) has made the same one. A loop then runs in vectors.
//! `cargo xtask test` checks that it does, in the disassembly of a program outside this workspace.

/// Runs a formula, which must be `#[inline(always)]`, with fused multiply-adds if the processor has them.
#[inline(always)]
pub fn fused<T, R>(x: T, formula: impl Fn(T) -> R + Copy) -> R {
    #[cfg(all(target_arch = "x86_64", not(target_feature = "fma")))]
    return if x86::has_fma() {
        // SAFETY: the processor has the instructions.
        unsafe { x86::with_fma(x, formula) }
    } else {
        x86::without_fma(x, formula)
    };
    #[allow(unreachable_code)]
    formula(x)
}

#[cfg(target_arch = "x86_64")]
pub(super) mod x86 {
    use std::arch::{asm, naked_asm};
    use std::sync::atomic::AtomicU32;

    /// What [`has_fma`] has found: 0 if it has not asked yet, or else [`ABSENT`] or [`PRESENT`].
    /// Only the assembly in this module reads or writes it.
    static ANSWER: AtomicU32 = AtomicU32::new(0);
    const ABSENT: u32 = 1;
    const PRESENT: u32 = 2;

    /// Whether the processor and the operating system support fused multiply-adds.
    ///
    /// Unlike `is_x86_feature_detected!`, this is a pure function to the compiler, which can then merge two tests.
    #[inline(always)]
    pub fn has_fma() -> bool {
        let answer: u32;
        // SAFETY: `pure` holds, since every run of the block gives the same result: it either finds the answer or asks
        // for it. `nomem` holds, since the one word that it touches is private to the assembly, as its stack is.
        // `ask_processor` changes no register but eax and the flags.
        unsafe {
            asm!(
                "mov eax, [{cell}]",
                "test eax, eax",
                "jnz 2f",
                "call {ask}",
                "mov [{cell}], eax",
                "2:",
                cell = in(reg) ANSWER.as_ptr().expose_provenance(),
                ask = sym ask_processor,
                out("eax") answer,
                options(pure, nomem),
            );
        }
        answer == PRESENT
    }

    /// Leaves [`PRESENT`] or [`ABSENT`] in eax, and keeps every other register.
    #[unsafe(naked)]
    unsafe extern "C" fn ask_processor() {
        naked_asm!(
            "push rbx",
            "push rcx",
            "push rdx",
            "mov eax, 1",
            "cpuid",
            "not ecx",
            "test ecx, {features}",
            "jnz 2f",
            // The operating system must save the SSE and AVX registers: bits 1 and 2 of XCR0.
            "xor ecx, ecx",
            "xgetbv",
            "not eax",
            "test eax, 6",
            "2:",
            "mov eax, {absent}",
            "mov ecx, {present}",
            "cmovz eax, ecx",
            "pop rdx",
            "pop rcx",
            "pop rbx",
            "ret",
            // FMA, OSXSAVE and AVX.
            features = const 1 << 12 | 1 << 27 | 1 << 28,
            absent = const ABSENT,
            present = const PRESENT,
        )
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
        formula(x)
    }

    #[test]
    fn the_assembly_agrees_with_the_standard_library() {
        assert_eq!(has_fma(), is_x86_feature_detected!("fma"));
    }
}
