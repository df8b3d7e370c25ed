//! A user's closure runs in vectors only if the compiler inlines it into the copy for each instruction set. That rests
//! on the tricks in `backend/closures.rs` and `backend/fused.rs`, and a failure would change no value. So this builds a
//! program outside the workspace, with Cargo's default release profile, and reads its machine code.

use anyhow::{Result, ensure};
use xshell::cmd;

use crate::project::Project;

const PROGRAM: &str = "xtask/scripts/closures.rs";

/// The program's functions that each pass one closure to lanefill. All of the closures call `exp`.
const USES: [&str; 3] = ["in_accelerate", "in_a_step", "in_a_reduction"];

pub fn check(project: &Project) -> Result<()> {
    if !cfg!(target_arch = "x86_64") {
        eprintln!("The check of vectorised closures reads only x86-64 code, and is left out");
        return Ok(());
    }
    let sh = &project.sh;
    let package = tempfile::tempdir()?;
    let manifest = package.path().join("Cargo.toml");
    let library = project.root.join("crates/lanefill");
    let dependency = format!("lanefill = {{ path = {library:?} }}");
    let text = format!(
        "[package]\nname = \"user\"\nedition = \"2024\"\n[dependencies]\n{dependency}\n[workspace]\n"
    );
    sh.write_file(&manifest, text)?;
    sh.write_file(package.path().join("src/main.rs"), sh.read_file(PROGRAM)?)?;
    sh.copy_file("Cargo.lock", package.path())?;
    let target = project.target.join("outside");
    // With this mangling, the name of a generic function has the closure that it was compiled for.
    cmd!(sh, "cargo rustc --quiet --release --manifest-path {manifest} --target-dir {target} -- -Csymbol-mangling-version=v0").run()?;
    let listing = cmd!(sh, "objdump --disassemble --no-show-raw-insn {target}/release/user").read()?;
    for name in USES {
        for (backend, register) in [("avx2", "%ymm"), ("avx512", "%zmm")] {
            ensure!(
                has_vector_maths(&listing, [name, backend], register),
                "the closure of `{name}` in {PROGRAM} does not run in vectors on {backend}"
            );
        }
    }
    Ok(())
}

/// Whether a function whose name has both words does fused multiply-adds on a kind of register, as `exp` must.
fn has_vector_maths(listing: &str, words: [&str; 2], register: &str) -> bool {
    let is_vector_fma =
        |line: &&str| line.contains("vfmadd") && line.contains("pd ") && line.contains(register);
    listing.split("\n\n").any(|function| {
        let name = function.lines().next().unwrap_or_default();
        words.iter().all(|word| name.contains(word)) && function.lines().filter(is_vector_fma).count() >= 8
    })
}

#[test]
fn scalar_code_and_other_functions_do_not_pass() {
    let function = |name: &str, line: &str| format!("0000 <{name}>:\n{}\n", format!("{line}\n").repeat(9));
    let passes = |listing: String| has_vector_maths(&listing, ["step", "avx2"], "%ymm");
    assert!(passes(function("avx2_step", "vfmadd213pd %ymm1,%ymm2,%ymm3")));
    assert!(!passes(function("avx2_step", "vfmadd213sd %xmm1,%xmm2,%xmm3")));
    assert!(!passes(function("avx2_step", "ret") + &function("avx2_other", "vfmadd213pd %ymm1,%ymm2,%ymm3")));
}
