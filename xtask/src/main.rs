//! The project's own commands. Run `cargo xtask --help`.

mod project;
mod readme;
mod tables;

use anyhow::Result;
use clap::Parser;

use crate::project::Project;

/// lanefill's development commands.
#[derive(Parser)]
#[command(name = "cargo xtask")]
enum Task {
    /// Retake the README's table of timings, and redraw docs/plot.svg
    Readme,
    /// Regenerate the polynomial coefficients and the ziggurat tables
    Tables {
        /// Change nothing, and fail if a file would change
        #[arg(long)]
        check: bool,
    },
}

fn main() -> Result<()> {
    let task = Task::parse();
    let project = Project::open()?;
    match task {
        Task::Readme => readme::run(&project),
        Task::Tables { check } => tables::run(&project, check),
    }
}
