//! Everything that must pass before a change lands.

use anyhow::{Context, Result, ensure};
use xshell::cmd;

use crate::project::Project;
use crate::{c, python, tables};

/// The crates outside the workspace, with the features to lint them in.
const APART: [(&str, &[&str]); 2] = [("fuzz", &[]), ("benches/peers", &["--features", "plain"])];

pub fn run(project: &Project) -> Result<()> {
    let sh = &project.sh;
    prerequisites(project)?;
    lint(project)?;
    tables::run(project, true)?;
    cmd!(sh, "cargo test --release --workspace --locked").run()?;
    for example in sh.read_dir("crates/lanefill/examples")? {
        let name = example.file_stem().context("an example has no name")?;
        // Selecting the whole workspace reuses what the tests have built.
        cmd!(sh, "cargo build --quiet --release --workspace --tests --example {name}").run()?;
        sh.cmd(project.target.join("release/examples").join(name)).run()?;
    }
    intrinsics_are_inlined(project)?;
    c::test(project)?;
    python::test(project)
}

/// Installs the system's tools where it can, and otherwise names those that are missing.
fn prerequisites(project: &Project) -> Result<()> {
    let sh = &project.sh;
    let works =
        |command: &str| cmd!(sh, "sh -c {command}").quiet().ignore_stdout().ignore_stderr().run().is_ok();
    if !works("cargo fmt --version && cargo clippy --version") {
        cmd!(sh, "rustup component add rustfmt clippy").run()?;
    }
    let tools = [
        ("c++ --version", "g++"),
        ("make --version", "make"),
        ("nm --version", "binutils"),
        ("pkg-config --version", "pkg-config"),
        ("python3 -c 'import ensurepip'", "python3-venv"),
    ];
    let missing: Vec<&str> =
        tools.iter().filter(|(command, _)| !works(command)).map(|(_, package)| *package).collect();
    if !missing.is_empty() {
        ensure!(works("apt-get --version && [ $(id -u) = 0 ]"), "the tests need {}", missing.join(", "));
        cmd!(sh, "apt-get update -qq").run()?;
        cmd!(sh, "apt-get install -y -qq {missing...}").run()?;
    }
    Ok(())
}

fn lint(project: &Project) -> Result<()> {
    let (sh, tools, target) = (&project.sh, project.tools()?, &project.target);
    cmd!(sh, "cargo fmt --all --check").run()?;
    cmd!(sh, "cargo clippy --workspace --all-targets --all-features --locked -- -D warnings").run()?;
    for (folder, features) in APART {
        let manifest = format!("{folder}/Cargo.toml");
        cmd!(sh, "cargo fmt --check --manifest-path {manifest}").run()?;
        cmd!(
            sh,
            "cargo clippy --manifest-path {manifest} --target-dir {target} {features...} -- -D warnings"
        )
        .run()?;
    }
    cmd!(sh, "cargo doc --quiet --no-deps -p lanefill --all-features")
        .env("RUSTDOCFLAGS", "-D warnings")
        .run()?;
    cmd!(sh, "{tools}/ruff check").run()?;
    cmd!(sh, "{tools}/ruff format --check").run()?;
    Ok(cmd!(sh, "{tools}/mypy --strict --ignore-missing-imports xtask/scripts benches/peers").run()?)
}

/// A kernel that calls an intrinsic, instead of inlining it, gives the right values 30 times too slowly. The
/// command line links every kernel, so none may be among its symbols.
fn intrinsics_are_inlined(project: &Project) -> Result<()> {
    let binary = project.target.join("release/lanefill");
    let symbols = cmd!(project.sh, "nm {binary}").read()?;
    ensure!(symbols.contains("lanefill_core_simd"), "the command line has no symbols to check");
    let called: Vec<&str> =
        symbols.lines().filter(|line| line.contains("core_arch") && line.contains("_mm")).collect();
    ensure!(
        called.is_empty(),
        "a kernel lacks an `#[inline(always)]`, and calls these:\n{}",
        called.join("\n")
    );
    Ok(())
}
