//! Whether x86 table look-ups use the gather instructions, or a scalar load a lane.
//!
//! Gathers win on Intel's cores from Sapphire Rapids and Alder Lake on. They lose on AMD's, and on earlier
//! Intel cores since the Downfall microcode. The values are the same either way, so a look-up just branches
//! on a flag, which costs less than compiling every kernel twice.

use std::arch::x86_64::__cpuid;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

static FAST: AtomicBool = AtomicBool::new(false);

#[inline(always)]
pub(super) fn are_fast() -> bool {
    FAST.load(Relaxed)
}

/// Sets the flag for this processor, the first time.
pub(super) fn detect() {
    static DONE: AtomicBool = AtomicBool::new(false);
    if !DONE.swap(true, Relaxed) {
        #[allow(unused_unsafe)]
        // SAFETY: every x86-64 processor has the instruction.
        let vendor = unsafe { __cpuid(0) }.ebx.to_le_bytes();
        // AVX-VNNI arrived with the first cores that Downfall does not affect.
        FAST.store(vendor == *b"Genu" && is_x86_feature_detected!("avxvnni"), Relaxed);
    }
}

/// Overrides the choice, so that one machine can test and time both ways.
pub fn set_gathers(fast: bool) {
    detect();
    FAST.store(fast, Relaxed);
}
