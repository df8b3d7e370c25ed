//! Everything that must pass before a change lands.

use anyhow::{Context, Result};
use xshell::cmd;

use crate::project::Project;
use crate::{c, inlining, notices, python, tables, vectorised};

/// The crates outside the workspace, with the features to lint them in.
const APART: [(&str, &[&str]); 2] = [("fuzz", &[]), ("benches/peers", &["--features", "plain"])];

/// One selection for the tests, the examples and the C library, which then share their dependencies' builds.
/// The benchmarks have no tests and are slow to build, so they are only linted.
const RELEASE: [&str; 6] = [
    "--release",
    "--locked",
    "--workspace",
    "--exclude=xtask",
    "--exclude=lanefill-python",
    "--exclude=lanefill-benches",
];

pub fn run(project: &Project) -> Result<()> {
    let sh = &project.sh;
    prerequisites(project)?;
    notices::check(project)?;
    lint(project)?;
    tables::run(project, true)?;
    cmd!(sh, "cargo test --package xtask").run()?;
    cmd!(sh, "cargo test {RELEASE...}").run()?;
    cmd!(sh, "cargo build {RELEASE...} --tests --lib --examples").run()?;
    for example in sh.read_dir("crates/lanefill/examples")? {
        let name = example.file_stem().context("an example has no name")?;
        sh.cmd(project.target.join("release/examples").join(name)).run()?;
    }
    inlining::check(project, "nm", &project.target.join("release/lanefill"))?;
    vectorised::check(project)?;
    c::test(project)?;
    python::test(project)
}

/// Installs the system's tools where it can, and otherwise names those that are missing.
fn prerequisites(project: &Project) -> Result<()> {
    if !project.works("cargo fmt --version && cargo clippy --version") {
        cmd!(project.sh, "rustup component add rustfmt clippy").run()?;
    }
    project.require(&[("nm --version", "binutils"), ("python3 -c 'import ensurepip'", "python3-venv")])
}

fn lint(project: &Project) -> Result<()> {
    let (sh, tools, target) = (&project.sh, project.tools()?, &project.target);
    cmd!(sh, "cargo fmt --all --check").run()?;
    cmd!(sh, "rustfmt --check --edition 2024 xtask/scripts/closures.rs").run()?;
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
