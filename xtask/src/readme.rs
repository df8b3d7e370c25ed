//! The parts of the README that the command line makes: a table of timings, and a plot.

use std::env::consts::EXE_SUFFIX;

use anyhow::{Context, Result, ensure};
use xshell::cmd;

use crate::project::Project;

const OPEN: &str = "<!-- bench -->";
const CLOSE: &str = "<!-- /bench -->";
/// Every line of the table is narrower than this.
const COLUMNS: usize = 110;
const PLOT: &str = "mixture([0.7, 0.3], [gamma(2.5), normal(8, 0.7)])";

pub fn run(project: &Project) -> Result<()> {
    let (sh, path) = (&project.sh, project.root.join("README.md"));
    let readme = sh.read_file(&path)?;
    let (before, after) = around_table(&readme)
        .with_context(|| format!("README.md needs `{OPEN}` and then `{CLOSE}`, where the table goes"))?;

    cmd!(sh, "cargo build --release --package lanefill-cli").run()?;
    let binary = project.target.join(format!("release/lanefill{EXE_SUFFIX}"));
    let table = cmd!(sh, "{binary} bench").env("NO_COLOR", "1").read()?;
    let width = table.lines().map(|line| line.chars().count()).max().unwrap_or(0);
    ensure!(width < COLUMNS, "the table is {width} columns wide, and must be under {COLUMNS}:\n{table}");

    sh.create_dir("docs")?;
    cmd!(sh, "{binary} plot {PLOT} --seed 42 -n 1e5 -o docs/plot.svg").run()?;
    let block = format!("{OPEN}\n```text\n$ lanefill bench\n{table}\n```\n{CLOSE}");
    Ok(sh.write_file(path, [before, &block, after].concat())?)
}

/// The text before the opening marker, and after the closing one.
fn around_table(readme: &str) -> Option<(&str, &str)> {
    let (before, rest) = readme.split_once(OPEN)?;
    Some((before, rest.split_once(CLOSE)?.1))
}
