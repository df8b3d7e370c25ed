//! Checking that the notices cover every linked crate. This needs only Cargo and rustc.

use anyhow::{Result, ensure};
use xshell::cmd;

use super::{COVERS, PRODUCTS, Product, standard_library};
use crate::project::Project;

/// How the names of the libraries that are built from Rust's own source start.
const RUSTS_OWN: [&str; 6] = ["alloc", "core", "panic_", "rustc_std_workspace_", "std", "unwind"];

pub fn check(project: &Project) -> Result<()> {
    PRODUCTS.iter().try_for_each(|product| check_crates(project, product))?;
    check_standard_library(project)
}

fn check_crates(project: &Project, Product { manifest, notices, .. }: &Product) -> Result<()> {
    let options =
        ["--locked", "--target=all", "--edges=normal,no-proc-macro", "--prefix=none", "--color=never"];
    let tree = cmd!(project.sh, "cargo tree {options...} --manifest-path {manifest}").read()?;
    let missing = uncovered(&tree, &project.sh.read_file(notices)?);
    ensure!(missing.is_empty(), "{notices} lacks {}: run `cargo xtask notices`", missing.join(", "));
    Ok(())
}

/// The crates that `cargo tree` printed and the notices do not cover, but for lanefill's own.
fn uncovered(tree: &str, notices: &str) -> Vec<String> {
    let mut missing: Vec<String> = tree
        .lines()
        .filter(|line| !line.starts_with("lanefill"))
        .map(|line| line.split(" (").next().unwrap_or(line).replacen(" v", " ", 1))
        .filter(|linked| !covered(notices).any(|listed| listed == linked))
        .collect();
    missing.sort();
    missing.dedup();
    missing
}

/// Compares names alone, so that the check passes with any toolchain that has the same crates.
fn check_standard_library(project: &Project) -> Result<()> {
    let notices = project.sh.read_file(standard_library::NOTICES)?;
    let listed: Vec<String> =
        covered(&notices).filter_map(|line| Some(line.split_once(' ')?.0.replace('-', "_"))).collect();
    let mut missing = linked_by_rustc(project)?;
    missing.retain(|name| !listed.contains(name) && !RUSTS_OWN.iter().any(|own| name.starts_with(own)));
    ensure!(
        missing.is_empty(),
        "{} lacks {}: update CRATES in xtask/src/notices/standard_library.rs, and run `cargo xtask notices`",
        standard_library::NOTICES,
        missing.join(", ")
    );
    Ok(())
}

/// The names of the Rust libraries that rustc links into an empty shared library.
fn linked_by_rustc(project: &Project) -> Result<Vec<String>> {
    let scratch = tempfile::tempdir()?;
    let output = scratch.path().join("empty");
    let command =
        cmd!(project.sh, "rustc --crate-type cdylib --print link-args -o {output} -").stdin("").read()?;
    let names: Vec<String> = command
        .split(['"', '/', '\\'])
        .filter_map(|file| file.strip_prefix("lib")?.strip_suffix(".rlib")?.split('-').next())
        .map(str::to_owned)
        .collect();
    ensure!(!names.is_empty(), "cannot find the standard library in rustc's link command: {command}");
    Ok(names)
}

fn covered(notices: &str) -> impl Iterator<Item = &str> {
    notices.lines().filter_map(|line| line.strip_prefix(COVERS))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::notices::section;

    #[test]
    fn a_new_crate_and_a_new_version_are_both_missing() {
        let notices = section("MIT", &["libm 0.2.1".into(), "rayon-core 1.0.0".into()], "The text.");
        let tree = "lanefill v0.1.0 (/checkout)\nrayon v1.0.0\nrayon-core v1.0.0 (*)\nlibm v0.2.16\nrayon v1.0.0 (*)";
        assert_eq!(uncovered(tree, &notices), ["libm 0.2.16", "rayon 1.0.0"]);
    }
}
