//! The README's table of timings, and the manual's plots.

use std::env::consts::EXE_SUFFIX;

use anyhow::{Result, ensure};
use xshell::cmd;

use crate::project::Project;

/// Every line of the table is narrower than this.
const COLUMNS: usize = 110;
const PLOT: &str = "mixture([0.7, 0.3], [gamma(2.5), normal(8, 0.7)])";

pub fn run(project: &Project) -> Result<()> {
    let sh = &project.sh;
    cmd!(sh, "cargo build --release --package lanefill-cli").run()?;
    let binary = project.target.join(format!("release/lanefill{EXE_SUFFIX}"));
    let table = cmd!(sh, "{binary} bench").env("NO_COLOR", "1").read()?;
    let width = table.lines().map(|line| line.chars().count()).max().unwrap_or(0);
    ensure!(width < COLUMNS, "the table is {width} columns wide, and must be under {COLUMNS}:\n{table}");

    cmd!(sh, "{binary} plot {PLOT} --seed 42 -n 1e5 -o docs/plot.svg").run()?;
    let errors = cmd!(sh, "cargo run --release --package lanefill --example sobol_asian").read()?;
    let bin = project.environment("plot-venv", "xtask/plot-requirements.txt")?;
    sh.write_file(
        "docs/sobol.svg",
        cmd!(sh, "{bin}/python xtask/scripts/error_plot.py").stdin(errors).read()?,
    )?;
    project.splice("README.md", "bench", &format!("```text\n$ lanefill bench\n{table}\n```"))
}
