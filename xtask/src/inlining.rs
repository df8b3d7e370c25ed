//! A kernel that calls an intrinsic, instead of inlining it, gives the right values 30 times too slowly.

use std::path::Path;

use anyhow::{Result, ensure};
use xshell::cmd;

use crate::project::Project;

/// Whether a symbol is an operation on vectors: an intrinsic of x86, ARM or WebAssembly, or one of `wide`'s.
fn is_operation(symbol: &str) -> bool {
    let of_arch = ["_mm", "neon", "simd128"].iter().any(|family| symbol.contains(family));
    symbol.contains("core_arch") && of_arch || symbol.trim_start_matches('<').starts_with("wide::")
}

/// Requires that a program which links every kernel have no such symbol. `nm` is the one for its target.
pub fn check(project: &Project, nm: &str, program: &Path) -> Result<()> {
    let listing = cmd!(project.sh, "{nm} --demangle --just-symbols {program}").read()?;
    ensure!(listing.contains("lanefill_core_simd"), "{} has no symbols to check", program.display());
    let called: Vec<&str> = listing.lines().filter(|symbol| is_operation(symbol)).collect();
    ensure!(
        called.is_empty(),
        "a kernel lacks an `#[inline(always)]`, and calls these:\n{}",
        called.join("\n")
    );
    Ok(())
}

#[test]
fn operations_are_told_on_every_architecture() {
    for symbol in [
        "core::core_arch::x86::fma::_mm256_fmadd_pd",
        "core::core_arch::aarch64::neon::generated::vfmaq_f64",
        "<wide::f64x4_::f64x4 as core::ops::arith::Add>::add",
    ] {
        assert!(is_operation(symbol), "{symbol}");
    }
    assert!(
        !is_operation("core::core_arch::x86::xsave::_xgetbv")
            && !is_operation("lanefill_core_scalar::widen::narrow")
    );
}
