//! The measurements behind the docs: benchmarks, peers and the long proofs.

mod data;
mod summary;

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use xshell::cmd;

use self::data::Figures;
use crate::project::Project;

/// Runs a command, shows its output as it comes, and returns that.
fn shown(command: xshell::Cmd<'_>) -> Result<String> {
    let mut child = Command::from(command).stdout(Stdio::piped()).spawn()?;
    let mut text = String::new();
    for line in BufReader::new(child.stdout.take().context("no pipe")?).lines() {
        let line = line?;
        println!("{line}");
        text += &(line + "\n");
    }
    ensure!(child.wait()?.success(), "the run failed");
    Ok(text)
}

/// Runs a benchmark that prints rows of figures. Given a processor, it puts them in that processor's data file, in
/// place of the sections of the same names, and brings the pages' tables up to date.
pub fn measure(project: &Project, benchmark: xshell::Cmd<'_>, processor: Option<&str>) -> Result<()> {
    let output = shown(benchmark)?;
    let Some(processor) = processor else { return Ok(()) };
    let mut figures = Figures::load(project, processor)?;
    figures.replace_sections(Figures::parse(&output)?);
    figures.save(project, processor)?;
    summarise(project)
}

/// Rewrites the pages' tables from the data files.
pub fn summarise(project: &Project) -> Result<()> {
    summary::tables(project)?.iter().try_for_each(|table| project.splice(table.page, table.name, &table.text))
}

/// Times lanefill against `rand_distr`.
pub fn bench(project: &Project, filters: &[String], processor: Option<&str>) -> Result<()> {
    let command =
        cmd!(project.sh, "cargo run --quiet --release -p lanefill-benches --bin ratios -- {filters...}");
    measure(project, command, processor)
}

/// Installs the other libraries, and times them all in one process.
pub fn peers(project: &Project, processor: Option<&str>) -> Result<()> {
    let (sh, bin) = (&project.sh, project.environment("peers-venv", "benches/peers/requirements.txt")?);
    let mut libraries = Vec::new();
    for (feature, flags) in [("plain", ""), ("native", "-C target-cpu=native")] {
        let target = project.target.join("peers").join(feature);
        cmd!(sh, "cargo build --release --manifest-path benches/peers/Cargo.toml --features {feature} --target-dir {target}")
            .env("RUSTFLAGS", flags)
            .run()?;
        let (prefix, suffix) = (std::env::consts::DLL_PREFIX, std::env::consts::DLL_SUFFIX);
        libraries.push(target.join(format!("release/{prefix}lanefill_peers{suffix}")));
    }
    let command = cmd!(sh, "{bin}/python benches/peers/compare.py {libraries...}");
    let on_one_thread = command.env("MKL_THREADING_LAYER", "sequential").env("OPENBLAS_NUM_THREADS", "1");
    measure(project, on_one_thread, processor)
}

/// A long run.
#[derive(Clone, Copy, ValueEnum)]
pub enum Proof {
    /// The f32 maths on every input, and the f64 maths on 1e8
    Maths,
    /// 1e10 draws of each exact normal and exponential method, and 1e9 of the other main laws
    Laws,
    /// dieharder, which must be installed, on one stream and on interleaved streams
    Dieharder,
}

pub fn prove(project: &Project, proof: Proof, write: bool) -> Result<()> {
    let sh = &project.sh;
    cmd!(sh, "cargo build --quiet --release -p lanefill-tests --bin prove").run()?;
    let program = project.target.join("release/prove");
    let (name, table) = match proof {
        Proof::Maths => ("maths", shown(cmd!(sh, "{program} maths"))?),
        Proof::Laws => ("laws", shown(cmd!(sh, "{program} laws"))?),
        Proof::Dieharder => ("dieharder", crate::dieharder::run(&program)?),
    };
    if write { project.splice("docs/correctness.md", name, &table) } else { Ok(()) }
}
