//! Checking that programs written for any release still build and run.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use xshell::cmd;

use crate::project::Project;
use crate::{c, semver_checks};

/// The commit of every release, oldest first. A new release adds its own.
const RELEASES: &[&str] = &["1f34676", "ad4d384"];

pub fn run(project: &Project) -> Result<()> {
    for commit in RELEASES {
        eprintln!("Comparing with release {commit}");
        compare(project, commit).with_context(|| format!("the comparison with release {commit} failed"))?;
    }
    eprintln!("The Rust, C and Fortran interfaces are compatible with releases {}", RELEASES.join(", "));
    Ok(())
}

fn compare(project: &Project, commit: &str) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let release = export(project, commit, scratch.path())?;
    drop_wrong_answers(project, &release)?;
    examples(project, &release, &scratch.path().join("user")).context("the release's Rust examples")?;
    c::test_release(project, &release).context("the release's C and Fortran tests")?;
    semver_checks::run(project, &release).context("cargo-semver-checks")
}

/// Unpacks the release's files, and returns their root.
fn export(project: &Project, commit: &str, scratch: &Path) -> Result<PathBuf> {
    let (sh, archive) = (&project.sh, scratch.join("release.tar"));
    cmd!(sh, "git archive --output {archive} {commit}").run().with_context(|| {
        format!("this task needs commit {commit}; in a shallow clone, run `git fetch --unshallow`")
    })?;
    let release = sh.create_dir(scratch.join("release"))?;
    // With today's dates on the files, Cargo cannot take another release's build for this one's.
    cmd!(sh, "tar -xmf {archive} -C {release}").run()?;
    Ok(release)
}

/// Runs the release's examples in a package that depends on today's crate. They use the types that `lanefill`
/// re-exports from the internal crates, which cargo-semver-checks does not see.
fn examples(project: &Project, release: &Path, package: &Path) -> Result<()> {
    let sh = &project.sh;
    let sources = sh.read_dir(release.join("crates/lanefill/examples"))?;
    ensure!(!sources.is_empty(), "the release has no examples");
    let folder = sh.create_dir(package.join("examples"))?;
    sources.iter().try_for_each(|source| sh.copy_file(source, &folder))?;
    // The same versions of the dependencies as the checkout has.
    sh.copy_file("Cargo.lock", package)?;
    let (manifest, library) = (package.join("Cargo.toml"), project.root.join("crates/lanefill"));
    sh.write_file(&manifest, "[package]\nname = \"user\"\nedition = \"2024\"\n\n[workspace]\n")?;
    cmd!(sh, "cargo add --quiet --manifest-path {manifest} --path {library}").run()?;
    // The one dev-dependency that the releases have.
    cmd!(sh, "cargo add --quiet --manifest-path {manifest} --dev libm@0.2").run()?;

    // A target folder of their own keeps them from replacing today's examples of the same names.
    let target = project.target.join("compat");
    cmd!(sh, "cargo build --release --examples --manifest-path {manifest} --target-dir {target}").run()?;
    for source in sources {
        let name = source.file_stem().context("an example has no name")?;
        cmd!(sh, "{target}/release/examples/{name}").run()?;
    }
    Ok(())
}

/// Removes, from a release's known answers, those that have been corrected since.
fn drop_wrong_answers(project: &Project, release: &Path) -> Result<()> {
    let sh = &project.sh;
    let wrong = sh.read_file(project.root.join("tests/wrong-answers.txt"))?;
    let path = release.join("tests/known-answers.txt");
    let answers = sh.read_file(&path)?;
    let right = answers.lines().filter(|&line| wrong.lines().all(|known_wrong| known_wrong != line));
    Ok(sh.write_file(&path, right.flat_map(|line| [line, "\n"]).collect::<String>())?)
}
