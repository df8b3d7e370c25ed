//! Gathering the licence texts of a package's dependencies with cargo-about.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use xshell::cmd;

use super::section;
use crate::project::Project;
use crate::tool::Tool;

const TOOL: Tool = Tool { name: "cargo-about", version: "0.9.3", features: &["cli"], rust: "1.88" };
const SETTINGS: &str = "xtask/about.toml";
/// Ruff's crates are published without their licence. This is that of its repository, as its Python package has it.
const RUFF_LICENCE: &str = "xtask/licences/ruff.txt";
/// Crates with no licence file that only run in the compiler. If one were linked, the check of the notices would fail.
const UNLINKED: [&str; 2] = ["quote-use", "quote-use-macros"];

#[derive(Deserialize)]
struct Report {
    licenses: Vec<Licence>,
}

#[derive(Deserialize)]
struct Licence {
    id: String,
    text: String,
    /// The crate's file that has the text. Without one, it is the standard text, which names no author.
    source_path: Option<String>,
    used_by: Vec<User>,
}

#[derive(Deserialize)]
struct User {
    #[serde(rename = "crate")]
    package: Package,
}

#[derive(Deserialize)]
struct Package {
    name: String,
    version: String,
    /// Where it was downloaded from. lanefill's own crates have none.
    source: Option<String>,
}

/// A section for each distinct licence text among the package's dependencies.
pub fn sections(project: &Project, manifest: &Path) -> Result<String> {
    let (sh, tool) = (&project.sh, TOOL.find_or_install(project)?);
    cmd!(sh, "cargo fetch --quiet --manifest-path {manifest}").run()?;
    // With `--frozen` it reads the downloaded crates alone, so every machine gets the same texts.
    let options = ["--frozen", "--fail", "--format=json", "--config", SETTINGS];
    let run = cmd!(sh, "{tool} generate {options...} --manifest-path {manifest}").ignore_status().output()?;
    // A good run warns too, of the settings that are there for another package.
    ensure!(run.status.success(), "cargo-about failed:\n{}", String::from_utf8_lossy(&run.stderr));
    let report: Report = serde_json::from_slice(&run.stdout).context("cannot read cargo-about's report")?;

    let mut sections = String::new();
    let mut of_ruff = Vec::new();
    for Licence { id, text, source_path, used_by } in report.licenses {
        let mut crates: Vec<String> = used_by
            .iter()
            .filter(|user| user.package.source.is_some() && !UNLINKED.contains(&&*user.package.name))
            .map(|user| format!("{} {}", user.package.name, user.package.version))
            .collect();
        crates.sort();
        crates.dedup();
        of_ruff.extend(crates.extract_if(.., |name| name.starts_with("ruff_")));
        if crates.is_empty() {
            continue;
        }
        // The Apache licence has no place for an author, so its standard text serves.
        ensure!(
            source_path.is_some() || id == "Apache-2.0",
            "cargo-about found no file with the {id} licence in {}: name the file in {SETTINGS}",
            crates.join(", ")
        );
        sections += &section(&id, &crates, &text);
    }
    if !of_ruff.is_empty() {
        sections += &section("MIT", &of_ruff, &sh.read_file(RUFF_LICENCE)?);
    }
    Ok(sections)
}
