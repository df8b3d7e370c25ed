//! Comparing what a program prints with `tests/known-answers.txt`.

use anyhow::{Context, Result, ensure};

use crate::project::Project;

pub const SEED: u64 = 42;
pub const DRAWS: usize = 100_000;

/// Requires that a text be the law's first [`DRAWS`] `f64` draws from [`SEED`], with white space between them.
pub fn check(project: &Project, law: &str, printed: &str) -> Result<()> {
    let (file, question) = (
        project.sh.read_file("tests/known-answers.txt")?,
        format!("{law} | f64 | {SEED} | 0 | 0 | {DRAWS} | "),
    );
    let answer = file.lines().find_map(|line| line.strip_prefix(&question));
    let answer = answer.with_context(|| format!("no known answer starts with `{question}`"))?;
    let mut hasher = crc32fast::Hasher::new();
    for word in printed.split_whitespace() {
        let value: f64 = word.parse().with_context(|| format!("`{word}` was printed in place of a value"))?;
        hasher.update(&value.to_le_bytes());
    }
    let crc = format!("{:08x}", hasher.finalize());
    ensure!(answer.starts_with(&crc), "the values of {law} have the CRC-32 {crc}, but should be {answer}");
    Ok(())
}

/// Requires that an interpreter's `lanefill` give the known normals.
pub fn check_python(project: &Project, python: xshell::Cmd<'_>) -> Result<()> {
    let script =
        format!("import lanefill; print(*lanefill.Generator({SEED}).standard_normal({DRAWS}).tolist())");
    check(project, "normal", &python.args(["-I", "-c", &script]).read()?)
}
