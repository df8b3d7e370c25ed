//! The notices of Rust's standard library: those of its own source, and those of the crates inside it.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::{Context, Result};
use xshell::cmd;

use super::{about, section};
use crate::project::Project;

pub const NOTICES: &str = "notices/rust-standard-library.txt";

/// The crates inside the standard library of Rust 1.95. The toolchain's own list lacks several of them.
const CRATES: [(&str, &str); 12] = [
    ("addr2line", "0.25.1"),
    ("adler2", "2.0.1"),
    ("cfg-if", "1.0.4"),
    ("compiler_builtins", "0.1.160"),
    ("gimli", "0.32.3"),
    ("hashbrown", "0.16.1"),
    ("libc", "0.2.178"),
    ("memchr", "2.7.6"),
    ("miniz_oxide", "0.8.9"),
    ("object", "0.37.3"),
    ("rustc-demangle", "0.1.27"),
    ("windows-link", "0.2.1"),
];

pub fn sections(project: &Project) -> Result<String> {
    Ok(of_own_source(project)? + &of_crates(project)?)
}

/// The copyright holders that the toolchain lists, and the text of each licence that it names.
fn of_own_source(project: &Project) -> Result<String> {
    let sh = &project.sh;
    let docs = Path::new(&cmd!(sh, "rustc --print sysroot").read()?).join("share/doc/rust");
    let page = sh.read_file(docs.join("COPYRIGHT-library.html")).context("this task needs rustup's Rust")?;
    let part = page
        .split_once("<h2 id=\"in-tree-files\">")
        .and_then(|(_, rest)| rest.split_once("</h2>")?.1.split_once("<h2"))
        .context("the toolchain's COPYRIGHT-library.html has no part on in-tree files")?;
    let holders = plain_text(part.0);
    let licences: BTreeSet<&str> = holders
        .lines()
        .filter_map(|line| line.strip_prefix("License: "))
        .flat_map(|expression| expression.split([' ', '(', ')']))
        .filter(|word| !["", "AND", "OR", "WITH"].contains(word))
        .collect();

    let mut sections = format!("\n{}\n", holders.replace("File/Directory:", "\nFile/Directory:"));
    for licence in licences {
        let text = sh.read_file(docs.join(format!("licenses/{licence}.txt")))?;
        sections += &section(licence, &["the files listed above with this licence".to_owned()], &text);
    }
    Ok(sections)
}

/// cargo-about cannot look into the standard library, so it is given a package with the same dependencies.
fn of_crates(project: &Project) -> Result<String> {
    let (sh, folder) = (&project.sh, tempfile::tempdir()?);
    let mut text = "[package]\nname = \"stand-in\"\nedition = \"2024\"\nlicense = \"MIT\"\n".to_owned();
    text += "[workspace]\n[dependencies]\n";
    for (name, version) in CRATES {
        text += &format!("{name} = {{ version = \"={version}\", default-features = false }}\n");
    }
    let manifest = folder.path().join("Cargo.toml");
    sh.write_file(&manifest, text)?;
    sh.write_file(folder.path().join("src/lib.rs"), "")?;
    about::sections(project, &manifest)
}

/// The lines of some HTML, without its tags and blank lines.
fn plain_text(html: &str) -> String {
    let text: String =
        html.split('<').map(|piece| piece.split_once('>').map_or(piece, |(_, after)| after)).collect();
    text.lines().map(str::trim).filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
}
